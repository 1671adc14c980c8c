#pragma once

#include "compiler/targets/target.h"

namespace panelc::topway {

const targets::Target& target();

}  // namespace panelc::topway
