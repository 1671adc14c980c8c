#include "compiler/targets/t5uic1/glyphs.h"

#include "fonts/glyph_table.h"
#include "formats/image/pixels.h"
#include "formats/t5uic1/font.h"

namespace panelc::t5uic1 {
namespace {

/// How the display scales a GB2312 glyph is unknown; this repeats and drops pixels.
Mask scaled_glyph(const Mask& glyph, Size size) {
  Mask scaled(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      scaled.at(x, y) = glyph.at(x * glyph.width() / size.width, y * glyph.height() / size.height);
    }
  }
  return scaled;
}

}  // namespace

const Mask& Glyphs::next(ByteReader& text, int size_code) {
  const bool pair = text.slice(text.position(), 1)[0] >= kAsciiGlyphs && text.remaining() > 1;
  const ByteView character = text.take(pair ? 2 : 1);
  const auto [entry, added] = drawn_.try_emplace({size_code, std::string(as_text(character))});
  if (added) entry->second = draw(character, size_code);
  return entry->second;
}

Mask Glyphs::draw(ByteView character, int size_code) const {
  Size cell = kAsciiCells.at(size_code);
  std::optional<GlyphPlace> place;
  if (character.size() == 2) {
    cell.width = cell.height;
    place = gb_glyph(character[0], character[1]);
  } else if (character[0] < kAsciiGlyphs) {
    place = ascii_glyph(size_code, character[0]);
  }
  if (!place) return Mask(cell);
  if (place->offset + place->bytes() <= font_.size()) {
    const ByteView rows = ByteReader(font_, Endian::kBig).slice(place->offset, place->bytes());
    return scaled_glyph(image::unpack_bits(rows, place->cell), cell);
  }
  const std::u32string codes = fonts::to_utf32(fonts::decode(character, fonts::CodePage::kGb2312).value_or(""));
  const std::array faces{&stand_in_};
  const char32_t code = codes.empty() || codes[0] < ' ' ? 0 : codes[0];
  return scaled_glyph(fonts::render_cell(faces, code, place->cell, fonts::Shades::kMono), cell);
}

}  // namespace panelc::t5uic1
