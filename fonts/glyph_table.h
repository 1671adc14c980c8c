#pragma once

#include <span>
#include <vector>

#include "fonts/code_page.h"
#include "fonts/face.h"
#include "formats/image/image.h"

namespace panelc::fonts {

enum class Shades { kMono, kGrey };

/// One character in a display's fixed cell: on a baseline shared by the whole face, centred, and narrowed if it is too
/// wide. Mono is hinted for one bit and holds only 0 and 255. Blank for code 0 or a character that no face has.
Mask render_cell(std::span<const Face* const> faces, char32_t code, Size cell, Shades shades);

/// The cells of `codes` one after another, each as image::pack_bits gives it.
Bytes glyph_table(std::span<const Face* const> faces, std::span<const char32_t> codes, Size cell);

// The character at each glyph index of a table; 0 where the encoding has none.

/// For the byte values `first` to `first + count - 1`.
std::vector<char32_t> single_byte_codes(CodePage page, int first, int count);
/// `rows` rows of 94, from A1A1.
std::vector<char32_t> gb2312_codes(int rows);
/// 126 rows of 190, from 8140.
std::vector<char32_t> gbk_codes();

}  // namespace panelc::fonts
