#pragma once

#include "compiler/targets/dgus2/lower/lowering.h"

namespace panelc::dgus2 {

/// Lists how the firmware interface switches each record that has a gate, and hides the display controls whose gate
/// starts closed. For after everything has been allocated.
void list_switches(Lowering& lowering);

}  // namespace panelc::dgus2
