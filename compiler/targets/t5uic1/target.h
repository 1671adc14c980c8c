#pragma once

#include "compiler/targets/target.h"

namespace panelc::t5uic1 {

/// DWIN's T5UIC1: it stores pictures, icons and a font, and the host draws everything.
const targets::Target& target();

}  // namespace panelc::t5uic1
