#include "formats/image/jpeg_search.h"

#include "formats/image/jpeg_scan.h"
#include "formats/image/pixels.h"
#include "tests/support/pictures.h"
#include "tests/support/plain_jpegs.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

using image::Chroma;
using image::Huffman;
using image::JpegStyle;
using image::Quantisers;

/// Each aim is exactly what some plain quality reaches, which leaves the search no slack.
void check_against_every_quality(const Image& picture, JpegStyle style, std::initializer_list<int> qualities) {
  const std::vector<PlainJpeg> all = every_plain_jpeg(picture, style);
  for (const int quality : qualities) {
    const double aim = all[quality - 1].psnr;
    std::size_t smallest = SIZE_MAX;
    for (const PlainJpeg& plain : all) smallest = plain.psnr >= aim ? std::min(smallest, plain.bytes) : smallest;
    CAPTURE(quality, aim, style.chroma);
    for (const Quantisers quantisers : {Quantisers::kFitted, Quantisers::kLibjpeg}) {
      const Bytes file = image::smallest_jpeg(picture, {&style, 1}, {aim, true, quantisers}).file;
      CHECK(file.size() <= smallest);
      CHECK(image::psnr(picture, image::decode(file)) >= aim);
    }
  }
}

Bytes written_with_steps(const Image& picture, JpegStyle style, const image::JpegSteps& steps, float price) {
  const image::JpegBlocks blocks(picture, style.chroma);
  return image::write_jpeg(blocks, steps, image::choose_levels(blocks, steps, price, image::standard_symbol_bits()),
                           style.huffman);
}

}  // namespace

TEST_CASE("every JPEG that we write has the vendors' segments") {
  const Image art = interface_art({53, 27}, 1);
  for (const JpegStyle style : {kFullFitted, kHalvedStandard, JpegStyle{Chroma::k420, Huffman::kFitted}}) {
    for (const Bytes& file :
         {image::encode_jpeg(art, style, 90), written_with_steps(art, style, image::libjpeg_steps(90), 10)}) {
      const image::JpegStructure jpeg = image::analyse_jpeg(file);
      Bytes markers;
      for (const image::JpegSegment& segment : jpeg.segments) markers.push_back(segment.marker);
      CHECK(to_hex(markers) == "D8 E0 DB DB C0 C4 C4 C4 C4 DA");
      CHECK((jpeg.baseline && jpeg.style == style && jpeg.size == art.size()));
      CHECK(to_hex(ByteView(file).subspan(20, 13)) == "FF DB 00 43 00 03 02 02 03 02 02 03 03");
      CHECK(to_hex(ByteView(file).last(2)) == "FF D9");
      CHECK(image::psnr(art, image::decode(file)) >
            image::psnr(art, image::decode(image::encode_jpeg(art, style, 70))));
      if (style.huffman == Huffman::kStandard) CHECK(jpeg.segments.back().offset + jpeg.segments.back().size == 623);
    }
  }
}

TEST_CASE("our writer gives libjpeg's bytes where the levels are the same") {
  // Flat greys in whole blocks leave no rounding to differ in. Large changes need the longest codes, and make FFs.
  Image greys({64, 48});
  const Image values = noise({8, 6}, 1);
  for (int i = 0; i < 48; ++i) {
    const std::uint8_t value = values.pixels()[i].r;
    image::fill(greys, {i % 8 * 8, i / 8 * 8, 8, 8}, {value, value, value});
  }
  for (const JpegStyle style : {JpegStyle{Chroma::k444, Huffman::kStandard}, kHalvedStandard}) {
    CHECK(to_hex(written_with_steps(greys, style, image::libjpeg_steps(100), 0)) ==
          to_hex(image::encode_jpeg(greys, style, 100)));
  }
}

TEST_CASE("a fitted Huffman code is never longer than 16 bits") {
  image::JpegScan scan;
  for (int symbol = 0; symbol < 26; ++symbol) scan.counts[0][symbol] = scan.counts[1][symbol] = 16U << symbol;
  double room = 0;
  const image::SymbolBits bits = image::fitted_symbol_bits(scan);
  for (int symbol = 0; symbol < image::kJpegSymbols; ++symbol) {
    if (scan.counts[0][symbol] == 0) continue;
    CHECK(bits[0][symbol] < 17);
    room += 1.0 / (1 << static_cast<int>(bits[0][symbol]));
  }
  CHECK(room == 1 - 1.0 / 65536);  // All but the code of ones.
}

