#include "fonts/glyph_table.h"
#include "fonts/layout.h"
#include "formats/image/pixels.h"
#include "tests/support/pictures.h"
#include "tests/support/test.h"

namespace panelc::test {

TEST_CASE("COLR glyphs of both versions are painted") {
  const TempFolder folder;
  REQUIRE(run({"/usr/bin/python3", source_path("tests/fonts/make_color_faces.py")}, folder.path()).err == "");
  const fonts::Face old(system::read_file(folder / "colr0.ttf"));
  const fonts::Face recent(system::read_file(folder / "colr1.ttf"));
  const auto painted = [](const fonts::Face& face, std::string_view letter) {
    const fonts::Ink ink = fonts::render({.text = letter, .faces = {&face}, .size = 20, .color = kGreen});
    Image square({20, 20}, kClear);
    image::draw(square, ink.offset, ink.colors);
    return square;
  };
  const auto block = [](Rect area, Color color, Color around = kClear) {
    Image square({20, 20}, around);
    image::fill(square, area, color);
    return square;
  };
  for (const fonts::Face* face : {&old, &recent}) {
    CHECK(painted(*face, "A") == block({0, 0, 10, 20}, kRed, kBlue));
    CHECK(painted(*face, "B") == Image({20, 20}, kGreen));
  }
  CHECK(painted(recent, "C").at(4, 9) == Color{198, 0, 57});
  CHECK(painted(recent, "D").at(10, 10) == kRed);
  CHECK(painted(recent, "D").at(1, 10) == kBlue);
  CHECK(painted(recent, "E") == block({10, 0, 10, 20}, kRed));
  CHECK(painted(recent, "F") == block({0, 10, 20, 10}, kRed));
  CHECK(painted(recent, "G") == block({0, 0, 10, 20}, kBlue));
  CHECK(painted(recent, "H") == block({10, 0, 10, 10}, kRed));
  CHECK_CONTAINS(failure_of([&] { painted(recent, "I"); }), "a sweep gradient");
}

TEST_CASE("bitmap emoji are scaled to the line, joined, and in colour") {
  const fonts::Face sans(fonts::Builtin::kSans);
  const fonts::Face emoji(system::read_file("/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf"));
  const auto ink_of = [&](std::string_view text) { return fonts::render({text, {&sans, &emoji}, 36}); };
  const fonts::Ink disc = ink_of("\U0001F534");
  CHECK(Rect::of(disc.size).inset(-1).contains(Rect::at(disc.offset, disc.colors.size())));
  CHECK(disc.size.height == 36);
  CHECK(disc.colors.height() >= 30);
  const Color middle = disc.colors.at(16, 18);
  CHECK((middle.r > 200 && middle.g < 100 && middle.a == 255));
  for (const char* one : {"\U0001F469\u200D\u2695\uFE0F", "\U0001F1E9\U0001F1EA", "\u26A0\uFE0F", "\U0001F600"}) {
    CHECK(ink_of(one).size == disc.size);
    CHECK(ink_of(one).colors.width() > 0);
  }
  CHECK(ink_of("1 \u26A0").colors.width() == 0);

  const std::vector<const fonts::Face*> faces{&sans, &emoji};
  const Mask cell = fonts::render_cell(faces, U'\U0001F534', {24, 24}, fonts::Shades::kMono);
  CHECK(cell.at(12, 12) == 255);
  CHECK(cell.at(1, 1) == 0);
}

TEST_CASE("a variable face takes a weight, for its outlines and its advances") {
  const Bytes file = system::read_file("/usr/share/fonts/truetype/inter-vf/Inter-roman.var.ttf");
  const auto ink_at = [&](std::optional<int> weight) {
    const fonts::Face face(file, 0, weight);
    return fonts::render({"lllll", {&face}, 60});
  };
  const auto solid = [](const fonts::Ink& ink) { return std::ranges::count(ink.mask.pixels(), 255); };
  CHECK(ink_at(400).mask == ink_at({}).mask);
  CHECK(solid(ink_at(900)) > 2 * solid(ink_at(400)));
  CHECK(ink_at(900).size.width > ink_at(400).size.width);
  CHECK_CONTAINS(failure_of([&] { ink_at(950); }), "from 100 to 900");
  const Bytes fixed = system::read_file("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf");
  CHECK_CONTAINS(failure_of([&] { const fonts::Face face(fixed, 0, 700); }), "only one weight");
}

}  // namespace panelc::test
