#pragma once

#include "compiler/targets/target.h"

namespace panelc::t5uic1 {

/// Describes a DWIN_SET folder so that it builds back to the same files.
void import_card(targets::Import& job);

}  // namespace panelc::t5uic1
