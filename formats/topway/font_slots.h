#pragma once

#include "formats/topway/records.h"

// Font files have no header: below 160 the number implies the size, and from there Font/fntcfg.tml gives it.

namespace panelc::topway {

inline constexpr FontId kGb2312Font{0};
/// Has no file; probably font 0 at twice the size.
inline constexpr FontId kDoubledGb2312Font{1};
inline constexpr FontId kGbkFont{28};
inline constexpr FontId kFirstCodePageFont{160};
inline constexpr FontId kLastCodePageFont{223};

// A code-page font is two files of blocks: one of codes 00 to 7F for each country, one of 80 to FF for each code page.
inline constexpr int kBlockGlyphs = 128;
inline constexpr int kCountries = 11;
inline constexpr int kSingleByteCodePages = 18;

inline constexpr int kGb2312Rows = 87;
/// The editor pads its GB2312 font with zeros to this.
inline constexpr std::size_t kGb2312FileBytes = 622592;
inline constexpr char kFirstLargeDigit = 0x27;
inline constexpr char kLastLargeDigit = 0x3B;

enum class FontKind {
  kBuiltin,        ///< Proportional ASCII in the firmware.
  kBuiltinDigits,  ///< The same, with only kBuiltinDigitSet.
  kSingleByte,     ///< 128 or 256 cells.
  kLargeDigits,    ///< kFirstLargeDigit to kLastLargeDigit.
  kGb2312,
  kGbk,
  kCodePage,
};

/// Documented with `+ - :`; vendor projects also show decimals in font 13.
inline constexpr std::string_view kBuiltinDigitSet = "0123456789+-:. ";

struct FontSlot {
  FontId id;
  FontKind kind = FontKind::kBuiltin;
  Size cell;  ///< In a proportional font, of the widest character.
  bool bold = false;

  bool is_builtin() const { return kind == FontKind::kBuiltin || kind == FontKind::kBuiltinDigits; }
  bool is_double_byte() const { return kind == FontKind::kGb2312 || kind == FontKind::kGbk; }
};

/// Null if the number's size is unknown.
const FontSlot* fixed_font_slot(FontId id);
/// The single-byte slot, half as wide, from which we take a double-byte font to draw ASCII.
const FontSlot& ascii_companion(const FontSlot& double_byte);

/// In a large-digit font, punctuation is narrower than the cell, and its rows are shorter.
Size large_digit_cell(Size cell, char code);
/// Nothing if the font has no such character.
std::optional<std::size_t> double_byte_index(FontKind kind, std::uint8_t lead, std::uint8_t trail);

/// One code-page font in Font/fntcfg.tml.
struct ListedFont {
  FontId id;
  int type = 0;  ///< Only 0 has been seen.
  Size cell;
};

/// Throws FormatError.
std::vector<ListedFont> read_font_list(ByteView file);
Bytes write_font_list(std::span<const ListedFont> fonts);

}  // namespace panelc::topway
