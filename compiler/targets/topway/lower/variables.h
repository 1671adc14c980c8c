#pragma once

#include "compiler/targets/topway/lower/lowering.h"

namespace panelc::topway {

/// Gives each variable its address, and lists it in the manifest and the memory map.
void lower_variables(Lowering& lowering);

/// Gives each bitmap its address, and writes its 0x4C stream.
void lower_bitmaps(Lowering& lowering);

}  // namespace panelc::topway
