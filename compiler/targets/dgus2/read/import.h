#pragma once

#include "compiler/targets/target.h"

namespace panelc::dgus2 {

/// As Target::import().
void import_set(targets::Import& job);

}  // namespace panelc::dgus2
