#include "tests/expand/expanded.h"

namespace panelc::test {

TEST_CASE("a row gives fixed widths, then shares the rest with the odd pixels first") {
  CHECK(widgets_of(page_with("{type: row, box: [10, 20, 120, 50], padding: 5, gap: 3, color: red, widgets: ["
                             "{type: panel}, {type: panel, width: 30, height: 11}, {type: panel, only: topway}, {type: "
                             "panel, grow: 2}, {type: panel}]}")) ==
        "type: panel, box: [10, 20, 120, 50], color: red\n"
        "type: panel, box: [15, 25, 18, 40]\n"
        "type: panel, box: [36, 39, 30, 11]\n"
        "type: panel, box: [69, 25, 36, 40]\n"
        "type: panel, box: [108, 25, 17, 40]\n");
}

TEST_CASE("a grid fills its cells in order, and wraps a span that does not fit") {
  CHECK(widgets_of(page_with("{type: grid, box: [0, 0, 102, 43], columns: 3, gap: 2, widgets: ["
                             "{type: panel}, {type: panel}, {type: panel, span: 2}, {type: panel}]}")) ==
        "type: panel, box: [0, 0, 33, 21]\ntype: panel, box: [35, 0, 33, 21]\n"
        "type: panel, box: [0, 23, 68, 20]\ntype: panel, box: [70, 23, 32, 20]\n");
}

TEST_CASE("a group moves boxes, and centres a picture without 'at'") {
  CHECK(widgets_of(
            "images: {dot: dot.png}\n" +
            page_with(
                "{type: group, box: [100, 50, 61, 60], padding: [10, 0], widgets: [{type: label, at: [1, 2], text: x}, "
                "{type: image, image: dot}, {type: icon, images: [dot]}, {type: image, image: dot, fit: cover}]}, "
                "{type: group, box: [0, 0, 5, 5], widgets: [{type: image, image: dot}]}")) ==
        "type: label, at: [101, 62], text: x\ntype: image, at: [125, 70], image: dot\ntype: icon, at: [125, 70], "
        "images: [dot]\n"
        "type: image, box: [100, 60, 61, 40], image: dot, fit: cover\ntype: image, box: [0, 0, 5, 5], image: dot\n");
}

TEST_CASE("a canvas scales edges by each factor, and lengths and pictures by the smaller") {
  CHECK(widgets_of("canvas: [600, 400]\nimages: {dot: dot.png}\n" +
                   page_with("{type: button, box: [1, 1, 100, 101], size: 30, radius: 9, border: 1}, {type: panel, "
                             "box: [101, 102, 100, 1]}, "
                             "{type: image, image: dot}")) ==
        "type: button, box: [1, 1, 66, 50], size: 15, radius: 5, border: 1\ntype: panel, box: [67, 51, 67, 1]\n"
        "type: image, at: [197, 95], image: dot\n");
}

TEST_CASE("a background that fills the canvas fills the screen") {
  const Workspace work;
  work.write_picture("back.png", Image({80, 48}, kWhite));
  work.write("panel.yaml",
             "display: topway:48x32\ncanvas: [80, 48]\nimages: {back: back.png}\npages: {home: {background: back}}\n");
  CHECK_CONTAINS(expanded(work), "back: {file: back.png, size: [48, 32], fit: stretch}");
  work.build();
}

TEST_CASE("a theme gives what the same keys give by hand") {
  const Workspace work;
  const auto built = [&](const std::string& theme, const std::vector<std::string>& keys) {
    work.write("panel.yaml", "display: topway:200x200\nfonts: {face: {builtin: mono}}\nvariables: {v: {type: i16}}\n" +
                                 theme + "pages: {home: {" + keys[0] +
                                 " widgets: [{type: column, gap: 4, widgets: [{type: label, text: a" + keys[1] +
                                 "}, {type: button, text: b" + keys[2] + "}, {type: bar, variable: v, range: [0, 3]" +
                                 keys[3] + "}]}]}}\n");
    work.build();
    return read_tree(work.at("out/drive"));
  };
  CHECK(built("theme: {background: black, surface: navy, text: yellow, accent: red, radius: 3, font: face}\n",
              {"", "", "", ""}) == built("", {"background: black,", ", color: yellow, font: face",
                                              ", color: navy, text_color: yellow, radius: 3, font: face",
                                              ", color: red, track: navy, radius: 3"}));
}

}  // namespace panelc::test
