#include "formats/image/decode.h"
#include "formats/image/jpeg.h"
#include "tests/support/pictures.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

struct BmpParts {
  int header_size = 40;
  Size size{3, 2};
  int depth = 24;
  int compression = 0;
  std::string_view masks;
  std::string_view palette;
  std::string_view pixels;
};

Bytes make_bmp(const BmpParts& parts) {
  ByteWriter file(Endian::kLittle);
  const std::size_t side = parts.header_size == 12 ? 2 : 4;
  file.text("BM").fill(12).u32(parts.header_size).number(parts.size.width, side).number(parts.size.height, side);
  file.u16(1).u16(parts.depth);
  if (parts.header_size >= 40) file.u32(parts.compression).fill(20).bytes(hex(parts.masks));
  while (file.size() < 14U + parts.header_size) file.u8(0);
  file.bytes(hex(parts.palette));
  file.patch(10, file.size(), 4);
  return file.bytes(hex(parts.pixels)).finish();
}

constexpr std::string_view kBmpPalette = "0000FF00 00FF0000 FF000000 FFFFFF00";
constexpr std::string_view kBmpRows24 = "FFFFFF 0000FF 0000FF 000000  0000FF 00FF00 FF0000 000000";

/// All of them show red, green and blue over white, red and red.
std::vector<BmpParts> bmp_variants() {
  return {
      {.pixels = kBmpRows24},
      {.palette = "00000000 00000000", .pixels = kBmpRows24},
      {.header_size = 12, .pixels = kBmpRows24},
      {.header_size = 16, .pixels = kBmpRows24},
      {.header_size = 64, .pixels = kBmpRows24},
      {.header_size = 108, .pixels = kBmpRows24},
      {.header_size = 124, .masks = "0000FF00 00FF0000 FF000000 000000FF", .pixels = kBmpRows24},
      {.size = {3, -2}, .pixels = "0000FF 00FF00 FF0000 000000  FFFFFF 0000FF 0000FF"},
      {.depth = 32, .pixels = "FFFFFF00 0000FF00 0000FF00  0000FF00 00FF0000 FF000000"},
      {124,
       {3, 2},
       32,
       3,
       "000000FF 0000FF00 00FF0000 FF000000",
       "",
       "00FFFFFF 000000FF 000000FF 000000FF 0000FF00 00FF0000"},
      {40, {3, 2}, 32, 3, "0000F03F 00FC0F00 FF030000", "", "FFFFFF3F 0000F03F 0000F03F 0000F03F 00FC0F00 FF030000"},
      {.depth = 16, .pixels = "FF7F 007C 007C 0000  007C E003 1F00 0000"},
      {40, {3, 2}, 16, 3, "00F80000 E0070000 1F000000", "", "FFFF 00F8 00F8 0000  00F8 E007 1F00 0000"},
      {56, {3, 2}, 16, 3, "00F80000 E0070000 1F000000 00000000", "", "FFFF 00F8 00F8 0000  00F8 E007 1F00 0000"},
      {.depth = 8, .palette = kBmpPalette, .pixels = "03 00 00 00  00 01 02 00"},
      {.header_size = 12, .depth = 8, .palette = "0000FF 00FF00 FF0000 FFFFFF", .pixels = "03 00 00 00  00 01 02 00"},
      {.header_size = 124, .depth = 4, .palette = kBmpPalette, .pixels = "30 00 00 00  01 20 00 00"},
      {.depth = 2, .palette = kBmpPalette, .pixels = "C0 00 00 00  18 00 00 00"},
      {.depth = 8, .compression = 1, .palette = kBmpPalette, .pixels = "0103 0200 0000  0003 00010200 0001"},
      {.depth = 8, .compression = 1, .palette = kBmpPalette, .pixels = "0103 0002 0001  0101 0102 0001"},
      {.depth = 4, .compression = 2, .palette = kBmpPalette, .pixels = "0230 0100 0000  0003 0120 0001"},
  };
}

/// Codes each index by itself, at the width that a decoder's growing table demands, and never clears the table.
Bytes gif_codes(std::string_view indices) {
  ByteWriter packed(Endian::kLittle);
  std::uint32_t bits = 0;
  int held = 0;
  int width = 3;
  const auto put = [&](unsigned code) {
    bits |= code << held;
    for (held += width; held >= 8; held -= 8, bits >>= 8) packed.u8(bits);
  };
  put(4);
  int table_size = 5;
  for (const char index : indices) {
    put(index - '0');
    if (++table_size == 1 << width && width < 12) ++width;
  }
  put(5);
  return packed.u8(bits).finish();
}

