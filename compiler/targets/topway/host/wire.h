#pragma once

#include "compiler/targets/interface/wire.h"

namespace panelc::topway {

targets::Wire wire(const output::Manifest& manifest);

}  // namespace panelc::topway
