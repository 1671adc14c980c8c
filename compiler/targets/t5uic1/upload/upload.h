#pragma once

#include "compiler/link/drive_rules.h"
#include "compiler/targets/serial_upload.h"

namespace panelc::t5uic1 {

/// Sends the pictures and libraries through SRAM, and the `flash` data to data flash.
void upload(targets::SerialUpload& job);

link::DriveRules drive_rules();

}  // namespace panelc::t5uic1
