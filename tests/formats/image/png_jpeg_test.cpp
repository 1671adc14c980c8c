#include <libdeflate.h>
#include <png.h>

#include "formats/image/codecs.h"
#include "formats/image/jpeg.h"
#include "formats/image/libjpeg.h"
#include "formats/image/pixels.h"
#include "formats/image/png.h"
#include "tests/support/pictures.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

struct PngKind {
  int color_type = PNG_COLOR_TYPE_RGB;
  int depth = 8;
  bool interlaced = false;
  bool transparency = false;
  Size size{21, 19};
};

struct MadePng {
  Bytes file;
  Image pixels;
};

/// Random samples, written by libpng with a gamma chunk, a random filter for each row and many small IDAT chunks.
MadePng make_png(const PngKind& kind) {
  Dice dice(kind.color_type * 100 + kind.depth + kind.size.width);
  MadePng made{{}, Image(kind.size)};
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto write = [](png_structp p, png_bytep bytes, std::size_t count) {
    append(*static_cast<Bytes*>(png_get_io_ptr(p)), {bytes, count});
  };
  png_set_write_fn(png, &made.file, write, [](png_structp) {});
  png_set_compression_buffer_size(png, 100);
  png_set_IHDR(png, info, kind.size.width, kind.size.height, kind.depth, kind.color_type, kind.interlaced ? 1 : 0, 0,
               0);
  png_set_gAMA(png, info, 1 / 2.2);

  const bool indexed = kind.color_type == PNG_COLOR_TYPE_PALETTE;
  const int top = (1 << kind.depth) - 1;
  std::vector<png_color> palette;
  for (int i = 0; indexed && i <= top; ++i) palette.push_back({dice.byte(), dice.byte(), dice.byte()});
  if (indexed) png_set_PLTE(png, info, palette.data(), top + 1);
  const png_byte first_alpha = 77;
  const png_color_16 key{0, 1, 1, 1, 1};
  if (kind.transparency) png_set_tRNS(png, info, &first_alpha, indexed ? 1 : 0, indexed ? nullptr : &key);
  png_write_info(png, info);
  png_set_packing(png);

  const int channels = png_get_channels(png, info);
  const auto level = [&](int sample) { return static_cast<std::uint8_t>((sample * 255 + top / 2) / top); };
  ByteWriter samples(Endian::kBig);
  for (Color& pixel : made.pixels.pixels()) {
    const bool keyed = dice.roll(8) == 0;
    std::vector<int> s;
    for (int i = 0; i < channels; ++i)
      samples.number(s.emplace_back(keyed ? 1 : dice.roll(top + 1)), kind.depth / 16 + 1);
    pixel = channels < 3 ? Color{level(s[0]), level(s[0]), level(s[0])} : Color{level(s[0]), level(s[1]), level(s[2])};
    if (channels % 2 == 0) pixel.a = level(s.back());
    if (kind.transparency && std::ranges::count(s, 1) == channels) pixel.a = 0;
    if (indexed) pixel = {palette[s[0]].red, palette[s[0]].green, palette[s[0]].blue};
    if (indexed && kind.transparency && s[0] == 0) pixel.a = first_alpha;
  }
  const std::size_t stride = samples.size() / kind.size.height;
  png_set_filter(png, 0, PNG_ALL_FILTERS);
  for (int pass = png_set_interlace_handling(png); pass > 0; --pass) {
    for (int y = 0; y < kind.size.height; ++y) {
      png_write_row(png, &samples.view()[y * stride]);
      png_set_filter(png, 0, PNG_FILTER_NONE << dice.roll(5));
    }
  }
  png_write_end(png, nullptr);
  png_destroy_write_struct(&png, &info);
  return made;
}

/// One-bit or 8-bit rows in a stored deflate block, with every checksum right.
Bytes png_by_hand(std::string_view header, ByteView rows, std::string_view palette = {},
                  std::uint32_t adler_error = 0) {
  ByteWriter file(Endian::kBig);
  const auto chunk = [&](std::string_view type, ByteView body) {
    file.u32(body.size()).text(type).bytes(body);
    file.u32(libdeflate_crc32(0, file.view().last(4 + body.size()).data(), 4 + body.size()));
  };
  file.bytes(hex("89 50 4E 47 0D 0A 1A 0A"));
  chunk("IHDR", hex(header));
  if (!palette.empty()) chunk("PLTE", hex(palette));
  ByteWriter data(Endian::kBig);
  data.bytes(hex("78 01 01")).u8(rows.size()).u8(0).u8(~rows.size()).u8(255).bytes(rows);
  chunk("IDAT", data.u32(libdeflate_adler32(1, rows.data(), rows.size()) + adler_error).view());
  chunk("IEND", {});
  return file.finish();
}

