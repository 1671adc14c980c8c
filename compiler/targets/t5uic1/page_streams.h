#pragma once

#include "compiler/targets/t5uic1/host_header.h"
#include "compiler/targets/target.h"

namespace panelc::t5uic1 {

/// Writes for each page the commands that the host header sends to draw it with the initial values, and a list of its
/// items and fields.
void write_page_streams(targets::Build& build, const Program& program);

/// Plays those commands. A folder without pages shows its pictures, and sheets of its icons.
void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show);

}  // namespace panelc::t5uic1
