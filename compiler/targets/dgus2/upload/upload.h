#pragma once

#include "compiler/targets/target.h"

namespace panelc::dgus2 {

/// As Target::upload(): writes every slot file through VP 00AA.
void upload(targets::SerialUpload& job);

/// As Target::drive_rules().
link::DriveRules drive_rules(const output::Manifest& manifest);

}  // namespace panelc::dgus2
