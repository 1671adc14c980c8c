#include <fmt/core.h>

#include <array>

#include "formats/image/jpeg.h"
#include "formats/image/orientation.h"

namespace panelc::image {
namespace {

enum JpegMarker : std::uint8_t {
  kMarkerTem = 0x01,
  kMarkerSof0 = 0xC0,
  kMarkerSof2 = 0xC2,
  kMarkerDht = 0xC4,
  kMarkerReserved = 0xC8,
  kMarkerDac = 0xCC,
  kMarkerSof15 = 0xCF,
  kMarkerRst0 = 0xD0,
  kMarkerSoi = 0xD8,
  kMarkerEoi = 0xD9,
  kMarkerSos = 0xDA,
  kMarkerDri = 0xDD,
  kMarkerApp1 = 0xE1,
  kMarkerPrefix = 0xFF,
};

constexpr std::size_t kMostJpegSegments = 65536;

/// How many codes there are of each length, in the tables of ITU-T T.81 annex K: two for DC and two for AC.
constexpr std::array<std::array<std::uint8_t, 16>, 4> kStandardCodeCounts{{
    {0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0},
    {0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0},
    {0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125},
    {0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119},
}};

bool is_frame_marker(std::uint8_t marker) {
  return marker >= kMarkerSof0 && marker <= kMarkerSof15 && marker != kMarkerDht && marker != kMarkerReserved &&
         marker != kMarkerDac;
}

void read_jpeg_frame(ByteReader body, std::uint8_t marker, JpegStructure& jpeg) {
  if (jpeg.components != 0) throw FormatError("it has two frame headers");
  const int precision = body.u8();
  jpeg.baseline = marker == kMarkerSof0 && precision == 8;
  jpeg.progressive = (marker & 3) == (kMarkerSof2 & 3);
  jpeg.size.height = body.u16();
  jpeg.size.width = body.u16();
  jpeg.components = body.u8();
  if (jpeg.components == 0) throw FormatError("its frame has no components");
  std::uint64_t sampling = 0;  // A byte for each component: horizontal and vertical factor.
  for (int i = 0; i < jpeg.components; ++i) sampling = sampling << 8 | body.take(3)[1];
  jpeg.style.chroma = sampling == 0x111111 ? Chroma::k444 : sampling == 0x221111 ? Chroma::k420 : Chroma::kOther;
}

bool holds_only_standard_tables(ByteReader body) {
  bool standard = true;
  while (!body.at_end()) {
    body.u8();  // Class and number.
    const ByteView counts = body.take(16);
    std::size_t symbols = 0;
    for (const std::uint8_t count : counts) symbols += count;
    body.take(symbols);
    standard &= std::ranges::any_of(kStandardCodeCounts, [&](const auto& k) { return std::ranges::equal(k, counts); });
  }
  return standard;
}

/// Skips stray bytes and fill before the marker, as libjpeg does.
std::uint8_t next_jpeg_marker(ByteReader& reader) {
  for (std::uint8_t before = 0;;) {
    const std::uint8_t byte = reader.u8();
    if (before == kMarkerPrefix && byte != kMarkerPrefix && byte != 0) return byte;
    before = byte;
  }
}

}  // namespace

JpegStructure analyse_jpeg(ByteView file) {
  ByteReader reader(file, Endian::kBig);
  if (reader.u8() != kMarkerPrefix || reader.u8() != kMarkerSoi) throw FormatError("it does not begin with FF D8");
  JpegStructure jpeg;
  jpeg.style.huffman = Huffman::kStandard;
  jpeg.segments.push_back({kMarkerSoi, 0, 2});
  std::optional<int> orientation;
  for (std::uint8_t marker = 0; marker != kMarkerSos;) {
    marker = next_jpeg_marker(reader);
    const std::size_t offset = reader.position() - 2;
    if (marker == kMarkerTem || (marker >= kMarkerRst0 && marker <= kMarkerEoi)) {
      throw FormatError(fmt::format("marker FF {:02X} at offset {} comes before any pixels", marker, offset));
    }
    const std::size_t length = reader.u16();
    if (length < 2) throw FormatError(fmt::format("the segment at offset {} has a length of {}", offset, length));
    const ByteView body = reader.take(length - 2);
    if (jpeg.segments.size() == kMostJpegSegments) throw FormatError("its headers do not end");
    jpeg.segments.push_back({marker, offset, length + 2});

    if (is_frame_marker(marker)) read_jpeg_frame({body, Endian::kBig}, marker, jpeg);
    if (marker == kMarkerDht && !holds_only_standard_tables({body, Endian::kBig}))
      jpeg.style.huffman = Huffman::kFitted;
    if (marker == kMarkerDri) jpeg.restart_interval = ByteReader(body, Endian::kBig).u16();
    if (marker == kMarkerApp1 && !orientation) orientation = exif_orientation(body);
  }
  if (jpeg.components == 0) throw FormatError("it has no frame header");
  jpeg.exif_orientation = orientation.value_or(1);
  return jpeg;
}

}  // namespace panelc::image
