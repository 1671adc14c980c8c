#pragma once

#include "compiler/source/input_file.h"

// Whether a font file is whole. Building and inspecting share this rule.

namespace panelc::targets {
struct Build;
}

namespace panelc::t5uic1 {

/// Throws FormatError unless the file ends after its ASCII tables, its QR tables or GB2312.
void require_whole_font(ByteView font);
/// Reports a font that is not whole, and returns whether it is.
bool check_copied_font(targets::Build& build, const source::InputFile& font);

}  // namespace panelc::t5uic1
