#pragma once

#include "formats/dgus2/display_controls.h"
#include "formats/image/image.h"

// Dot-matrix fonts have no header: a file is its glyphs one after another, each as image::pack_bits gives it.

namespace panelc::dgus2 {

/// Font 0 holds these codes at each of these widths in turn, in cells twice as high as wide.
inline constexpr int kFontZeroCodes = 128;
inline constexpr int kFontZeroNarrowest = 4;
inline constexpr int kFontZeroWidest = 64;
inline constexpr std::size_t kFontZeroBytes = 3'082'752;

/// Where a glyph of font 0 starts. The width and code are within the limits above.
std::size_t font_zero_offset(int width, int code);

/// The place in a font of a character of one byte, or of two with the first in the top half. Nothing if it has none.
std::optional<std::size_t> glyph_index(Encoding encoding, std::uint16_t code);

/// The glyph that starts at `offset`. Blank if it is not wholly inside the file.
Mask read_dot_glyph(ByteView file, std::size_t offset, Size cell);

}  // namespace panelc::dgus2
