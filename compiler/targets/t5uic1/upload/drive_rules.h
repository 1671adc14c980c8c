#pragma once

#include "compiler/link/drive_rules.h"

namespace panelc::t5uic1 {

link::DriveRules drive_rules();

}  // namespace panelc::t5uic1
