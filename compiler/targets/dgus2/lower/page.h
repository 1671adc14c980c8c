#pragma once

#include "compiler/targets/dgus2/lower/lowering.h"

namespace panelc::dgus2 {

/// Adds a page's picture, its pressed looks and the records of its widgets.
void lower_page(Lowering& lowering, const model::Page& page);

}  // namespace panelc::dgus2
