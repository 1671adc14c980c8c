#include "fonts/color_glyph.h"

#include <fmt/core.h>

#include <cmath>

#include "fonts/color_layers.h"
#include "formats/image/pixels.h"

namespace panelc::fonts {
namespace {

/// No display is this large.
constexpr int kLargestColorBitmap = 4096;

/// The smallest strike that need not be magnified, or else the largest.
int best_color_strike(FT_Face face, int em) {
  const std::span sizes(face->available_sizes, face->num_fixed_sizes);
  const auto cost = [em](const FT_Bitmap_Size& size) {
    return std::pair(size.y_ppem < em, std::abs(size.y_ppem - em));
  };
  return static_cast<int>(std::ranges::min_element(sizes, {}, cost) - sizes.begin());
}

/// FreeType's are blue first, and multiplied by alpha.
Image straight_colors(const FT_Bitmap& bitmap) {
  Image picture({static_cast<int>(bitmap.width), static_cast<int>(bitmap.rows)}, kClear);
  for (int y = 0; y < picture.height(); ++y) {
    const unsigned char* from = bitmap.buffer + std::ptrdiff_t{y} * bitmap.pitch;
    for (Color& pixel : picture.row(y)) {
      const auto level = [&](int i) {
        return static_cast<std::uint8_t>(std::min(255, (from[i] * 255 + from[3] / 2) / from[3]));
      };
      if (from[3] != 0) pixel = {level(2), level(1), level(0), from[3]};
      from += 4;
    }
  }
  return picture;
}

std::optional<Glyph> draw_color_bitmap(FT_Face face, GlyphId id, const Scale& scale) {
  const int strike = best_color_strike(face, scale.em_height);
  if (FT_Select_Size(face, strike) != 0 || FT_Load_Glyph(face, id.value, FT_LOAD_COLOR) != 0) {
    throw FormatError(fmt::format("the picture of glyph {} of the font is damaged", id.value));
  }
  const FT_GlyphSlotRec& slot = *face->glyph;
  if (slot.format == FT_GLYPH_FORMAT_OUTLINE) return std::nullopt;
  const auto em = static_cast<double>(std::max<FT_Pos>(face->available_sizes[strike].y_ppem, kSubpixels));
  const auto across = [&](double length) { return static_cast<int>(std::lround(length * scale.em_width / em)); };
  const auto down = [&](double length) { return static_cast<int>(std::lround(length * scale.em_height / em)); };
  Glyph glyph{.offset = {across(slot.bitmap_left), -down(slot.bitmap_top)},
              .advance = across(static_cast<double>(slot.advance.x))};
  if (slot.bitmap.pixel_mode != FT_PIXEL_MODE_BGRA || slot.bitmap.buffer == nullptr) return glyph;
  const Size size{std::max(1, across(slot.bitmap.width)), std::max(1, down(slot.bitmap.rows))};
  if (std::max(size.width, size.height) > kLargestColorBitmap) {
    throw Error("limit", fmt::format("glyph {} of the font is too large to draw", id.value), "lower the text's size");
  }
  glyph.colors = image::resize(straight_colors(slot.bitmap), size);
  return glyph;
}

}  // namespace

bool has_color_bitmaps(FT_Face face) {
  return FT_HAS_COLOR(face) && face->num_fixed_sizes > 0 && (!FT_IS_SCALABLE(face) || FT_HAS_SBIX(face));
}

std::optional<Glyph> draw_color_glyph(FT_Face face, GlyphId id, const Scale& scale, int shift) {
  std::optional<Glyph> glyph =
      has_color_bitmaps(face) ? draw_color_bitmap(face, id, scale) : draw_color_layers(face, id, scale, shift);
  if (!glyph) return glyph;
  const Rect ink = image::ink_bounds(glyph->colors);
  glyph->colors = image::crop(glyph->colors, ink);
  glyph->offset = {glyph->offset.x + ink.x, glyph->offset.y + ink.y};
  glyph->mask = Mask::uninitialized(ink.size());
  std::ranges::transform(glyph->colors.pixels(), glyph->mask.pixels().begin(), &Color::a);
  return glyph;
}

}  // namespace panelc::fonts