/// `tune` changes libjpeg's defaults. The samples are taken from the first channels of each pixel.
Bytes make_jpeg(const Image& picture, J_COLOR_SPACE input, const std::function<void(jpeg_compress_struct&)>& tune) {
  image::JpegHandle<jpeg_compress_struct> jpeg;
  Bytes file(1 << 20);
  unsigned char* to = file.data();
  unsigned long size = file.size();
  jpeg.errors.guard([&] {
    jpeg_create_compress(&jpeg.codec);
    jpeg_mem_dest(&jpeg.codec, &to, &size);
    jpeg.codec.image_width = picture.width();
    jpeg.codec.image_height = picture.height();
    jpeg.codec.input_components = 4;
    jpeg.codec.in_color_space = input;
    jpeg_set_defaults(&jpeg.codec);
    jpeg_set_quality(&jpeg.codec, 100, TRUE);
    tune(jpeg.codec);
    jpeg_start_compress(&jpeg.codec, TRUE);
    for (int y = 0; y < picture.height(); ++y) {
      auto* row = reinterpret_cast<JSAMPROW>(const_cast<Color*>(picture.row(y).data()));
      jpeg_write_scanlines(&jpeg.codec, &row, 1);
    }
    jpeg_finish_compress(&jpeg.codec);
  });
  file.resize(size);
  return file;
}

Bytes with_orientation(Bytes jpeg, int orientation, Endian endian) {
  ByteWriter exif(endian);
  exif.bytes(hex("FF E1 00 2E")).text("Exif").fill(2).text(endian == Endian::kBig ? "MM" : "II").u16(42).u32(8).u16(2);
  exif.u16(0x0100).u16(4).u32(1).u32(24);
  exif.u16(0x0112).u16(3).u32(1).u16(orientation).fill(6);
  jpeg.insert(jpeg.begin() + 2, exif.view().begin(), exif.view().end());
  return jpeg;
}

std::string decode_failure(ByteView file) {
  return failure_of([&] { image::decode(file); });
}

}  // namespace

TEST_CASE("PNG of every colour type and depth gives its samples, whatever its gamma") {
  const std::vector<std::pair<int, std::vector<int>>> depths{{PNG_COLOR_TYPE_GRAY, {1, 2, 4, 8, 16}},
                                                             {PNG_COLOR_TYPE_PALETTE, {1, 2, 4, 8}},
                                                             {PNG_COLOR_TYPE_RGB, {8, 16}},
                                                             {PNG_COLOR_TYPE_GRAY_ALPHA, {8, 16}},
                                                             {PNG_COLOR_TYPE_RGB_ALPHA, {8, 16}}};
  for (const auto& type : depths) {
    for (const int depth : type.second) {
      for (int variant = 0; variant < ((type.first & PNG_COLOR_MASK_ALPHA) != 0 ? 2 : 4); ++variant) {
        CAPTURE(type.first, depth, variant);
        const MadePng made = make_png({type.first, depth, variant % 2 == 1, variant >= 2});
        CHECK(largest_difference(image::decode(made.file), made.pixels) == 0);
        CHECK(largest_difference(image::decode_png_with_libpng(made.file), made.pixels) == 0);
        CHECK(image::probe(made.file).size == made.pixels.size());
      }
    }
  }
}

TEST_CASE("the fast PNG path is right at every width") {
  for (int width = 2; width < 36; ++width) {
    for (const int type : {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGBA}) {
      const MadePng made = make_png({.color_type = type, .size = {width, 40}});
      CAPTURE(width, type);
      CHECK(largest_difference(image::decode(made.file), made.pixels) == 0);
    }
  }
}

TEST_CASE("a PNG that we write reads back through libpng") {
  for (const bool translucent : {false, true}) {
    Image picture = noise({37, 20}, 1, translucent);
    image::fill(picture, {0, 4, 37, 5}, kRed);
    const Bytes file = image::encode_png(picture);
    CHECK(file[25] == (translucent ? PNG_COLOR_TYPE_RGB_ALPHA : PNG_COLOR_TYPE_RGB));
    CHECK(largest_difference(image::decode_png_with_libpng(file), picture) == 0);
  }
}

