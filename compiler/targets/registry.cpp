#include <algorithm>

#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/targets/dgus2/read/older_sets.h"
#include "compiler/targets/dgus2/target.h"
#include "compiler/targets/t5uic1/target.h"
#include "compiler/targets/target.h"
#include "compiler/targets/topway/target.h"

// The one place that names every family.

namespace panelc::targets {
namespace {

/// Unpacking an archive often puts a project's folder into another of the same name.
void refuse_nested_folder(const std::string& path) {
  if (system::kind_of(path) != system::EntryKind::kFolder) return;
  const auto subfolder = [](const std::string& parent, std::string_view name) {
    const std::optional<std::string> found = system::find_any_case(parent, name);
    return found && system::kind_of(*found) == system::EntryKind::kFolder ? found : std::nullopt;
  };
  for (const std::string_view name : {"DWIN_SET", "THMT"}) {
    const std::optional<std::string> outer = subfolder(path, name);
    const std::optional<std::string> inner = outer ? subfolder(*outer, name) : std::nullopt;
    if (!inner) continue;
    const bool loads = std::ranges::any_of(system::list_folder(*outer), [&](const std::string& entry) {
      const std::string file = system::join(*outer, entry);
      return system::kind_of(file) == system::EntryKind::kFile &&
             std::ranges::any_of(all_targets(), [&](const Target* target) { return target->recognises(file); });
    });
    if (loads) continue;
    throw Error("unknown-format",
                fmt::format("'{}' is nested in another {}, where a display does not look", *inner, name),
                fmt::format("move its files up into '{}', or name the inner folder", *outer));
  }
}

}  // namespace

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
  refuse_nested_folder(path);
  dgus2::refuse_older_set(path);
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
