#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/targets/dgus2/target.h"
#include "compiler/targets/t5uic1/target.h"
#include "compiler/targets/target.h"
#include "compiler/targets/topway/target.h"

// The one place that names every family.

namespace panelc::targets {

std::span<const Target* const> all_targets() {
  static const std::vector<const Target*> targets = {
      // Asked in this order whether they recognise a folder.
      &topway::target(),
      &dgus2::target(),
      &t5uic1::target(),
  };
  return targets;
}

const Target& target_named(std::string_view family) {
  for (const Target* target : all_targets()) {
    if (target->family() == family) return *target;
  }
  throw Error("unknown-display", fmt::format("there is no display family '{}'", family));
}

const Target& target_at(const std::string& path) {
  for (const Target* target : all_targets()) {
    if (target->recognises(path)) return *target;
  }
  if (system::kind_of(path) == system::EntryKind::kFolder) {
    throw Error("unknown-format", fmt::format("'{}' holds no display's files", path),
                "name an output folder, or a folder that holds THMT or DWIN_SET, or is one");
  }
  throw Error("unknown-format", fmt::format("'{}' is not a file that a display loads", path));
}

const Target& target_of(const output::Compiled& compiled) {
  return compiled.manifest ? target_named(compiled.manifest->display.family) : target_at(compiled.drive);
}

}  // namespace panelc::targets
