#pragma once

#include "compiler/targets/build.h"

// Faces into the display's font files, through the cache. Slots are the caller's affair.

namespace panelc::dgus2 {

/// Font 0: ASCII at every width from 4 to 64. If `grey`, the anti-aliased font of many sizes that can take its place.
output::Blob lower_font_zero(targets::Build& build, const model::Typeface& typeface, bool grey);

/// A dot-matrix font of one size. `encoding` is a single-byte code page, GB2312, GBK, Big5, Shift-JIS (932) or UTF-16.
/// A UTF-16 file ends at the last character that the named faces have. Another encoding, a cell with a side above 255
/// or a file that no flash holds is reported at `place`, and gives nothing.
std::optional<output::Blob> lower_dot_font(targets::Build& build, const model::Typeface& typeface, Size cell,
                                           fonts::CodePage encoding, source::Place place);

/// An anti-aliased ASCII font of one size, for grey text (display type 16). `cell` holds the widest glyph, so it is
/// best about square. Errors are as for lower_dot_font().
std::optional<output::Blob> lower_grey_font(targets::Build& build, const model::Typeface& typeface, Size cell,
                                            source::Place place);

}  // namespace panelc::dgus2
