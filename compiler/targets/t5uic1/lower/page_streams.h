#pragma once

#include "compiler/targets/t5uic1/host/header.h"

namespace panelc::t5uic1 {

/// Writes for each page the commands that the host header sends to draw it with the initial values, and a list of its
/// items and fields.
void write_page_streams(targets::Build& build, const Program& program);

}  // namespace panelc::t5uic1
