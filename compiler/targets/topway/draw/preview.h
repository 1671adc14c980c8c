#pragma once

#include "compiler/targets/target.h"

namespace panelc::topway {

/// Draws each page from the compiled files, with the manifest's initial values if there is one.
void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show);

}  // namespace panelc::topway
