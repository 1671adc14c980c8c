#include "fonts/glyph_table.h"

#include "fonts/codec.h"
#include "formats/image/pixels.h"

namespace panelc::fonts {
namespace {

constexpr int kGb2312First = 0xA1;
constexpr int kGbkFirstLead = 0x81;
constexpr int kGbkFirstTrail = 0x40;
constexpr int kGbkSkippedTrail = 0x7F;
constexpr int kLastPairByte = 0xFE;

char32_t character_of_pair(Codec& codec, int lead, int trail) {
  return codec.decode(std::string{static_cast<char>(lead), static_cast<char>(trail)}).value_or(0);
}

}  // namespace

Bytes glyph_table(std::span<const Face* const> faces, std::span<const char32_t> codes, Size cell) {
  Bytes table;
  table.reserve(codes.size() * ((cell.width + 7) / 8) * cell.height);
  for (const char32_t code : codes) append(table, image::pack_bits(render_cell(faces, code, cell, Shades::kMono)));
  return table;
}

std::vector<char32_t> single_byte_codes(CodePage page, int first, int count) {
  Codec codec(page);
  std::vector<char32_t> codes;
  for (int value = first; value < first + count; ++value) {
    const std::string byte(1, static_cast<char>(value));
    codes.push_back(value > 0xFF ? 0 : codec.decode(page == CodePage::kUtf16 ? '\0' + byte : byte).value_or(0));
  }
  return codes;
}

std::vector<char32_t> gb2312_codes(int rows) {
  Codec codec(CodePage::kGb2312);
  std::vector<char32_t> codes;
  for (int lead = kGb2312First; lead < kGb2312First + rows; ++lead) {
    for (int trail = kGb2312First; trail <= kLastPairByte; ++trail) {
      codes.push_back(character_of_pair(codec, lead, trail));
    }
  }
  return codes;
}

std::vector<char32_t> gbk_codes() {
  Codec codec(CodePage::kGbk);
  std::vector<char32_t> codes;
  for (int lead = kGbkFirstLead; lead <= kLastPairByte; ++lead) {
    for (int trail = kGbkFirstTrail; trail <= kLastPairByte; ++trail) {
      if (trail != kGbkSkippedTrail) codes.push_back(character_of_pair(codec, lead, trail));
    }
  }
  return codes;
}

}  // namespace panelc::fonts
