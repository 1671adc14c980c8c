#pragma once

#include "compiler/targets/dgus2/lower/lowering.h"
#include "formats/dgus2/config.h"

// Checks of the records against each other, their images and the configuration, once everything has been allocated.

namespace panelc::dgus2 {

/// The warning `dead-control` for each control that is not known to work on an open menu or keyboard.
void check_popups(const Lowering& lowering);

/// The warning `speckle` for each control that would show parts of an image that are clear in its source.
void check_transparency(const Lowering& lowering);

/// The warning `switched-off` for each variable, widget and setting that `config` keeps from taking effect.
void check_switches(const Lowering& lowering, const Config& config);

}  // namespace panelc::dgus2
