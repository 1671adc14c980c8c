#include "compiler/targets/topway/draw/draw.h"
#include "compiler/targets/topway/lower/font_files.h"
#include "formats/image/pixels.h"
#include "tests/support/test.h"
#include "tests/targets/topway/project.h"

// What a description asks for either shows, or is warned of.

namespace panelc::topway {
namespace {

Image first_page(const TestProject& project, const std::string& body) {
  const Module module = project.built(body);
  ScreenState state = power_on_state(module);
  load_initial_values(project.manifest(), state.memory);
  return draw_page(module, PageId(0), state);
}

Color as_shown(Color color) {
  return to_color(to_rgb565(color));
}

TEST_CASE("live widgets that overlap show in either order") {
  const TestProject project;
  const std::string head = "variables: {v: {type: i16, initial: 7}}\npages:\n  home:\n    widgets:\n";
  const std::string number = "      - {type: number, box: [80, 90, 40, 24], variable: v}\n";
  const std::string inner = "      - {type: gauge, box: [50, 50, 100, 100], variable: v, range: [0, 9], color: lime}\n";
  const std::string outer = "      - {type: gauge, box: [0, 0, 200, 200], variable: v, range: [0, 9], color: red}\n";
  const Image covered = first_page(project, head + number + inner + outer);
  CHECK((covered == first_page(project, head + outer + inner + number)));
  CHECK(std::ranges::count(covered.pixels(), Color{0, 255, 0}) > 100);
  const Rect digits{80, 90, 40, 24};
  CHECK((image::crop(covered, digits) == image::crop(first_page(project, head + number), digits)));
}

TEST_CASE("an icon with alpha leaves no box on a dithered page") {
  const TestProject project;
  project.add_png("dim.png", Image({320, 240}, {23, 23, 23}));
  Image corners({32, 32}, kClear);
  corners.at(0, 0) = corners.at(31, 31) = kWhite;
  project.add_png("corners.png", corners);
  const Image page = first_page(project, R"(
variables: {v: {type: i16}}
images: {dim: {file: dim.png, dither: diffusion}, corners: corners.png}
pages: {home: {background: dim, widgets: [{type: icon, at: [0, 0], variable: v, images: [corners]}]}})");
  const auto mean_red = [&](int left) {
    const Image patch = image::crop(page, {left, 6, 20, 20});
    double sum = 0;
    for (const Color pixel : patch.pixels()) sum += pixel.r;
    return sum / 400;
  };
  CHECK(std::abs(mean_red(6) - mean_red(100)) < 1);
}

TEST_CASE("a stored icon keeps its black, and one with alpha is painted over the page") {
  const TestProject project;
  Image art({4, 4}, kBlack);
  project.add_png("black.png", art);
  art.at(1, 0) = kClear;
  art.at(2, 0) = {0, 0, 255, 128};
  project.add_png("soft.png", art);
  const Image page = first_page(project, R"(
variables: {v: {type: i16}}
images:
  black: {file: black.png, id: 4, as: icon}
  soft: {file: soft.png, id: 5, as: icon}
  moving: {files: [soft.png, soft.png], as: animation}
pages:
  home:
    background: white
    widgets:
      - {type: icon, at: [0, 0], variable: v, images: [black]}
      - {type: icon, at: [0, 10], variable: v, images: [soft]}
      - {type: animation, at: [0, 20], image: moving})");
  CHECK(page.at(0, 0) == kBlack);
  for (const int y : {10, 20}) {
    CHECK(page.at(0, y) == kBlack);
    CHECK(page.at(1, y) == kWhite);
    CHECK(page.at(2, y) == as_shown({127, 127, 255}));
  }
  const Module module = load_module(output::open_output(project.folder / "out"));
  CHECK(bodies_on<IconRecord>(module, 0).at(0).first == ImageId(4));
  CHECK(module.files.contains({FileKind::kIcon, 5}));
}

TEST_CASE("the alpha of live text is blended with the page") {
  const TestProject project;
  const Module module = project.built(R"(
variables: {v: {type: i16}}
pages:
  home:
    background: white
    widgets: [{type: number, box: [0, 0, 100, 24], variable: v, color: "#00000080", background: "#ff000080"}])");
  CHECK(draw_page(module, PageId(0), power_on_state(module)).at(99, 0) == as_shown({255, 127, 127}));
  CHECK(bodies_on<NumberRecord>(module, 0).at(0).look.color == to_rgb565({127, 63, 63}));
}

TEST_CASE("fixed text is broken between its words") {
  const FontSlot& narrow = *fixed_font_slot(FontId(31));
  CHECK(with_line_breaks(narrow, "one two three\nab abcdefghi", 7 * 8) == "one two\nthree\nab\nabcdefg\nhi");
  CHECK(with_line_breaks(narrow, "ab", 1) == "a\nb");
  CHECK(with_line_breaks(*fixed_font_slot(kGb2312Font), "a\xD6\xD0\xCE\xC4", 48) == "a\xD6\xD0\n\xCE\xC4");

  const TestProject project;
  const std::string body = R"(
fonts: {f: {builtin: mono, id: 31}}
pages: {home: {widgets: [{type: text, box: [0, 0, 56, 48], text: one three, wrap: true, font: f}]}}
)";
  CHECK(bodies_on<FixedTextRecord>(project.built(body), 0).at(0).text == "one\nthree");
  const Module as_written = project.built(body + "settings: {topway: {break_lines: false}}");
  CHECK(bodies_on<FixedTextRecord>(as_written, 0).at(0).text == "one three");
}

TEST_CASE("a project without pages writes only the fonts that are pinned") {
  const TestProject project;
  project.built("fonts: {f: {builtin: mono, size: 30}}\nbitmaps: {b: {text: Hi, font: f, width: 40}}");
  CHECK(system::kind_of(project.folder / "out/drive/Font") == system::EntryKind::kMissing);
}

TEST_CASE("projects that share a drive keep each other's fonts") {
  const TestProject project;
  const test::TempFolder drive;
  const auto upload = [&](const std::string& body) {
    project.built(body);
    const test::Result result = test::panelc({"upload", project.folder / "out", "--drive", drive.path()});
    CHECK(result.status == 0);
    return result.err.find("[shared-file]") != std::string::npos;
  };
  const auto listed = [&] {
    std::vector<int> heights;
    for (const ListedFont& font : read_font_list(system::read_file(drive / "Font/fntcfg.tml"))) {
      heights.push_back(font.cell.height);
    }
    return heights;
  };
  CHECK_FALSE(upload("fonts: {f: {builtin: mono, size: 8, id: 160}}\npages: {home: {}}"));
  CHECK_FALSE(upload("fonts: {f: {builtin: mono, size: 9, id: 161}}"));
  CHECK(listed() == std::vector{8, 9});
  CHECK(upload("fonts: {f: {builtin: mono, size: 10, id: 160}}"));
  CHECK_FALSE(upload("settings: {folder: 1}\npages: {home: {}}"));
  CHECK(listed() == std::vector{10, 9});
  test::write_text(drive / "Font/fntcfg.tml", "damaged");
  CHECK(upload("fonts: {f: {builtin: mono, size: 9, id: 161}}"));
}

TEST_CASE("ids that cannot be kept, and an animation that covers a number, are warned of") {
  const TestProject project;
  project.add_png("a.png", Image({4, 4}, kWhite));
  const test::Result result = project.build(R"(
variables: {v: {type: i16}}
images: {a: {file: a.png, id: 3}, b: {file: a.png, id: 7}, moving: {files: [a.png, a.png]}}
pages:
  home:
    widgets:
      - {type: icon, at: [200, 0], variable: v, images: [a, b]}
      - {type: number, name: heat, box: [0, 0, 100, 24], variable: v}
      - {type: animation, at: [0, 0], image: moving})");
  CHECK_CONTAINS(result.err, "the 'id' of 'a' has no effect");
  CHECK_CONTAINS(result.err, "covers 'heat' [hidden-widget]");
}

}  // namespace
}  // namespace panelc::topway