TEST_CASE("the search is never beaten by a plain quality") {
  const Image once_a_jpeg = image::decode(image::encode_jpeg(interface_art({64, 48}, 4), kFullFitted, 60));
  const std::vector<Image> pictures{interface_art({61, 45}, 2),      interface_art({20, 20}, 3), once_a_jpeg,
                                    Image({100, 50}, {32, 74, 135}), noise({1, 1}, 1),           noise({9, 17}, 2),
                                    interface_art({400, 270}, 5)};
  for (const Image& picture : pictures) {
    CAPTURE(picture.width());
    for (const JpegStyle style : {kFullFitted, kHalvedStandard}) {
      check_against_every_quality(picture, style, {8, 33, 60, 85, 97, 100});
    }
  }
}

TEST_CASE("the search is never beaten by a plain quality on vendors' art") {
  REQUIRE_CORPUS();
  int count = 0;
  for (const char* folder : {"corpus/dgus2/cr6/art", "corpus/dgus2/klipper/GFX"}) {
    for (const auto& file : read_tree(shared_path(folder))) {
      if (count++ % 6 != 0) continue;
      CAPTURE(file.first);
      check_against_every_quality(image::decode(file.second), kFullFitted, {50, 90, 100});
    }
  }
  CHECK(count > 150);
}

TEST_CASE("fitted steps beat one step for all, and chosen levels beat plain libjpeg") {
  const Image art = image::resize(noise({60, 40}, 1), {200, 130});
  const PlainJpeg plain = every_plain_jpeg(art, kFullFitted)[94];
  const image::FoundJpeg thrifty =
      image::smallest_jpeg(art, {&kFullFitted, 1}, {plain.psnr, true, Quantisers::kLibjpeg});
  CHECK(thrifty.file.size() < plain.bytes);
  const std::size_t tables = image::analyse_jpeg(thrifty.file).segments[4].offset;
  CHECK(to_hex(ByteView(thrifty.file).first(tables)) ==
        to_hex(ByteView(image::encode_jpeg(art, kFullFitted, thrifty.trial.quality)).first(tables)));

  image::JpegSteps flat;
  for (auto& table : flat.tables) table.fill(12);
  const Bytes rounded = written_with_steps(art, kFullFitted, flat, 0);
  const image::FoundJpeg fitted =
      image::smallest_jpeg(art, {&kFullFitted, 1}, {image::psnr(art, image::decode(rounded))});
  CHECK(fitted.trial.quality == 0);
  CHECK(fitted.file.size() < rounded.size() * 97 / 100);
}

TEST_CASE("the search reaches past libjpeg's quality 100") {
  Image grey = interface_art({64, 64}, 1);
  for (Color& pixel : grey.pixels()) pixel.g = pixel.b = pixel.r;
  for (const JpegStyle style : {kFullFitted, kHalvedStandard}) {
    const double finest = image::psnr(grey, image::decode(image::smallest_jpeg(grey, {&style, 1}, {90}).file));
    CHECK(finest > image::psnr(grey, image::decode(image::encode_jpeg(grey, style, 100))));
    CHECK(finest < 90);
  }
}

TEST_CASE("a default aim keeps a small detail sharp, and the flat colour around it true") {
  const Color ground{37, 74, 135};
  const Image detail = interface_art({48, 24}, 1);
  Image page({800, 480}, ground);
  image::draw(page, {96, 96}, detail);
  const Image shown = image::decode(image::smallest_jpeg(page, {&kFullFitted, 1}, {42, false}).file);
  CHECK(image::psnr(detail, image::crop(shown, {96, 96, 48, 24})) > 31);
  CHECK(shown.at(0, 0) == image::decode(image::encode_jpeg(Image({8, 8}, ground), kFullFitted, 100)).at(0, 0));
}

TEST_CASE("a JPEG's bytes do not depend on the processor or the compiler") {
  const Image art = interface_art({75, 50}, 1);
  CHECK(crc16_modbus(image::smallest_jpeg(art, {&kFullFitted, 1}, {40}).file) == 24715);
  CHECK(crc16_modbus(image::jpeg_at_rung(art, kHalvedStandard, Quantisers::kFitted, 150).file) == 62109);
}

}  // namespace panelc::test
