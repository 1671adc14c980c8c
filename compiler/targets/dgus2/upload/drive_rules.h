#pragma once

#include "compiler/link/drive_rules.h"
#include "compiler/output/manifest.h"

namespace panelc::dgus2 {

link::DriveRules drive_rules(const output::Manifest& manifest);

}  // namespace panelc::dgus2
