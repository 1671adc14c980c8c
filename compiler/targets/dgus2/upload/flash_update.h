#pragma once

#include "compiler/targets/dgus2/read/set.h"
#include "compiler/targets/dgus2/upload/connection.h"
#include "compiler/targets/serial_upload.h"
#include "formats/dgus2/system_vps.h"

namespace panelc::dgus2 {

/// One part for each slot file, as a dry run lists them.
std::vector<targets::UploadOutcome::Part> plan_update(const DwinSet& set);

/// Brings the display's flash to the set's slot files: skips what it holds, writes the rest, verifies, and writes again
/// what did not arrive. Fills job.outcome as it goes. The display is left stopped if anything was done to it.
void update_flash(Connection& connection, const DwinSet& set, targets::SerialUpload& job);

}  // namespace panelc::dgus2
