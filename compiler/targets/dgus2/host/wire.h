#pragma once

#include "compiler/targets/interface/wire.h"

namespace panelc::dgus2 {

targets::Wire wire(const output::Manifest& manifest);

/// The two VPs in which file 22 holds the stamp, unless the project leaves none free. For after variables have theirs.
std::optional<Address> stamp_vp(const output::Manifest& manifest);

}  // namespace panelc::dgus2
