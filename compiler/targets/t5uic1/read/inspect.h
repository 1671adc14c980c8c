#pragma once

#include "compiler/targets/report.h"
#include "compiler/targets/t5uic1/read/card.h"

namespace panelc::t5uic1 {

/// Describes each file, and finds what the display would get wrong in silence.
targets::Report inspect_card(const Card& card);

/// Picture memory, with the files that lie in it.
output::Space picture_space();
output::Region picture_region(std::string name, int slot, std::uint64_t size);

/// Such as `passes the end of picture memory by 1943 bytes; icons 253 and 254 would be lost`.
std::string describe_overflow(FileKind kind, int slot, ByteView bytes);

}  // namespace panelc::t5uic1
