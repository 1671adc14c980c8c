#include "formats/t5uic1/font.h"

#include <algorithm>

namespace panelc::t5uic1 {
namespace {

/// The module map of the QR tables opens with 5A A5 and the side of a version 7 symbol.
constexpr std::size_t kQrMapStart = 0x1EB00;
constexpr std::uint32_t kQrMapSignature = 0x5AA5002D;
/// Every full-length font ends with this byte, after the last glyph.
constexpr std::uint8_t kFontEndMark = 0xFF;

void keep_glyph_if_blank(Bytes& font, ByteView base, GlyphPlace glyph) {
  if (glyph.offset + glyph.bytes() > base.size()) return;
  const std::span<std::uint8_t> rows = std::span(font).subspan(glyph.offset, glyph.bytes());
  if (std::ranges::any_of(rows, [](std::uint8_t row) { return row != 0; })) return;
  std::ranges::copy(ByteReader(base, Endian::kBig).slice(glyph.offset, glyph.bytes()), rows.begin());
}

}  // namespace

GlyphPlace ascii_glyph(int size_code, std::uint8_t code) {
  GlyphPlace glyph{0, kAsciiCells.at(size_code)};
  for (int smaller = 0; smaller < size_code; ++smaller) {
    glyph.offset += kAsciiGlyphs * GlyphPlace{0, kAsciiCells.at(smaller)}.bytes();
  }
  glyph.offset += code * glyph.bytes();
  return glyph;
}

std::optional<GlyphPlace> gb_glyph(std::uint8_t first, std::uint8_t second) {
  const int row = first - kGbFirstByte;
  const int column = second - kGbFirstByte;
  if (row < 0 || row >= kGbRows || column < 0 || column >= kGbColumns) return std::nullopt;
  return GlyphPlace{kGbStart + (row * kGbColumns + column) * GlyphPlace{0, kGbCell}.bytes(), kGbCell};
}

bool has_qr_tables(ByteView font) {
  return font.size() >= kGbStart && ByteReader(font, Endian::kBig).seek(kQrMapStart).u32() == kQrMapSignature;
}

Bytes write_font(const FontTables& tables, ByteView base) {
  Bytes font = tables.ascii;
  font.resize(kQrTablesStart);
  for (int size_code = 0; size_code < static_cast<int>(kAsciiCells.size()); ++size_code) {
    for (std::uint8_t code = 0; code < ' '; ++code) keep_glyph_if_blank(font, base, ascii_glyph(size_code, code));
  }
  if (has_qr_tables(base)) {
    append(font, ByteReader(base, Endian::kBig).slice(kQrTablesStart, kGbStart - kQrTablesStart));
  } else if (tables.gb2312.empty() && !has_gb2312(base)) {
    font.resize(kShortFontBytes);
    return font;
  }
  font.resize(kGbStart);
  append(font, tables.gb2312);
  font.resize(kFullFontBytes - 1);
  for (GlyphPlace glyph{kGbStart, kGbCell}; glyph.offset < font.size(); glyph.offset += glyph.bytes()) {
    keep_glyph_if_blank(font, base, glyph);
  }
  font.push_back(kFontEndMark);
  return font;
}

}  // namespace panelc::t5uic1
