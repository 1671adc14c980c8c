#pragma once

#include "fonts/rasteriser.h"

namespace panelc::fonts {

/// A glyph of a COLR table of version 0 or 1, uncropped and without its mask. Nothing if the table lacks it.
std::optional<Glyph> draw_color_layers(FT_Face face, GlyphId id, const Scale& scale, int shift);

}  // namespace panelc::fonts