TEST_CASE("any damage to a PNG is an error") {
  const Bytes file = make_png({.transparency = true, .size = {6, 5}}).file;
  for (std::size_t i = 0; i < file.size(); ++i) {
    CAPTURE(i);
    Bytes flipped = file;
    flipped[i] ^= 0x10;
    CHECK_CONTAINS(decode_failure(flipped), "[damaged-file]");
    CHECK_CONTAINS(decode_failure(ByteView(file).first(i)), "[damaged-file]");
  }
}

TEST_CASE("a PNG whose CRCs are right can still be wrong") {
  constexpr std::string_view kGrey = "00000001 00000002 08 00 000000";
  CHECK(image::decode(png_by_hand(kGrey, hex("00 FF 02 01"))) == picture_of(1, {kWhite, kBlack}));
  CHECK_CONTAINS(decode_failure(png_by_hand(kGrey, hex("00 FF"))), "Not enough image data");
  CHECK_CONTAINS(decode_failure(png_by_hand(kGrey, hex("00 FF 05 01"))), "filter");
  CHECK_CONTAINS(decode_failure(png_by_hand(kGrey, hex("00 FF 02 01"), {}, 1)), "incorrect data check");
  CHECK_CONTAINS(decode_failure(png_by_hand("00000001 00000001 08 03 000000", hex("00 01"), "FF0000")),
                 "colour 1, but the palette has only 1");
  CHECK_CONTAINS(decode_failure(png_by_hand("00000001 00000001 01 03 000000", hex("00 80"), "FF0000")),
                 "colour 1, but the palette has only 1");
  CHECK_CONTAINS(decode_failure(png_by_hand("00001F40 00001F40 08 06 000000", hex("00"))), "too little data");
  CHECK_CONTAINS(decode_failure(png_by_hand("00004001 00000001 08 06 000000", hex("00"))), "16385x1");
  CHECK_CONTAINS(decode_failure(png_by_hand("FFFFFFFF FFFFFFFF 08 06 000000", hex("00"))), "[limit]");
  CHECK_CONTAINS(decode_failure(png_by_hand("00001F41 00001F40 08 06 000000", hex("00"))), "64 million pixels [limit]");
}

TEST_CASE("progressive, arithmetic and restarted JPEGs give the pixels of a baseline one") {
  const Image art = interface_art({45, 37}, 1);
  const Image baseline = image::decode(make_jpeg(art, JCS_EXT_RGBX, [](auto&) {}));
  CHECK(image::psnr(baseline, art) > 24);
  const Bytes progressive = make_jpeg(art, JCS_EXT_RGBX, [](auto& codec) { jpeg_simple_progression(&codec); });
  CHECK(image::analyse_jpeg(progressive).progressive);
  CHECK_FALSE(image::analyse_jpeg(progressive).baseline);
  CHECK(largest_difference(image::decode(progressive), baseline) == 0);
  const Bytes arithmetic = make_jpeg(art, JCS_EXT_RGBX, [](auto& codec) { codec.arith_code = TRUE; });
  CHECK(largest_difference(image::decode(arithmetic), baseline) == 0);
  const Bytes restarted = make_jpeg(art, JCS_EXT_RGBX, [](auto& codec) { codec.restart_interval = 2; });
  CHECK(image::analyse_jpeg(restarted).restart_interval == 2);
  CHECK(largest_difference(image::decode(restarted), baseline) == 0);
}

TEST_CASE("grey, CMYK and YCCK JPEGs become RGB") {
  const Image grey({9, 9}, {90, 90, 90});
  const auto stored_as = [](J_COLOR_SPACE space) { return [=](auto& codec) { jpeg_set_colorspace(&codec, space); }; };
  CHECK(image::decode(make_jpeg(grey, JCS_EXT_RGBX, stored_as(JCS_GRAYSCALE))) == grey);

  const Image orange({9, 9}, {204, 102, 0});
  const Image adobe_inks({9, 9}, {255, 128, 0, 204});
  CHECK(largest_difference(image::decode(make_jpeg(adobe_inks, JCS_CMYK, stored_as(JCS_CMYK))), orange) == 0);
  CHECK(largest_difference(image::decode(make_jpeg(adobe_inks, JCS_CMYK, stored_as(JCS_YCCK))), orange) <= 1);
  const Bytes unmarked =
      make_jpeg(Image({9, 9}, {0, 127, 255, 51}), JCS_CMYK, [](auto& codec) { codec.write_Adobe_marker = FALSE; });
  CHECK(largest_difference(image::decode(unmarked), orange) == 0);
}

