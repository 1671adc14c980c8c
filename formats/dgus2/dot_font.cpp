#include "formats/dgus2/dot_font.h"

#include "formats/image/pixels.h"

namespace panelc::dgus2 {

std::size_t font_zero_offset(int width, int code) {
  std::size_t offset = 0;
  for (int w = kFontZeroNarrowest; w < width; ++w) offset += kFontZeroCodes * image::packed_size({w, 2 * w});
  return offset + code * image::packed_size({width, 2 * width});
}

std::optional<std::size_t> glyph_index(Encoding encoding, std::uint16_t code) {
  const int lead = code >> 8;
  const int trail = code & 0xFF;
  const auto within = [](int value, int low, int high) { return value >= low && value <= high; };
  switch (encoding) {
    case Encoding::k8Bit:
      if (lead != 0) break;
      return code;
    case Encoding::kGb2312:
      if (!within(lead, 0xA1, 0xFE) || !within(trail, 0xA1, 0xFE)) break;
      return (lead - 0xA1) * 94 + trail - 0xA1;
    case Encoding::kGbk:
      if (!within(lead, 0x81, 0xFE) || !within(trail, 0x40, 0xFE) || trail == 0x7F) break;
      return (lead - 0x81) * 190 + trail - (trail > 0x7F ? 0x41 : 0x40);
    case Encoding::kBig5:
      if (!within(lead, 0xA1, 0xF9) || !(within(trail, 0x40, 0x7E) || within(trail, 0xA1, 0xFE))) break;
      return (lead - 0xA1) * 157 + trail - (trail < 0x7F ? 0x40 : 0x62);
    case Encoding::kShiftJis:
      if (!(within(lead, 0x81, 0x9F) || within(lead, 0xE0, 0xEF)) || !within(trail, 0x40, 0xFC)) break;
      return (lead - (lead > 0x9F ? 0xC1 : 0x81)) * 189 + trail - 0x40;
    case Encoding::kUtf16: return code;
  }
  return std::nullopt;
}

Mask read_dot_glyph(ByteView file, std::size_t offset, Size cell) {
  const std::size_t size = image::packed_size(cell);
  if (size == 0 || offset > file.size() || size > file.size() - offset) return Mask(cell);
  return image::unpack_bits(ByteReader(file, Endian::kBig).slice(offset, size), cell);
}

}  // namespace panelc::dgus2
