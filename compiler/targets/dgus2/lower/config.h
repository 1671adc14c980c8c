#pragma once

#include "compiler/targets/build.h"

namespace panelc::dgus2 {

/// Reports the settings that this family does not have.
void check_settings(targets::Build& build);

/// T5LCFG.CFG.
Bytes lower_config(targets::Build& build, Slot backgrounds, std::optional<Slot> sounds);

}  // namespace panelc::dgus2
