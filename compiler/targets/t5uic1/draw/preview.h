#pragma once

#include "compiler/targets/target.h"

namespace panelc::t5uic1 {

/// Plays each page's commands. A folder without pages shows its pictures, and sheets of its icons.
void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show);

}  // namespace panelc::t5uic1
