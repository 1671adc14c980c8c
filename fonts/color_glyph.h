#pragma once

#include "fonts/rasteriser.h"

namespace panelc::fonts {

/// Whether its glyphs are colour pictures, in a CBDT or sbix table.
bool has_color_bitmaps(FT_Face face);

/// As Rasteriser::draw(), from the face's colour bitmaps or its COLR table. Nothing if it has the glyph in neither.
/// It changes the face's size.
std::optional<Glyph> draw_color_glyph(FT_Face face, GlyphId id, const Scale& scale, int shift);

}  // namespace panelc::fonts
