#pragma once

#include "fonts/code_page.h"
#include "fonts/face.h"
#include "formats/topway/file_names.h"
#include "formats/topway/font_slots.h"

namespace panelc::topway {

/// One font file, drawn from faces. `file` tells the halves of a code-page font apart. `upper` fills the codes from
/// 0x80 of a single-byte slot; with ASCII that has 128 glyphs.
Bytes draw_font_file(std::span<const fonts::Face* const> faces, const FontSlot& slot, FileKind file,
                     fonts::CodePage upper);

/// Whether the upper half of a code-page font holds this code page.
bool is_single_byte(fonts::CodePage page);

/// Pixels that `bytes` take in one line. For the proportional built-in fonts it is an estimate.
int text_width(const FontSlot& slot, std::string_view bytes);

/// The text with 0x0A wherever a line would pass `width`: in place of a space, or else inside the word.
std::string with_line_breaks(const FontSlot& slot, std::string_view bytes, int width);

}  // namespace panelc::topway
