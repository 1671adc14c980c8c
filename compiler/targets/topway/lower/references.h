#pragma once

#include "compiler/targets/allocator.h"
#include "formats/topway/file_names.h"

namespace panelc::topway {

/// What the `topway:` maps give by number. The module may hold it although the project does not, so nothing else is
/// allocated there.
struct References {
  using Runs = std::vector<targets::Pool::Reserved>;

  Runs addresses;
  Runs pages;
  std::map<FileKind, Runs> files;  ///< Pictures, icons, animations, and under kFont all fonts.
};

References find_references(const model::Project& project);

}  // namespace panelc::topway
