#include "formats/image/pixels.h"

#include "formats/image/decode.h"
#include "formats/image/jpeg.h"
#include "formats/image/kernels.h"
#include "tests/support/pictures.h"
#include "tests/support/test.h"

namespace panelc::test {

using image::ChannelOrder;
using image::Dither;

TEST_CASE("over() blends straight alpha") {
  CHECK(image::over(kBlack, kWhite, 128) == Color{128, 128, 128});
  CHECK(image::over(kBlue, {255, 0, 0, 51}) == Color{51, 0, 204});
  CHECK(image::over(kClear, {10, 20, 30, 40}) == Color{10, 20, 30, 40});
  CHECK(image::over({0, 0, 255, 128}, {255, 0, 0, 128}) == Color{170, 0, 85, 192});
  CHECK(image::over({1, 2, 3, 4}, kRed, 0) == Color{1, 2, 3, 4});
}

TEST_CASE("drawing is clipped, and cropping is padded") {
  Image canvas({3, 2}, kBlack);
  image::fill(canvas, {-5, 1, 6, 9}, kRed);
  image::draw(canvas, {2, -1}, picture_of(2, {kWhite, kWhite, kGreen, kWhite}));
  image::draw(canvas, {1, 1}, Mask({5, 5}, 51), kBlue);
  image::draw(canvas, {9, 9}, canvas);
  CHECK(canvas == picture_of(3, {kBlack, kBlack, kGreen, kRed, {0, 0, 51}, {0, 0, 51}}));
  const Image part = image::crop(canvas, {-1, 1, 2, 2});
  CHECK(part == picture_of(2, {kClear, kRed, kClear, kClear}));
  CHECK(image::ink_bounds(part) == Rect{1, 0, 1, 1});
  CHECK(image::ink_bounds(Image({4, 4}, kClear)).empty());
  CHECK(image::is_opaque(canvas));
  CHECK_FALSE(image::is_opaque(part));
}

TEST_CASE("rotation is clockwise") {
  const Image row = picture_of(2, {kRed, kGreen});
  CHECK(image::rotate_clockwise(row, 1) == picture_of(1, {kRed, kGreen}));
  CHECK(image::rotate_clockwise(row, 2) == picture_of(2, {kGreen, kRed}));
  CHECK(image::rotate_clockwise(row, -1) == picture_of(1, {kGreen, kRed}));
  const Image tall = noise({7, 600}, 1);
  CHECK(image::rotate_clockwise(tall, 1).at(599, 0) == tall.at(0, 0));
  CHECK(image::rotate_clockwise(image::rotate_clockwise(tall, 3), 1) == tall);
}

TEST_CASE("resizing keeps flat colour, averages detail and hides what is clear") {
  for (const Size size : {Size{1, 1}, Size{7, 50}, Size{90, 3}}) {
    for (const Color color : {kWhite, Color{1, 128, 254}, Color{200, 100, 3, 9}}) {
      CHECK(image::resize(Image({31, 17}, color), size) == Image(size, color));
    }
  }
  Image stripes({300, 30}, kBlack);
  for (int x = 0; x < 300; x += 2) image::fill(stripes, {x, 0, 1, 30}, kWhite);
  CHECK(largest_difference(image::crop(image::resize(stripes, {23, 3}), {2, 0, 19, 3}),
                           Image({19, 3}, {128, 128, 128})) <= 1);

  Image badge({40, 40}, {0, 255, 0, 0});
  image::fill(badge, {10, 10, 20, 20}, kRed);
  const Image small = image::resize(badge, {13, 13});
  for (const Color pixel : small.pixels()) CHECK((pixel == kClear || pixel == Color{255, 0, 0, pixel.a}));
  CHECK(small == image::rotate_clockwise(small, 2));
  CHECK(small.at(6, 6) == kRed);
}

TEST_CASE("16-bit pixels truncate, in either order") {
  const Image picture = picture_of(2, {{255, 7, 15}, {0, 255, 0}});
  CHECK(image::pack_565(picture, ChannelOrder::kRgb) == hex("21 F8 E0 07"));
  CHECK(image::pack_565(picture, ChannelOrder::kBgr) == hex("3F 08 E0 07"));
  CHECK(image::unpack_565(hex("1F 00 E0 07"), {2, 1}, ChannelOrder::kBgr) == picture_of(2, {kRed, kGreen}));
  CHECK_CONTAINS(failure_of([] { image::unpack_565(hex("00"), {2, 1}, ChannelOrder::kRgb); }), "take 4 bytes");
}

TEST_CASE("diffusion carries what a pixel loses to its neighbours") {
  // Red 6 is level 0 with an error of 6; the next pixels see 6 + 42/16 = 8, still level 0, and 6 + 56/16 = 9, level 1.
  CHECK(image::pack_565(Image({3, 1}, {6, 0, 0}), ChannelOrder::kBgr, Dither::kDiffusion) == hex("0000 0000 0100"));
}

TEST_CASE("diffusion gives the bytes of TOPWAY's editor") {
  REQUIRE_CORPUS();
  const auto art = read_tree(shared_path("corpus/topway/g2-monitor-art"));
  const auto built = read_tree(shared_path("corpus/topway/g2-monitor/THMT"));
  REQUIRE(art.size() == 8);
  for (const auto& file : art) {
    CAPTURE(file.first);
    const bool same = image::pack_565(image::decode(file.second), ChannelOrder::kBgr, Dither::kDiffusion) ==
                      built.at(file.first.substr(0, 6) + ".bin");
    CHECK(same);
  }
}

TEST_CASE("dark pixels become set bits") {
  const Image picture =
      picture_of(9, {kBlack, kWhite, kClear, {127, 127, 127}, {128, 128, 128}, kGreen, kRed, kWhite, kBlue});
  const Mask ink = image::dark_pixels(picture, 128, Dither::kNone);
  CHECK(image::pack_bits(ink) == hex("92 80"));
  CHECK(image::unpack_bits(hex("92 80"), {9, 1}) == ink);
  CHECK_CONTAINS(failure_of([] { image::unpack_bits(hex("92"), {9, 1}); }), "cut short");

  const Mask quarter = image::dark_pixels(Image({100, 100}, {191, 191, 191}), 128, Dither::kDiffusion);
  CHECK(std::abs(std::ranges::count(quarter.pixels(), 255) - 2500) < 60);
}

TEST_CASE("PSNR is over red, green and blue") {
  CHECK(image::psnr(Image({9, 2}, kRed), Image({9, 2}, {255, 0, 0, 7})) == image::kLosslessPsnr);
  CHECK(image::squared_error(Image({9, 2}, kBlack), Image({9, 2}, {1, 2, 3})) == 18 * 14);
  CHECK(std::abs(image::psnr(Image({9, 2}, kBlack), Image({9, 2}, {1, 1, 1})) - 48.1308) < 0.0001);
}

TEST_CASE("the vector loops give the bytes of the portable ones") {
  const image::Kernels& fast = image::kernels();
  const image::Kernels& portable = image::portable_kernels();
  for (int round = 1; round <= 400; ++round) {
    CAPTURE(round);
    const Size size{round % 100 + 1, 1};
    const Image top = noise(size, round, true);
    Image a = noise(size, round + 1000, round % 3 == 0);
    Image b = a;
    CHECK(fast.squared_error(a.pixels(), top.pixels().data()) ==
          portable.squared_error(a.pixels(), top.pixels().data()));
    for (const ChannelOrder order : {ChannelOrder::kRgb, ChannelOrder::kBgr}) {
      Bytes packed(2 * a.pixels().size());
      portable.pack_565(top.pixels(), order, packed.data());
      CHECK(image::pack_565(top, order) == packed);
    }
    fast.blend(a.pixels(), top.pixels().data());
    portable.blend(b.pixels(), top.pixels().data());
    CHECK(a == b);
    Bytes coverage;
    for (const Color pixel : top.pixels()) coverage.push_back(pixel.a);
    fast.blend_color(a.pixels(), top.at(size.width - 1, 0), coverage.data());
    portable.blend_color(b.pixels(), top.at(size.width - 1, 0), coverage.data());
    CHECK(a == b);

    Image nearly(size, kRed);
    CHECK((fast.is_opaque(nearly.pixels()) && portable.is_opaque(nearly.pixels())));
    nearly.at(round * 7 % size.width, 0).a = 254;
    CHECK_FALSE((fast.is_opaque(nearly.pixels()) || portable.is_opaque(nearly.pixels())));
  }
}

TEST_CASE("vector and portable PNG unfiltering agree") {
  Dice dice(1);
  for (int round = 0; round < 400; ++round) {
    image::PngRows rows{.channels = 1 + round % 4, .width = 1 + dice.roll(40), .count = 1 + dice.roll(30)};
    Bytes stored(rows.stride() * rows.count + 2 * image::PngRows::kPadding);
    // Small differences make the ties that Paeth's rule must break in order.
    for (std::uint8_t& byte : stored) byte = round % 8 < 4 ? dice.byte() : dice.roll(3) - 1;
    for (int y = 0; y < rows.count; ++y) stored[image::PngRows::kPadding + y * rows.stride()] = dice.roll(5);
    const Image above = noise({rows.width, 1}, round);
    rows.stored = &stored[image::PngRows::kPadding];
    rows.above = above.pixels().data();
    const auto unfilter = [&](const image::Kernels& kernels) {
      Image picture({rows.width, rows.count});
      rows.to = picture.pixels().data();
      kernels.unfilter_png(rows);
      return picture;
    };
    CAPTURE(round);
    CHECK(unfilter(image::kernels()) == unfilter(image::portable_kernels()));
  }
}

}  // namespace panelc::test
