#include "formats/image/orientation.h"

#include <array>

#include "formats/image/pixels.h"

namespace panelc::image {

std::optional<int> exif_orientation(ByteView exif) {
  constexpr std::string_view kName{"Exif\0\0", 6};
  constexpr std::uint16_t kOrientationTag = 0x0112;
  constexpr std::size_t kEntrySize = 12;
  if (as_text(exif).starts_with(kName)) exif = exif.subspan(kName.size());
  const bool little = as_text(exif).starts_with("II");
  if (!little && !as_text(exif).starts_with("MM")) return std::nullopt;
  try {
    ByteReader reader(exif, little ? Endian::kLittle : Endian::kBig);
    reader.seek(reader.seek(4).u32());
    for (int entries = reader.u16(); entries > 0; --entries) {
      const std::size_t entry = reader.position();
      if (reader.u16() == kOrientationTag) {
        const int orientation = reader.seek(entry + 8).u16();
        return orientation >= 1 && orientation <= 8 ? orientation : 1;
      }
      reader.seek(entry + kEntrySize);
    }
  } catch (const FormatError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

Size upright(Size stored, int orientation) {
  constexpr int kFirstSideways = 5;
  return orientation >= kFirstSideways ? Size{stored.height, stored.width} : stored;
}

Image upright(Image stored, int orientation) {
  struct Correction {
    bool mirror;  ///< Left to right, before turning.
    int quarter_turns;
  };
  constexpr std::array<Correction, 8> kByOrientation{
      {{false, 0}, {true, 0}, {false, 2}, {true, 2}, {true, 3}, {false, 1}, {true, 1}, {false, 3}}};
  const Correction correction = kByOrientation.at(orientation - 1);
  for (int y = 0; correction.mirror && y < stored.height(); ++y) std::ranges::reverse(stored.row(y));
  if (correction.quarter_turns == 0) return stored;
  return rotate_clockwise(stored, correction.quarter_turns);
}

}  // namespace panelc::image
