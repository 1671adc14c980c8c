#pragma once

#include "compiler/model/lookup.h"
#include "compiler/system/files.h"

namespace panelc::cli {

inline constexpr std::string_view kDescriptionName = "panel.yaml";

/// A project's name made from its folder's.
inline std::string project_name_for(const std::string& folder) {
  const std::string name = model::slug(system::name_of(system::real_path(folder)).substr(0, 32));
  return name.empty() || name.front() <= '9' ? "panel" : name;
}

/// Throws Error if there is something at `path`, so that nothing of the user's is lost.
inline void require_absent(const std::string& path) {
  if (system::kind_of(path) == system::EntryKind::kMissing && !system::is_symlink(path)) return;
  throw Error("exists", "'" + path + "' exists already", "name a new folder, or remove it first");
}

}  // namespace panelc::cli
