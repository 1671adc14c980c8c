#pragma once

#include "compiler/link/drive_rules.h"
#include "compiler/output/manifest.h"

namespace panelc::topway {

link::DriveRules drive_rules(const output::Manifest& manifest);

}  // namespace panelc::topway
