#pragma once

#include "compiler/targets/interface/wire.h"

namespace panelc::topway {

targets::OwnPlace sentinel_place();

targets::Wire wire(const output::Manifest& manifest);

}  // namespace panelc::topway
