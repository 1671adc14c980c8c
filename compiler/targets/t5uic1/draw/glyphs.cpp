#include "compiler/targets/t5uic1/draw/glyphs.h"

#include "fonts/glyph_table.h"
#include "formats/image/pixels.h"
#include "formats/t5uic1/font.h"

namespace panelc::t5uic1 {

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
    // How the display scales a GB2312 glyph is unknown; this repeats and drops pixels.
    return image::scale_nearest(image::unpack_bits(rows, place->cell), place->cell, cell);
  }
  const std::u32string codes = fonts::to_utf32(fonts::decode(character, fonts::CodePage::kGb2312).value_or(""));
  const std::array faces{&stand_in_};
  const char32_t code = codes.empty() || codes[0] < ' ' ? 0 : codes[0];
  return image::scale_nearest(fonts::render_cell(faces, code, place->cell, fonts::Shades::kMono), place->cell, cell);
}

}  // namespace panelc::t5uic1
