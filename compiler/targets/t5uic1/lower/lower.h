#pragma once

#include "compiler/targets/build.h"

namespace panelc::t5uic1 {

/// Turns a project into DWIN_SET, the host header and the pages' command streams.
void lower(targets::Build& build);

}  // namespace panelc::t5uic1
