#pragma once

#include <array>

#include "formats/bytes.h"
#include "formats/image/geometry.h"

// 0T5UIC1.HZK: ten ASCII tables, the tables of the QR command, and GB2312. It has no header.

namespace panelc::t5uic1 {

/// By the size code of the text commands.
inline constexpr std::array<Size, 10> kAsciiCells{
    {{6, 12}, {8, 16}, {10, 20}, {12, 24}, {14, 28}, {16, 32}, {20, 40}, {24, 48}, {28, 56}, {32, 64}}};
inline constexpr int kAsciiGlyphs = 128;

inline constexpr Size kGbCell{16, 16};
inline constexpr int kGbRows = 87;
inline constexpr int kGbColumns = 94;
inline constexpr std::uint8_t kGbFirstByte = 0xA1;

/// The QR tables begin where the largest glyph 0x7F would be, and end where GB2312 begins.
inline constexpr std::size_t kQrTablesStart = 0x1E900;
inline constexpr std::size_t kGbStart = 0x20000;
/// Marlin ships a file that stops after the ASCII tables.
inline constexpr std::size_t kShortFontBytes = 125440;
inline constexpr std::size_t kFullFontBytes = 392769;
inline constexpr std::size_t kFontMemoryBytes = 384 * 1024;

/// Where a glyph's rows lie in the file. A row is padded to whole bytes, with the leftmost pixel in the top bit.
struct GlyphPlace {
  std::size_t offset = 0;
  Size cell;

  std::size_t bytes() const { return static_cast<std::size_t>((cell.width + 7) / 8) * cell.height; }
};

GlyphPlace ascii_glyph(int size_code, std::uint8_t code);
/// Nothing if the two bytes are not a GB2312 pair.
std::optional<GlyphPlace> gb_glyph(std::uint8_t first, std::uint8_t second);

bool has_qr_tables(ByteView font);
inline bool has_gb2312(ByteView font) {
  return font.size() + 1 >= kFullFontBytes;
}

struct FontTables {
  Bytes ascii;   ///< The ten tables one after another.
  Bytes gb2312;  ///< All rows, or empty.
};

/// The QR tables come from `base`, which may be empty; so does each control code's or GB2312 glyph that is blank in
/// `tables`. With GB2312 in neither, the file is a short one.
Bytes write_font(const FontTables& tables, ByteView base);

}  // namespace panelc::t5uic1
