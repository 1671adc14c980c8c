#include "compiler/targets/topway/lower/font_files.h"

#include <array>

#include "fonts/glyph_table.h"
#include "formats/image/pixels.h"

namespace panelc::topway {
namespace {

/// The national-use positions of ASCII, and what each country of command 0xE7 has there, as read from a font
/// that the vendor's editor wrote.
constexpr std::u32string_view kNationalCodes = U"#$@[\\]^`{|}~";
constexpr std::array<std::u32string_view, kCountries> kNationalCharacters{
    kNationalCodes,    // USA
    U"#$à°ç§^`éùè¨",   // France
    U"#$§ÄÖÜ^`äöüß",   // Germany
    U"#$£[\\]^`{|}~",  // United Kingdom
    U"#$@ÆØÅ^`æøå~",   // Denmark I
    U"#$ÉÆØÅÜéæøåü",   // Denmark II
    U"#¤ÉÄÖÅÜéäöåü",   // Sweden
    U"#$@°\\é^ùàòèì",  // Italy
    U"#$₧¡Ñ¿^‘¨ñ}~",   // Spain
    U"#$@[¥]^`{|}~",   // Japan
    U"#¤ÉÆØÅÜéæøåü",   // Norway
};

std::vector<char32_t> country_blocks() {
  std::vector<char32_t> codes;
  for (const std::u32string_view national : kNationalCharacters) {
    std::vector<char32_t> block = fonts::single_byte_codes(fonts::CodePage::kAscii, 0, kBlockGlyphs);
    for (std::size_t i = 0; i < kNationalCodes.size(); ++i) block[kNationalCodes[i]] = national[i];
    codes.insert(codes.end(), block.begin(), block.end());
  }
  return codes;
}

std::vector<char32_t> code_page_blocks() {
  std::vector<char32_t> codes;
  for (int page = 1; page <= kSingleByteCodePages; ++page) {
    const auto block = fonts::single_byte_codes(static_cast<fonts::CodePage>(page), kBlockGlyphs, kBlockGlyphs);
    codes.insert(codes.end(), block.begin(), block.end());
  }
  return codes;
}

Bytes draw_large_digits(std::span<const fonts::Face* const> faces, Size cell) {
  Bytes file;
  for (char code = kFirstLargeDigit; code <= kLastLargeDigit; ++code) {
    const std::array codes{static_cast<char32_t>(code)};
    Bytes glyph = fonts::glyph_table(faces, codes, large_digit_cell(cell, code));
    glyph.resize(image::packed_size(cell));
    append(file, glyph);
  }
  return file;
}

/// In hundredths of the height. With these, the texts in vendor projects just fit their boxes.
int proportional_width(char code) {
  if (std::string_view(" .,:;'|!ijlI").find(code) != std::string_view::npos) return 27;
  if (std::string_view("-()[]/\\ftr\"").find(code) != std::string_view::npos) return 33;
  if (std::string_view("MWmw@%").find(code) != std::string_view::npos) return 80;
  return code >= 'A' && code <= 'Z' ? 60 : 53;
}

}  // namespace

Bytes draw_font_file(std::span<const fonts::Face* const> faces, const FontSlot& slot, FileKind file,
                     fonts::CodePage upper) {
  switch (slot.kind) {
    case FontKind::kCodePage:
      return fonts::glyph_table(faces, file == FileKind::kLowerFont ? country_blocks() : code_page_blocks(), slot.cell);
    case FontKind::kLargeDigits: return draw_large_digits(faces, slot.cell);
    case FontKind::kGbk: return fonts::glyph_table(faces, fonts::gbk_codes(), slot.cell);
    case FontKind::kGb2312: {
      Bytes table = fonts::glyph_table(faces, fonts::gb2312_codes(kGb2312Rows), slot.cell);
      table.resize(kGb2312FileBytes);
      return table;
    }
    default: {
      const int glyphs = upper == fonts::CodePage::kAscii ? kBlockGlyphs : 2 * kBlockGlyphs;
      return fonts::glyph_table(faces, fonts::single_byte_codes(upper, 0, glyphs), slot.cell);
    }
  }
}

bool is_single_byte(fonts::CodePage page) {
  return page >= fonts::CodePage::k437 && page <= fonts::CodePage::k1258;
}

int text_width(const FontSlot& slot, std::string_view bytes) {
  const auto count = static_cast<int>(bytes.size());
  if (slot.is_double_byte()) return count * slot.cell.width / 2;
  const bool proportional = slot.is_builtin() && slot.cell.width > 8;
  if (!proportional && slot.kind != FontKind::kLargeDigits) return count * slot.cell.width;
  int width = 0;
  for (const char code : bytes) {
    width += proportional ? proportional_width(code) : large_digit_cell(slot.cell, code).width;
  }
  return proportional ? width * slot.cell.height / 100 : width;
}

std::string with_line_breaks(const FontSlot& slot, std::string_view bytes, int width) {
  std::string text;
  std::size_t line = 0;
  while (!bytes.empty()) {
    const bool is_pair = slot.is_double_byte() && static_cast<std::uint8_t>(bytes[0]) >= kBlockGlyphs;
    const std::string character(bytes.substr(0, is_pair ? 2 : 1));
    bytes.remove_prefix(character.size());
    const auto overflows = [&] {
      return line < text.size() && text_width(slot, text.substr(line) + character) > width;
    };
    if (character == "\n" || (character == " " && overflows())) {
      text += '\n';
      line = text.size();
      continue;
    }
    while (overflows()) {
      // Chinese may break between any two characters.
      const std::size_t space = is_pair ? std::string::npos : text.rfind(' ');
      const bool at_space = space != std::string::npos && space > line;
      line = (at_space ? space : text.size()) + 1;
      text.replace(line - 1, 1, "\n");
    }
    text += character;
  }
  return text;
}

}  // namespace panelc::topway
