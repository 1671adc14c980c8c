#pragma once

#include "compiler/targets/interface/wire.h"

namespace panelc::t5uic1 {

targets::Wire wire(const output::Manifest& manifest);

}  // namespace panelc::t5uic1
