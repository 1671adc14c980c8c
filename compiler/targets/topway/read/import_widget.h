#pragma once

#include "compiler/targets/topway/read/import_pages.h"

namespace panelc::topway {

/// A record as far as portable keys can express it.
struct PortableWidget {
  std::string type;
  std::string name;  ///< Not yet unique.
  std::vector<std::pair<std::string_view, source::Yaml>> keys;
  source::Yaml family = source::Yaml::flow_map();
  RecordBody gives;  ///< The record that a build makes of the above.
};

/// Page records and timed changes come out raw: a page has keys for one of each.
PortableWidget portable_widget(const Declared& declared, const Record& record);

}  // namespace panelc::topway
