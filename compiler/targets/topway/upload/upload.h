#pragma once

#include "compiler/targets/serial_upload.h"

namespace panelc::topway {

/// Sends all that a serial port can carry to a TOPWAY module, and reads back all that it can.
void upload(targets::SerialUpload& job);

/// For Target::own_options(): those of both upload() and simulate().
std::vector<targets::FamilyOption> own_options();

}  // namespace panelc::topway
