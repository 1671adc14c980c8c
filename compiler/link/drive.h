#pragma once

#include "compiler/link/drive_warnings.h"
#include "compiler/link/progress.h"
#include "compiler/output/ownership.h"

namespace panelc::link {

/// A build's files on their way to a mounted drive.
struct DriveJob {
  std::string mount;
  DriveRules rules;
  std::vector<std::string> files;  ///< From the build's drive folder, such as `THMT/PAGES.BIN`.
  std::function<Bytes(const std::string& file)> read;
  std::string folder;  ///< The name of rules.folder on the drive.
  bool force = false;  ///< Write even the files that are the same.
  /// The mount may be a folder of the user's and no card, so only what is shown to be panelc's may be lost.
  bool in_doubt = false;
  output::Ledger sources;       ///< Files that the build read, by the paths that they would have on a drive.
  output::Ownership ownership;  ///< Knows those too that have been edited since, if the cache is there.
};

struct DriveStep {
  enum class Action { kAdd, kReplace, kRemove };

  Action action = Action::kAdd;
  std::string path;  ///< From the mount, in the letter case that the drive already uses.
  std::string file;  ///< What to write there.
  std::uint64_t size = 0;
  std::optional<Bytes> merged;  ///< Written instead of the file's own content.
  bool keeps_old = false;       ///< What it replaces is moved to output::kAsideFolder.
};

struct DrivePlan {
  system::Volume volume;
  std::vector<DriveStep> steps;      ///< In the order in which they are carried out.
  std::vector<std::string> folders;  ///< From the mount: all that hold a file of the build.
  int unchanged = 0;
  std::vector<DriveWarning> warnings;
};

/// Compares the drive with the build, and changes nothing. Throws Error if the drive is read-only, if the files would
/// not fit in the free space of `volume`, if a name would lead off the drive, or if a file that the build read would be
/// replaced.
DrivePlan plan_drive(const DriveJob& job, const system::Volume& volume, Progress& progress);

/// Each file is written under another name, flushed, read back and only then renamed. `done` hears of each step.
/// Whatever ends it early, a new plan finishes the job.
void carry_out(const DriveJob& job, const DrivePlan& plan, Progress& progress,
               const std::function<void(const DriveStep&)>& done);

}  // namespace panelc::link
