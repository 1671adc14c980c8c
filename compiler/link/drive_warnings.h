#pragma once

#include "compiler/link/drive_rules.h"
#include "compiler/system/volume.h"

namespace panelc::link {

struct DriveWarning {
  std::string check;
  std::string message;
  std::string hint;
};

/// Why the display might not read this drive.
std::vector<DriveWarning> volume_warnings(const std::string& path, const system::Volume& volume,
                                          const DriveRules& rules);

}  // namespace panelc::link
