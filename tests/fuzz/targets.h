#pragma once

#include <string_view>

#include "formats/bytes.h"

namespace panelc::test {

/// Feeds `input` to the parsers of one fuzz target. Refusing it with an Error is right; anything else that is thrown,
/// and any sanitizer report, is a fault.
void fuzz_one(std::string_view target, ByteView input);

}  // namespace panelc::test
