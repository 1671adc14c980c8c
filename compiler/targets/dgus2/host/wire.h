#pragma once

#include "compiler/targets/interface/wire.h"
#include "formats/dgus2/memory.h"

namespace panelc::dgus2 {

/// The sentinel, a spare word and the stamp. No control can show a VP from 0xFF00 up, and none is allocated there. They
/// end before the last VP, since reads go a little past what they ask for.
inline constexpr targets::OwnPlace kOwnVps{"variables", kFirstUserVp.value, 0xFFF3, 4};

targets::Wire wire(const output::Manifest& manifest);

/// Puts the stamp in the manifest and in `ram`, for file 22. The manifest's pages, variables and keys must be complete.
void add_stamp(output::Manifest& manifest, Bytes& ram);

}  // namespace panelc::dgus2
