#pragma once

#include "compiler/targets/dgus2/read/set.h"
#include "compiler/targets/dgus2/upload/connection.h"
#include "compiler/targets/serial_upload.h"
#include "formats/dgus2/system_vps.h"

namespace panelc::dgus2 {

/// One part for each slot file, as a dry run lists them.
std::vector<targets::UploadOutcome::Part> plan_update(const DwinSet& set);

/// What an update has done to the display, however it ended.
struct UpdateEnd {
  std::optional<Error> failure;
  bool stopped = false;                 ///< It was told to stop drawing.
  bool changed = false;                 ///< Some of its flash was written.
  std::vector<std::string> unfinished;  ///< The files that were begun, and not shown to be whole.
};

/// Brings the display's flash to the set's slot files: checks that it is large enough, skips what it holds, writes the
/// rest, verifies, and writes again what did not arrive. Fills job.outcome. `size_is_stated` is whether to go on if the
/// display does not show how large its flash is.
UpdateEnd update_flash(Connection& connection, const DwinSet& set, targets::SerialUpload& job, bool size_is_stated);

}  // namespace panelc::dgus2
