#pragma once

#include "compiler/targets/interface/wire.h"

namespace panelc::dgus2 {

targets::Wire wire(const output::Manifest& manifest);

/// Puts the stamp in the manifest and in `ram`, for file 22. The manifest's pages, variables and keys must be complete.
void add_stamp(output::Manifest& manifest, Bytes& ram);

}  // namespace panelc::dgus2