struct GifPart {
  Rect area;
  std::string indices;  ///< 0 red, 1 green, 2 blue, 3 transparent.
  int disposal = 0;
  bool interlaced = false;
};

Bytes make_gif(Size size, const std::vector<GifPart>& frames) {
  ByteWriter file(Endian::kLittle);
  file.text("GIF89a").u16(size.width).u16(size.height).bytes(hex("81 01 00  FF0000 00FF00 0000FF FFFFFF"));
  file.bytes(hex("21 FE 02 68 69 00"));
  for (const GifPart& frame : frames) {
    file.bytes(hex("21 F9 04")).u8(frame.disposal << 2 | 1).u16(7).u8(3).u8(0).u8(0x2C);
    file.u16(frame.area.x).u16(frame.area.y).u16(frame.area.width).u16(frame.area.height);
    file.u8(frame.interlaced ? 0x40 : 0).u8(2);
    const Bytes codes = gif_codes(frame.indices);
    for (ByteReader reader(codes, Endian::kLittle); !reader.at_end();) {
      const ByteView block = reader.take(std::min<std::size_t>(255, reader.remaining()));
      file.u8(block.size()).bytes(block);
    }
    file.u8(0);
  }
  return file.u8(0x3B).finish();
}

std::string frames_failure(ByteView file) {
  return failure_of([&] { image::decode_frames(file); });
}

}  // namespace

TEST_CASE("every kind of BMP gives the same picture") {
  for (const BmpParts& parts : bmp_variants()) {
    CAPTURE(parts.header_size, parts.depth, parts.compression, parts.pixels);
    CHECK(image::decode(make_bmp(parts)) == picture_of(3, {kRed, kGreen, kBlue, kWhite, kRed, kRed}));
    CHECK(image::probe(make_bmp(parts)).size == Size{3, 2});
  }
  CHECK(image::decode(make_bmp({.size = {3, 1}, .depth = 1, .palette = "0000FF00 00FF0000", .pixels = "40"})) ==
        picture_of(3, {kRed, kGreen, kRed}));
}

TEST_CASE("a BMP keeps alpha that is not all zero") {
  CHECK(image::decode(make_bmp({.size = {2, 1}, .depth = 32, .pixels = "0000FF80 00FF0000"})) ==
        picture_of(2, {{255, 0, 0, 128}, {0, 255, 0, 0}}));
  CHECK(image::decode(make_bmp({108, {2, 1}, 16, 3, "000F0000 F0000000 0F000000 00F00000", "", "008F F0F0"})) ==
        picture_of(2, {{255, 0, 0, 0x88}, kGreen}));
  CHECK(image::decode(make_bmp({108, {2, 1}, 16, 3, "007C0000 E0030000 1F000000 00800000", "", "007C E083"})) ==
        picture_of(2, {{255, 0, 0, 0}, kGreen}));
}

TEST_CASE("a damaged BMP is an error") {
  for (const BmpParts& parts : bmp_variants()) {
    const Bytes file = make_bmp(parts);
    constexpr std::size_t kMostPadding = 3;
    for (std::size_t size = 0; size + kMostPadding < file.size(); ++size) {
      CHECK_CONTAINS(frames_failure(ByteView(file).first(size)), "[damaged-file]");
    }
  }
  const auto failure = [](const BmpParts& parts) { return frames_failure(make_bmp(parts)); };
  CHECK_CONTAINS(failure({.depth = 8, .palette = kBmpPalette, .pixels = "04000000 00000000"}), "palette has only 4");
  CHECK_CONTAINS(failure({.depth = 8, .compression = 1, .palette = kBmpPalette, .pixels = "0901 0001"}), "leaves");
  CHECK_CONTAINS(failure({.depth = 8, .compression = 1, .palette = kBmpPalette, .pixels = "0002 0009"}), "leaves");
  CHECK_CONTAINS(failure({.depth = 16, .compression = 3, .masks = "05000000 F0000000 000F0000"}), "has a gap");
  CHECK_CONTAINS(failure({.compression = 4}), "24 bits a pixel with compression 4");
  CHECK_CONTAINS(failure({.size = {0, 2}}), "0x2");
  CHECK_CONTAINS(failure({.size = {3, INT32_MIN}}), "[limit]");
  CHECK_CONTAINS(failure({.size = {8000, 8000}, .pixels = kBmpRows24}), "cut short");
}