TEST_CASE("all eight Exif orientations come out upright") {
  // Stored as three blocks over three; each string is the upright picture, row by row.
  const std::vector<std::string_view> upright{"012345", "210543", "543210", "345012",
                                              "031425", "304152", "524130", "251403"};
  const auto blocks = [](std::string_view order, int across) {
    Image picture({8 * across, 48 / across});
    for (int i = 0; i < 6; ++i) {
      const auto level = static_cast<std::uint8_t>(40 * (order[i] - '0'));
      image::fill(picture, {i % across * 8, i / across * 8, 8, 8}, {level, level, level});
    }
    return picture;
  };
  const Image stored = blocks(upright[0], 3);
  for (int orientation = 1; orientation <= 8; ++orientation) {
    for (const Endian endian : {Endian::kBig, Endian::kLittle}) {
      CAPTURE(orientation);
      const Bytes file = with_orientation(image::encode_jpeg(stored, {}, 100), orientation, endian);
      const Image expected = blocks(upright[orientation - 1], orientation <= 4 ? 3 : 2);
      CHECK(image::probe(file).size == expected.size());
      CHECK(largest_difference(image::decode(file), expected) == 0);
      CHECK(largest_difference(image::decode_jpeg_as_stored(file), stored) == 0);
    }
  }
  Bytes damaged_exif = with_orientation(image::encode_jpeg(stored, {}, 100), 6, Endian::kBig);
  damaged_exif[16] = 0x7F;
  CHECK(largest_difference(image::decode(damaged_exif), stored) == 0);
}

TEST_CASE("a damaged JPEG is an error, and not a grey picture") {
  const Image art = interface_art({32, 24}, 2);
  const Bytes baseline = image::encode_jpeg(art, {}, 80);
  for (const Bytes& file : {baseline, make_jpeg(art, JCS_EXT_RGBX, [](auto& c) { jpeg_simple_progression(&c); })}) {
    for (std::size_t size = 0; size < file.size(); ++size) {
      CHECK_CONTAINS(decode_failure(ByteView(file).first(size)), "[damaged-file]");
    }
  }
  Bytes holed = baseline;
  holed.erase(holed.end() - 60, holed.end() - 2);
  CHECK_CONTAINS(decode_failure(holed), "premature end of data segment");

  Bytes padded = baseline;
  padded.insert(padded.end() - 2, 40, 0);
  append(padded, as_bytes("a trailer after the end"));
  CHECK(image::decode(padded) == image::decode(baseline));
  padded[baseline.size() + 30] = 0x55;
  CHECK_CONTAINS(decode_failure(padded), "extraneous bytes");

  const auto claiming = [&](std::string_view size) {
    Bytes file = baseline;
    std::ranges::copy(hex(size), &file[image::analyse_jpeg(file).segments[4].offset + 5]);
    return decode_failure(file);
  };
  CHECK_CONTAINS(claiming("1F40 1F40"), "too little data");
  CHECK_CONTAINS(claiming("FFFF FFFF"), "[limit]");
}

TEST_CASE("files that are not pictures we read are named") {
  const std::vector<std::pair<Bytes, std::string>> cases{
      {{}, "the file is empty"},
      {to_bytes("RIFF1234WEBPVP8 "), "WebP"},
      {to_bytes("%PDF-1.7"), "PDF or Illustrator document, which cannot be used as a picture [unsupported-format]"},
      {to_bytes("P6\n1 1\n255\nabc"), "Netpbm"},
      {to_bytes("<!DOCTYPE html><html><svg/>"), "web page"},
      {hex("49 49 2A 00 08 00 00 00"), "TIFF"},
      {hex("4D 4D 00 2A 00 00 00 08"), "TIFF"},
      {hex("00 00 00 18 66 74 79 70 68 65 69 63"), "HEIC"},
      {hex("00 00 00 1C 66 74 79 70 61 76 69 66"), "AVIF"},
      {hex("89 50 4E 47 0A 1A 0A 00"), "line ends"},
      {to_bytes("version https://git-lfs.github.com/spec/v1\noid sha256:00\n"), "git lfs pull"},
      {to_bytes("x"), "not a PNG, JPEG, WebP, BMP, GIF or SVG"}};
  for (const auto& one : cases) {
    CHECK_CONTAINS(decode_failure(one.first), one.second);
    CHECK_CONTAINS(failure_of([&] { image::probe(one.first); }), one.second);
  }
}

}  // namespace panelc::test
