#pragma once

#include <functional>

#include "compiler/link/channel.h"
#include "compiler/link/progress.h"
#include "compiler/output/compiled.h"
#include "compiler/targets/family_option.h"

namespace panelc::targets {

/// What an upload did. A mismatch that retries could not mend is not here: it is thrown as Error.
struct UploadOutcome {
  enum class State {
    kPlanned,     ///< Of a dry run.
    kUnchanged,   ///< The display already held it.
    kVerified,    ///< Written, and shown to have arrived.
    kUnverified,  ///< Written, but the display offers no proof.
  };
  struct Part {
    std::string name;  ///< Such as `flash 0x000400` or `32_pages.icl`.
    State state = State::kPlanned;
    std::uint64_t bytes = 0;
    std::string detail;  ///< Such as `3 of 20 blocks written`, or why it is unverified.
  };

  std::string display;  ///< What answered, such as `TOPWAY V6.12, CRC framing`.
  std::vector<Part> parts;
  /// What the build has that only the drive can carry, such as `pages, pictures and fonts`; empty if nothing.
  /// The command line words the message, and names the `--drive` command.
  std::string needs_drive;
  std::vector<std::string> warnings;
  /// Of a dry run: what the user should hear before the work begins, such as a guess that it rests on.
  std::vector<std::string> forewarnings;
  /// What state the display is in, and what to do next, in whole sentences. It is true wherever an Error ends the work.
  std::string display_state = "Nothing was written to the display.";
};

/// One run of `upload --port`. The family checks the options and the link first, and throws Error (check `bad-option`)
/// for what it cannot honour, such as a framing that it lacks. Then it connects, or in a dry run lists its parts.
struct SerialUpload {
  const output::Compiled& compiled;  ///< It has a manifest.
  /// Opens the port the first time. A dry run never calls it.
  std::function<link::Channel&()> connect;
  link::Progress& progress;
  model::Link link;    ///< The manifest's, with `--baud`, `--framing` and `--flow` applied.
  bool force = false;  ///< Write even what the display seems to hold.
  bool dry_run = false;
  GivenOptions options;
  std::optional<int> folder;   ///< `--folder`, which only a family with DriveRules::folder_names is given.
  bool after_drive = false;    ///< The same command also copies the files to the drive, first.
  bool requests_only = false;  ///< Do what `options` ask, and send nothing else of the build.
  /// Returns a password, from the environment or a prompt. It must never be printed.
  std::function<std::string()> ask_password;
  /// Filled as the work goes, so that what was done is still reported when an Error ends it.
  UploadOutcome outcome;
};

}  // namespace panelc::targets
