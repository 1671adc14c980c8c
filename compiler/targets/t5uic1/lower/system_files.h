#pragma once

#include "compiler/targets/build.h"

namespace panelc::t5uic1 {

/// Writes 0T5UIC1.HZK if the project has a font for the display: one with `id: 0` or a `t5uic1` map, a ready-made one,
/// or one that a live widget names.
void write_font_file(targets::Build& build);

/// Writes T5UIC1.CFG if the settings ask for it.
void write_config_file(targets::Build& build);

}  // namespace panelc::t5uic1
