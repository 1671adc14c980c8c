#pragma once

#include "compiler/targets/target.h"

namespace panelc::dgus2 {

const targets::Target& target();

}  // namespace panelc::dgus2
