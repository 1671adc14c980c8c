#pragma once

#include "compiler/targets/build.h"

namespace panelc::dgus2 {

/// As Target::lower().
void lower(targets::Build& build);

}  // namespace panelc::dgus2
