#include <numbers>

#include "compiler/model/read_project.h"
#include "compiler/paint/page_art.h"
#include "compiler/paint/painter.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

constexpr Color kPureRed{255, 0, 0};
constexpr Color kPureBlue{0, 0, 255};

/// The model and the art of one black 100x100 page.
struct Canvas : Workspace {
  source::Description description;
  source::Inputs inputs;
  source::Diagnostics diagnostics;
  model::Project project;
  paint::Painter painter;

  paint::PageArt load(const std::string& widgets, const std::string& images = "{}") {
    write("panel.yaml", "display: topway:100x100\nvariables: {v: {type: i16}}\nimages: " + images +
                            "\npages: {home: {background: black, widgets: [" + widgets + "]}}\n");
    REQUIRE(model::expand_description(at("panel.yaml"), {}, description, inputs, diagnostics));
    REQUIRE(model::read_project(description, project, inputs, diagnostics));
    for (const source::Diagnostic& diagnostic : diagnostics.sorted()) FAIL(diagnostic.message);
    return {project, *project.start};
  }
  const model::Widget& widget(std::size_t index) const { return project.start->widgets.at(index); }
};

/// The area that is red, counting part pixels as parts.
double red_area(const Image& picture) {
  double sum = 0;
  for (const Color pixel : picture.pixels()) sum += pixel.r / 255.0;
  return sum;
}

}  // namespace

TEST_CASE("a panel fills its box exactly, blends by alpha and rounds its corners") {
  Canvas canvas;
  const paint::PageArt art =
      canvas.load(R"({type: panel, box: [10, 10, 20, 20], color: red, border: 2, border_color: blue},
      {type: panel, box: [40, 10, 20, 20], color: "#ffffff80"}, {type: panel, box: [0, 50, 40, 40], color: red, radius: 20})");
  const Image page = canvas.painter.render(art.whole());
  CHECK(page.at(9, 20) == kBlack);
  CHECK(page.at(10, 10) == kPureBlue);
  CHECK(page.at(11, 20) == kPureBlue);
  CHECK(page.at(12, 20) == kPureRed);
  CHECK(page.at(29, 29) == kPureBlue);
  CHECK(page.at(30, 29) == kBlack);
  CHECK(page.at(50, 20) == Color{128, 128, 128});
  CHECK(std::abs(red_area(canvas.painter.render(art.part({0, 50, 40, 40}))) - std::numbers::pi * 20 * 20) < 2);
}

TEST_CASE("a bar's frames fill in proportion, under the widgets that come after it") {
  Canvas canvas;
  const paint::PageArt art = canvas.load(R"({type: bar, box: [10, 10, 80, 10], variable: v, range: [0, 4], color: red,
      track: black, radius: 0}, {type: panel, box: [10, 10, 80, 5], color: blue})");
  REQUIRE(paint::level_count(canvas.widget(0)) == 5);
  const paint::Frames frames = art.levels(canvas.widget(0), 5);
  CHECK(frames.area == Rect{10, 10, 80, 10});
  for (int i = 0; i < 5; ++i) CHECK(red_area(canvas.painter.render(frames.views[i])) == 20 * i * 5);
}

TEST_CASE("a gauge fills clockwise along its arc") {
  Canvas canvas;
  const paint::PageArt art = canvas.load(
      "{type: gauge, box: [0, 0, 100, 100], variable: v, color: red, track: black, thickness: 10, sweep: 360}");
  const paint::Frames frames = art.levels(canvas.widget(0), 5);
  const Image quarter = canvas.painter.render(frames.views[1]);
  CHECK(quarter.at(81, 18) == kPureRed);
  CHECK(quarter.at(18, 18) == kBlack);
  // A quarter of the ring, and a half disc at each end.
  CHECK(std::abs(red_area(quarter) - std::numbers::pi * (45 * 10 / 2.0 + 5 * 5)) < 3);
}

TEST_CASE("an icon is cropped to its ink and painted over the page") {
  Canvas canvas;
  Image dot({20, 20}, kClear);
  image::fill(dot, {5, 6, 3, 4}, {255, 0, 0, 128});
  canvas.write_picture("dot.png", dot);
  const paint::PageArt art = canvas.load(
      "{type: panel, box: [0, 0, 100, 100], color: blue}, {type: icon, at: [30, 40], variable: v, images: [dot]}",
      "{dot: dot.png}");
  const paint::Frames frames = art.states(canvas.widget(1));
  CHECK(frames.area == Rect{35, 46, 3, 4});
  CHECK(canvas.painter.render(frames.views.at(0)) == Image({3, 4}, {128, 0, 127}));
}

TEST_CASE("images scale by their fit") {
  Canvas canvas;
  Image wide({40, 10}, kPureBlue);
  image::fill(wide, {10, 0, 20, 10}, kPureRed);
  canvas.write_picture("wide.png", wide);
  const paint::PageArt art = canvas.load(
      "{type: image, box: [0, 0, 40, 40], image: wide}, {type: image, box: [50, 0, 40, 40], image: wide, fit: cover}",
      "{wide: wide.png}");
  const Image page = canvas.painter.render(art.whole());
  CHECK(image::crop(page, {0, 15, 40, 10}) == wide);
  CHECK(page.at(20, 14) == kBlack);
  CHECK(image::crop(page, {50, 0, 40, 40}) == Image({40, 40}, kPureRed));
}

TEST_CASE("views have equal digests exactly when their steps look the same") {
  Canvas canvas;
  const paint::PageArt art = canvas.load(R"({type: label, box: [0, 0, 40, 20], text: Hi},
      {type: label, box: [50, 30, 40, 20], text: Hi}, {type: label, box: [0, 70, 40, 20], text: Ho})");
  const paint::View first = art.part({0, 0, 40, 20});
  CHECK(paint::digest(first) == paint::digest(art.part({50, 30, 40, 20})));
  CHECK(canvas.painter.render(first) == canvas.painter.render(art.part({50, 30, 40, 20})));
  CHECK(paint::digest(first) != paint::digest(art.part({0, 70, 40, 20})));
  CHECK(canvas.painter.render(art.part({3, 5, 70, 33})) ==
        image::crop(canvas.painter.render(art.whole()), {3, 5, 70, 33}));
}

TEST_CASE("values map to the nearest look, over any range") {
  CHECK(paint::level_of(-5, {0, 100}, 11) == 0);
  CHECK(paint::level_of(44, {0, 100}, 11) == 4);
  CHECK(paint::level_of(46, {0, 100}, 11) == 5);
  CHECK(paint::level_of(0, {INT64_MIN, INT64_MAX}, 11) == 5);
}

}  // namespace panelc::test
