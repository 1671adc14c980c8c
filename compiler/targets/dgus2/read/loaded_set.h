#pragma once

#include "compiler/output/compiled.h"
#include "compiler/targets/dgus2/read/set.h"

namespace panelc::dgus2 {

/// Compiled files as a display has them after loading the card, with the gaps that a set may leave filled in.
struct LoadedSet {
  DwinSet set;
  Config config;  ///< The factory's if the set has none.
  Screen screen;  ///< Never of zero size.
};

/// With a manifest, only the files that it lists count, and not whatever else has been put beside them.
LoadedSet load_set(const output::Compiled& compiled);

/// The names of the files in DWIN_SET that a manifest lists.
std::vector<std::string> set_file_names(const output::Manifest& manifest);

}  // namespace panelc::dgus2
