#pragma once

#include "compiler/targets/target.h"

namespace panelc::dgus2 {

/// As Target::preview().
void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show);

}  // namespace panelc::dgus2
