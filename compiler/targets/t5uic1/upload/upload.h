#pragma once

#include "compiler/targets/serial_upload.h"

namespace panelc::t5uic1 {

/// Sends the pictures and libraries through SRAM, and the `flash` data to data flash.
void upload(targets::SerialUpload& job);

}  // namespace panelc::t5uic1
