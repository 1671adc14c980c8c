#pragma once

#include <string>
#include <string_view>

#include "compiler/system/files.h"

namespace panelc::output {

inline constexpr std::string_view kDriveFolder = "drive";
inline constexpr std::string_view kCacheFolder = ".cache";

/// Whether a build may own this path: one that stays within drive/, serial/ or host/.
inline bool is_output_path(std::string_view path) {
  return system::stays_inside(path) &&
         (path.starts_with("drive/") || path.starts_with("serial/") || path.starts_with("host/"));
}

/// Whether a folder on the way from `root` to `path` is a symbolic link, which could lead anywhere.
inline bool passes_link(const std::string& root, std::string_view path) {
  for (std::string folder = system::parent_of(path); !folder.empty(); folder = system::parent_of(folder)) {
    if (system::is_symlink(system::join(root, folder))) return true;
  }
  return false;
}

}  // namespace panelc::output
