#pragma once

#include "compiler/targets/build.h"
#include "compiler/targets/target.h"

namespace panelc::targets {

/// Adds host/NAME_ui.h, from the finished manifest. No name in a project can make this fail: a constant whose name is
/// taken gets `_2` or the like after it.
void add_interface_header(Build& build, const Target& target);

}  // namespace panelc::targets
