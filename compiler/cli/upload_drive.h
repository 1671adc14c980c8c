#pragma once

#include "compiler/cli/command.h"
#include "compiler/link/drive_rules.h"
#include "compiler/link/progress_bar.h"
#include "compiler/output/compiled.h"

namespace panelc::cli {

/// One run of `upload --drive`.
struct DriveUpload {
  const output::Compiled& compiled;
  const link::DriveRules& rules;
  std::string mount;
  std::string folder;  ///< The name of the project's folder on the drive.
  bool force = false;
  bool dry_run = false;
};

/// Returns false if it was cut short, which it has reported.
bool upload_to_drive(const DriveUpload& upload, const Console& console, link::ProgressBar& bar);

}  // namespace panelc::cli
