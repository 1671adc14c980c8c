#include "tests/expand/expanded.h"

namespace panelc::test {

TEST_CASE("own keys beat styles, a later style an earlier one, and all beat the type's") {
  CHECK(widgets_of("styles:\n"
                   "  label: {size: 10, color: red, align: right, wrap: true, font: face}\n"
                   "  a: {size: 11, color: blue, align: center}\n"
                   "  b: {size: 12, color: green}\n" +
                   page_with("{type: label, at: [0, 0], text: x, size: 13, bold: true, style: [a, b]}")) ==
        "type: label, at: [0, 0], text: x, size: 13, bold: true, color: green, align: center, wrap: true\n");
}

TEST_CASE("a style's height counts where it can, and is dropped elsewhere") {
  CHECK(widgets_of("styles: {panel: {height: 50}}\n" +
                   page_with("{type: panel}, {type: column, widgets: [{type: panel}, {type: panel, grow: 2}]}")) ==
        "type: panel, box: [0, 0, 400, 200]\ntype: panel, box: [0, 0, 400, 50]\ntype: panel, box: [0, 50, 400, 150]\n");
}

TEST_CASE("a component sees its parameters and the constants, and a slot sees its caller's") {
  CHECK(widgets_of(R"(constants: {word: constant, other: also}
components:
  card:
    parameters: {word: , tail: $word!}
    widgets:
      - {type: column, widgets: [{type: label, name: title, text: $word $other $tail}, {type: slot}]}
pages:
  home:
    widgets:
      - type: card
        name: outer
        box: [10, 10, 100, 90]
        word: given
        widgets:
          - {type: label, name: mine, text: $word}
          - {type: card, name: inner, word: again, tail: end}
)") == "type: label, name: outer_title, box: [10, 10, 100, 30], text: \"given also given!\"\n"
       "type: label, name: mine, box: [10, 40, 100, 30], text: constant\n"
       "type: label, name: inner_title, box: [10, 70, 100, 30], text: again also end\n");
}

TEST_CASE("repeat numbers the names inside it, outer first") {
  CHECK(widgets_of("components: {key: {widgets: [{type: panel, name: face}]}}\n" +
                   page_with("{type: group, repeat: [{x: 5}, {x: 7}], widgets: [{type: panel, name: p, repeat: 2, box: "
                             "[$item.x, $index, 1, 1]}]}, "
                             "{type: key, name: k, repeat: 1, box: [0, 0, 1, 1]}, {type: panel, repeat: 0}")) ==
        "type: panel, name: p_0_0, box: [5, 0, 1, 1]\ntype: panel, name: p_0_1, box: [5, 1, 1, 1]\n"
        "type: panel, name: p_1_0, box: [7, 0, 1, 1]\ntype: panel, name: p_1_1, box: [7, 1, 1, 1]\n"
        "type: panel, name: k_0_face, box: [0, 0, 1, 1]\n");
}

TEST_CASE("reuse reaches across includes, and what expand prints builds the same") {
  const Workspace work;
  work.write_picture("parts/logo.png", Image({8, 8}, kWhite));
  work.write("parts/kit.yaml", R"(constants: {price: "$$5 $$each"}
theme: {accent: red, background: navy}
images: {logo: logo.png}
components: {head: {widgets: [{type: row, widgets: [{type: image, image: logo}, {type: button, text: $price}]}]}}
)");
  work.write("panel.yaml",
             "display: topway:320x64\ncanvas: [160, 32]\n" + page_with("{type: head}") + "include: parts/kit.yaml\n");
  work.build();
  const Result printed = work.run({"expand", "panel.yaml"});
  CHECK_CONTAINS(printed.out, "# parts/kit.yaml:4 from panel.yaml:3");
  work.write("panel.yaml", printed.out);
  CHECK(work.differences_from_clean() == kNoDifferences);
}

TEST_CASE("an allowance covers its own widget, container or page, and no other") {
  const Workspace work;
  const std::string off = "{type: panel, box: [390, 0, 20, 20]";
  const std::string head = "display: dgus2:400x200\ncomponents: {wide: {widgets: [" + off + "}]}}\n";
  work.write("panel.yaml", head + "pages:\n  home: {widgets: [" + off +
                               ", allow: [off-screen]}, {type: wide, allow: [off-screen]}]}\n" +
                               "  other: {allow: [unreachable-page, off-screen], widgets: [" + off + "}]}\n");
  CHECK(work.run({"check", "panel.yaml"}).err == "");
  work.write("panel.yaml", head + page_with("{type: wide, allow: [off-screen]}, {type: wide}"));
  CHECK_CONTAINS(work.errors(), "[off-screen]");
  const std::string key = "{type: button, box: [0, 0, 20, 20]";
  work.write("panel.yaml", head + page_with(key + "}, " + key + ", allow: [touch-overlap]}"));
  CHECK_CONTAINS(work.errors(), "[touch-overlap]");
}

}  // namespace panelc::test
