#pragma once

#include "compiler/targets/serial_upload.h"
#include "compiler/targets/target.h"

namespace panelc::t5uic1 {

/// Sends the pictures and libraries through SRAM, and the `flash` data to data flash.
void upload(targets::SerialUpload& job);

/// As Target::replaced_fonts().
std::vector<targets::ReplacedFont> replaced_fonts(const output::Manifest& manifest);

}  // namespace panelc::t5uic1
