#include "compiler/targets/dgus2/draw/draw.h"

#include "compiler/targets/dgus2/draw/preview.h"
#include "formats/dgus2/dot_font.h"
#include "formats/image/pixels.h"
#include "tests/support/test.h"
#include "tests/targets/dgus2/simulate/bench.h"

namespace panelc::dgus2 {
namespace {

constexpr Address kShownVp{0x5000};
constexpr IconStyle kSolidIcons{kBenchIcons};
constexpr IconStyle kKeyedIcons{kBenchIcons, false};

/// A font 0 in which every character but the space fills its cell, so that text can be measured.
Bytes block_font() {
  Bytes font(kFontZeroBytes, 0xFF);
  for (int width = kFontZeroNarrowest; width <= kFontZeroWidest; ++width) {
    std::fill_n(&font[font_zero_offset(width, ' ')], image::packed_size({width, 2 * width}), 0);
  }
  return font;
}

std::vector<targets::PagePreview> previews_of(const output::Compiled& compiled) {
  std::vector<targets::PagePreview> pages;
  preview(compiled, [&](targets::PagePreview page) { pages.push_back(std::move(page)); });
  return pages;
}

TEST_CASE("numbers are fixed point, and are cut to their digits") {
  CHECK(fixed_point_text(235, 3, 1) == "23.5");
  CHECK(fixed_point_text(-5, 3, 2) == "-0.05");
  CHECK(fixed_point_text(7, 3, 0, true) == "007");
  CHECK(fixed_point_text(12345, 3, 0) == "345");
  CHECK(fixed_point_text(INT64_MIN, 20, 0) == "-9223372036854775808");
  Ram ram;
  ram.write(kShownVp, test::hex("C1 BC 00 00"));
  CHECK(number_text(ram, kShownVp, NumberType::kFloat, 3, 2, false) == "-23.50");
  CHECK(number_text(ram, kShownVp, NumberType::kU16, 5, 0, false) == "49596");
  CHECK(number_text(ram, kShownVp, NumberType::kLowByte, 5, 0, false) == "188");
}

TEST_CASE("icons follow their variables") {
  Bench bench;
  SECTION("a variable icon, within its range only") {
    bench.show(VariableIcon{kShownVp, {30, 40}, -1, 1, ImageId(0), ImageId(2), kSolidIcons});
    CHECK(bench.area_of(kBenchGreen) == Rect{30, 40, 16, 16});
    bench.write(0x5000, "FF FF");
    CHECK(bench.area_of(kBenchRed) == Rect{30, 40, 16, 16});
    bench.write(0x5000, "00 02");
    CHECK(bench.area_of(kBenchBlue).empty());
  }
  SECTION("an animation") {
    bench.show(IconAnimation{kShownVp, {}, false, 0, 1, ImageId(2), ImageId(0), ImageId(1), kSolidIcons, 10});
    CHECK_FALSE(bench.area_of(kBenchBlue).empty());
    bench.write(0x5000, "00 01");
    CHECK_FALSE(bench.area_of(kBenchRed).empty());
    bench.wait(200);
    CHECK_FALSE(bench.area_of(kBenchGreen).empty());
  }
  SECTION("a slider, without its key colour") {
    bench.show(SliderIcon{.vp = kShownVp,
                          .end_value = 10,
                          .start = 100,
                          .end = 200,
                          .image = ImageId(3),
                          .across = 7,
                          .style = kKeyedIcons});
    bench.write(0x5000, "00 03");
    CHECK(bench.area_of(kBenchRed) == Rect{130, 23, 16, 32});
    CHECK(bench.area_of(kWhite).empty());
  }
  SECTION("a needle") {
    bench.show(IconRotation{kShownVp, ImageId(3), {0, 47}, {100, 100}, 0, 2, 0, 360, Part::kWord, kKeyedIcons});
    bench.write(0x5000, "00 01");
    CHECK(bench.area_of(kBenchRed) == Rect{100, 100, 32, 16});
  }
  SECTION("bits") {
    bench.show(BitIcon{.vp = kShownVp,
                       .mask = 0x0B,
                       .off_image = ImageId(0),
                       .on_image = ImageId(1),
                       .pitch = 20,
                       .style = kSolidIcons});
    bench.write(0x5000, "00 0C");
    CHECK(bench.area_of(kBenchRed) == Rect{0, 0, 36, 16});
    CHECK(bench.area_of(kBenchGreen) == Rect{40, 0, 16, 16});
  }
  SECTION("an artistic number") {
    bench.show(
        ArtisticNumber{kShownVp, {200, 0}, ImageId(10), 3, 1, NumberType::kI16, TextAlign::kRight, false, kSolidIcons});
    bench.write(0x5000, "FF E9");
    CHECK(bench.area_of(kWhite) == Rect{200 - (20 + 12 + 21 + 13), 0, 20 + 12 + 21 + 13, 16});
  }
}

TEST_CASE("text takes the cells that its control states") {
  Bench bench;
  bench.more_files["0.hzk"] = block_font();
  SECTION("a number, which the host can move and hide through its SP") {
    bench.show(DataVariable{.vp = kShownVp,
                            .at = {10, 20},
                            .char_width = 10,
                            .align = TextAlign::kRight,
                            .unit = "kg",
                            .unit_length = 1},
               Address(0x6000));
    bench.write(0x5000, "00 2A");
    CHECK(bench.area_of(kWhite) == Rect{30, 20, 30, 20});
    bench.write(0x6001, "00 64 00 64 F8 00");
    CHECK(bench.area_of(kBenchRed) == Rect{120, 100, 30, 20});
    bench.write(0x6000, "FF 00");
    CHECK(bench.area_of(kBenchRed).empty());
  }
  SECTION("text wraps in its box, and ends at FF FF") {
    bench.show(TextDisplay{kShownVp, {0, 0}, {0, 0, 30, 100}, 20, {.char_size = {10, 20}}});
    bench.write(0x5000, "41 41 41 41 FF FF 41 41");
    CHECK(bench.area_of(kWhite) == Rect{0, 0, 30, 40});
  }
  SECTION("double-byte text takes its second font") {
    Bytes font(*glyph_index(Encoding::kGb2312, 0xA1A3) * 32);
    font.insert(font.end(), 32, 0xFF);
    bench.more_files["20.dzk"] = font;
    bench.show(TextDisplay{kShownVp,
                           {0, 0},
                           {0, 0, 100, 100},
                           20,
                           {.font = Slot(20), .char_size = {16, 16}, .encoding = Encoding::kGb2312}});
    bench.write(0x5000, "20 A1 A2 A1 A3");
    CHECK(bench.area_of(kWhite) == Rect{24, 0, 16, 16});
  }
  SECTION("scrolling text starts three words on, and moves") {
    bench.show(ScrollingText{.vp = kShownVp, .box = {100, 0, 30, 20}, .style = {.char_size = {10, 20}}});
    bench.write(0x5003, "20 20 41 20");
    CHECK(bench.area_of(kWhite) == Rect{120, 0, 10, 20});
    bench.wait(100);
    CHECK(bench.area_of(kWhite) == Rect{115, 0, 10, 20});
  }
  SECTION("a clock and hexadecimal bytes") {
    bench.show(DigitalClock{.char_width = 10, .pattern = "Y-M W"});
    bench.show(HexDisplay{.vp = kShownVp,
                          .at = {0, 50},
                          .color = to_rgb565(kBenchRed),
                          .bytes = 3,
                          .char_width = 10,
                          .separators = ":\r"});
    CHECK(bench.area_of(kWhite) == Rect{0, 0, 110, 20});
    CHECK(bench.area_of(kBenchRed) == Rect{0, 50, 50, 40});
  }
}

TEST_CASE("curves, bars, shapes and QR codes are drawn from RAM") {
  Bench bench;
  SECTION("a curve") {
    bench.show(
        Curve{.box = {0, 0, 200, 100}, .center_y = 50, .center_value = 1000, .gain = 128, .channel = 1, .step = 10});
    bench.write(0x0310, "5A A5 01 00 01 03 03 E8 04 10 03 D4");
    CHECK(bench.area_of(kWhite) == Rect{180, 30, 21, 31});
    CHECK(bench.read(0x0302, 2) == "00 03 00 03");
    bench.write(0x0303, "00 00");
    CHECK(bench.area_of(kWhite).empty());
  }
  SECTION("a bar") {
    bench.show(ProgressBar{.vp = kShownVp, .box = {0, 0, 10, 200}, .no_border = true, .direction = Growth::kUp});
    bench.write(0x5000, "00 19");
    CHECK(bench.area_of(kWhite) == Rect{0, 150, 10, 50});
  }
  SECTION("a drawing list") {
    bench.show(Graphics{kShownVp, {0, 0, 99, 99}});
    bench.write(0x5000, "0004 0002  000A 000A 0013 0013 F800  0032 0032 0100 0100 07E0");
    CHECK(bench.area_of(kBenchRed) == Rect{10, 10, 10, 10});
    CHECK(bench.area_of(kBenchGreen) == Rect{50, 50, 50, 50});
    bench.write(0x5000, "0005 0001  0032 0032 000A 001F");
    CHECK(bench.area_of(kBenchBlue) == Rect{40, 40, 21, 21});
  }
  SECTION("a QR code") {
    bench.show(QrCode{kShownVp, {5, 5}, 2});
    bench.write(0x5000, "68 69 FF FF");
    CHECK(bench.area_of(kWhite) == Rect{5, 5, 90, 90});
  }
}

TEST_CASE("a preview lists touch areas and fields, and names a damaged file") {
  Bench bench;
  bench.show(DataVariable{.vp = kShownVp, .at = {10, 20}});
  bench.add({1, 2, 3, 4}, Increment{.vp = kShownVp, .subtract = true}).go_to = PageId(3);
  const std::vector<targets::PagePreview> pages = previews_of(bench.compiled());
  REQUIRE(pages.size() == 4);
  CHECK(pages[0].image == bench.display().screenshot());
  CHECK(pages[0].fields.at(0).box == Rect{10, 20, 64, 32});
  CHECK(pages[0].touches.at(0).label == "0x5000 - 1, go to page 3");

  bench.more_files["32.icl"] = to_bytes("no library");
  try {
    previews_of(bench.compiled());
    FAIL("the damage went unnoticed");
  } catch (const Error& error) {
    CHECK_CONTAINS(error.what(), "32.icl: it is not an image library");
  }
}

TEST_CASE("vendor sets can be previewed") {
  REQUIRE_CORPUS();
  const auto [name, size] = GENERATE(table<std::string, Size>({{"cr6", {272, 480}},
                                                               {"cr6-old", {272, 480}},
                                                               {"klipper", {480, 800}},
                                                               {"clock", {800, 480}},
                                                               {"tutorial-04", {1024, 600}}}));
  INFO(name);
  const std::string folder = test::shared_path("corpus/dgus2/" + name);
  const std::vector<targets::PagePreview> pages = previews_of({folder, folder});
  REQUIRE_FALSE(pages.empty());
  CHECK(pages.front().image.size() == size);
  CHECK(std::ranges::any_of(pages, [](const targets::PagePreview& page) { return !page.fields.empty(); }));
}

}  // namespace
}  // namespace panelc::dgus2