TEST_CASE("GIF frames are composed by their disposal methods") {
  const auto last_frame = [](int disposal) {
    const Bytes file = make_gif({4, 1}, {{{0, 0, 3, 1}, "000"}, {{1, 0, 2, 1}, "13", disposal}, {{0, 0, 1, 1}, "2"}});
    const std::vector<Image> frames = image::decode_frames(file);
    REQUIRE(frames.size() == 3);
    CHECK(image::probe(file).frames == 3);
    CHECK(image::probe(file).delays_ms == std::vector{70, 70, 70});
    CHECK(image::decode(file) == picture_of(4, {kRed, kRed, kRed, kClear}));
    CHECK(frames[1] == picture_of(4, {kRed, kGreen, kRed, kClear}));
    return frames[2];
  };
  CHECK(last_frame(0) == picture_of(4, {kBlue, kGreen, kRed, kClear}));
  CHECK(last_frame(1) == picture_of(4, {kBlue, kGreen, kRed, kClear}));
  CHECK(last_frame(2) == picture_of(4, {kBlue, kClear, kClear, kClear}));
  CHECK(last_frame(3) == picture_of(4, {kBlue, kRed, kRed, kClear}));
}

TEST_CASE("GIF strings, interlacing, local palettes and full tables decode") {
  // The codes are clear, 0, 6 (not yet in the table), 1, 7 and end.
  const Bytes strings =
      hex("474946383761 0700 0100 00 00 00  2C 0000 0000 0700 0100 80 0000FF FFFFFF 02 03 847305 00 3B");
  CHECK(image::decode(strings) == picture_of(7, {kBlue, kBlue, kBlue, kWhite, kBlue, kBlue, kWhite}));
  CHECK(image::decode(make_gif({1, 5}, {{{0, 0, 1, 5}, "01230", 0, true}})) ==
        picture_of(1, {kRed, kClear, kBlue, kRed, kGreen}));
  CHECK(image::decode(make_gif({100, 100}, {{{0, 0, 100, 100}, std::string(10000, '1')}})) ==
        Image({100, 100}, kGreen));
}

TEST_CASE("a GIF frame that overhangs the picture is clipped, and so is what it erases") {
  const std::vector<Image> frames =
      image::decode_frames(make_gif({2, 2}, {{{1, 1, 2, 2}, "1000", 2}, {{5, 5, 1, 1}, "0"}}));
  CHECK(frames == std::vector{picture_of(2, {kClear, kClear, kClear, kGreen}), Image({2, 2}, kClear)});
}

TEST_CASE("a damaged or oversized GIF is an error") {
  const Bytes file = make_gif({2, 2}, {{{0, 0, 2, 2}, "0120"}, {{1, 1, 1, 1}, "1"}});
  for (std::size_t size = 0; size < file.size(); ++size) {
    CHECK_CONTAINS(frames_failure(ByteView(file).first(size)), "[damaged-file]");
  }
  CHECK_CONTAINS(frames_failure(make_gif({2, 2}, {{{0, 0, 2, 2}, "012"}})), "ends before its last pixel");
  CHECK_CONTAINS(frames_failure(make_gif({2, 2}, {{{0, 0, 2, 2}, "0712"}})), "corrupt");
  CHECK_CONTAINS(frames_failure(make_gif({2, 2}, {{{0, 0, 65535, 65535}, "0"}})), "[limit]");
  CHECK_CONTAINS(frames_failure(make_gif({2, 2}, {})), "no frames");
  const GifPart dot{{0, 0, 1, 1}, "0"};
  CHECK_CONTAINS(frames_failure(make_gif({65535, 65535}, {dot})), "[limit]");
  CHECK_CONTAINS(frames_failure(make_gif({4000, 4000}, std::vector(5, dot))), "more than 4 frames");
  CHECK_CONTAINS(frames_failure(make_gif({1, 1}, std::vector(image::kMaxFrames + 1, dot))), "more than 10000 frames");
}

TEST_CASE("a picture with random damage is refused, or has the size its header gives") {
  std::vector<Bytes> files{make_gif({4, 3}, {{{0, 0, 4, 3}, "012301230123", 3, true}, {{1, 1, 2, 1}, "13", 2}}),
                           image::encode_jpeg(interface_art({20, 12}, 1), {image::Chroma::k420}, 50)};
  for (const BmpParts& parts : bmp_variants()) files.push_back(make_bmp(parts));
  Dice dice(1);
  for (const Bytes& whole : files) {
    for (int round = 0; round < 200; ++round) {
      Bytes file = whole;
      file[dice.roll(static_cast<int>(file.size()))] = dice.byte();
      Size size;
      if (failure_of([&] { size = image::decode_frames(file).back().size(); }).empty()) {
        CHECK(image::probe(file).size == size);
      }
    }
  }
}

}  // namespace panelc::test
