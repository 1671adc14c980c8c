#include "tests/expand/expanded.h"

namespace panelc::test {
namespace {

std::string text_of(
    const std::string& typed,
    const std::string& head = "constants: {gap: 8, skin: teal, sum: $(gap * 2), price: $$gap, size: {w: 30}}\n") {
  const std::string line = widgets_of(head + page_with("{type: label, at: [0, 0], text: '" + typed + "'}"));
  return line.substr(line.find("text: ") + 6);
}

}  // namespace

TEST_CASE("constants are put into values and into text") {
  CHECK(text_of("$skin") == "teal\n");
  CHECK(text_of("art/$skin.png") == "\"art/teal.png\"\n");
  CHECK(text_of("$(skin)_large") == "\"teal_large\"\n");
  CHECK(text_of("$size.w.") == "\"30.\"\n");
  CHECK(text_of("$page $family $width $height") == "\"home dgus2 400 200\"\n");
  CHECK(text_of("$$skin costs $5") == "\"$skin costs $5\"\n");
  // A result is never read again.
  CHECK(text_of("$price") == "\"$gap\"\n");
}

TEST_CASE("sums follow the usual order, and round down") {
  CHECK(text_of("$(sum + 4 * (gap - 1))") == "44\n");
  CHECK(text_of("$(size.w / 4) $(-7 / 2) $(-7 % 4) $(0x10 - $gap - 1)") == "\"7 -4 1 7\"\n");
}

TEST_CASE("a dollar is ordinary text until a project uses a key that gives it a meaning") {
  CHECK(text_of("$gap $$ ${x}", "styles: {a: {size: 9}}\n") == "\"$gap $$ ${x}\"\n");
  CHECK(widgets_of(
            "variables: {v: {type: i16}}\n" +
            page_with("{type: increment, box: [0, 0, 9, 9], variable: v, repeat: false}, {type: label, text: $x}")) ==
        "type: increment, box: [0, 0, 9, 9], variable: v, repeat: false\ntype: label, box: [0, 0, 400, 200], text: "
        "\"$x\"\n");
}

TEST_CASE("a constant may hold a box or widgets, and may depend on the page") {
  CHECK(widgets_of("constants: {here: [1, 2, 3, 4], head: [{type: label, box: $here, text: $page}]}\n"
                   "pages: {a: {widgets: $head}, b: {widgets: [$head]}}\n") ==
        "type: label, box: [1, 2, 3, 4], text: a\ntype: label, box: [1, 2, 3, 4], text: b\n");
}

TEST_CASE("variants are laid over each other in order, and --set over them") {
  const std::string description = R"(constants: {word: base, box: [0, 0, 9, 9]}
theme: {accent: red, text: white}
variants: {a: {constants: {word: first}, theme: {accent: blue}}, b: {constants: {word: second}, display: "topway:400x200"}}
pages:
  home:
    widgets:
      - {type: label, box: $box, text: $word $accent $text $family}
      - {type: panel, only: [a, topway], except: b}
  extra: {only: b, widgets: [{type: panel, color: red}]}
)";
  CHECK(widgets_of(description) == "type: label, box: [0, 0, 9, 9], text: base red white dgus2\n");
  CHECK(widgets_of(description, {"--variant", "a"}) ==
        "type: label, box: [0, 0, 9, 9], text: first blue white dgus2\ntype: panel, box: [0, 0, 400, 200]\n");
  CHECK(widgets_of(description,
                   {"--variant", "a", "--variant", "b", "--set", "accent=#$word", "--set", "box=[1, 2, 3, 4]"}) ==
        "type: label, box: [1, 2, 3, 4], text: \"second #$$word white topway\"\ntype: panel, box: [0, 0, 400, 200], "
        "color: red\n");
}

TEST_CASE("an unknown variant or constant on the command line is named") {
  const Workspace work;
  work.write("panel.yaml", "display: dgus2:400x200\nconstants: {gap: 1}\nvariants: {small: {}}\npages: {home: {}}\n");
  CHECK_CONTAINS(work.run({"check", "panel.yaml", "--variant", "smal"}).err, "did you mean 'small'?");
  CHECK_CONTAINS(work.run({"check", "panel.yaml", "--set", "gaps=2"}).err, "did you mean 'gap'?");
  CHECK(work.run({"check", "panel.yaml", "--set", "gap"}).status == 2);
}

TEST_CASE("the cache and the depfile follow the variant and --set") {
  const Workspace work;
  for (const char* skin : {"a", "b"})
    work.write_picture(std::string(skin) + ".png", Image({8, 8}, *skin == 'a' ? kWhite : kBlack));
  work.write("panel.yaml",
             "display: topway:64x64\nconstants: {skin: a}\nvariants: {other: {constants: {skin: b}}}\nimages: {logo: "
             "$skin.png}\n" +
                 page_with("{type: image, image: logo}"));
  const auto built = [&](std::vector<std::string> options) {
    options.insert(options.begin(), {"build", "panel.yaml", "-o", "out", "--depfile", "ui.d"});
    REQUIRE(work.run(options).status == 0);
    return read_tree(work.at("out/drive"));
  };
  const auto base = built({});
  const auto other = built({"--variant", "other"});
  CHECK(other != base);
  CHECK_CONTAINS(read_text(work.at("ui.d")), "b.png");
  CHECK(built({"--variant", "other", "--set", "skin=a"}) == base);
  CHECK(built({"--variant", "other", "--set", "skin=b"}) == other);
}

TEST_CASE("cycles and runaway expansion are refused") {
  std::string doubling = "constants:\n  c0: [1, 1]\n";
  std::string texts = "constants:\n  c0: text\n";
  std::string nested = "components:\n  c0: {widgets: []}\n";
  std::string chain = "constants:\n  c0: 1\n";
  for (int i = 1; i < 40; ++i) {
    const std::string name = "  c" + std::to_string(i) + ": ";
    const std::string before = "c" + std::to_string(i - 1);
    doubling += name + "[$" + before + ", $" + before + "]\n";
    texts += name + "$" + before + "$" + before + "\n";
    nested += name + "{widgets: [{type: " + before + "}, {type: " + before + "}]}\n";
  }
  for (int i = 1; i < 5000; ++i) chain += "  a" + std::to_string(i) + ": $a" + std::to_string(i + 1) + "\n";
  const std::string too_many = "expands to more than 1000000 values";
  const std::pair<std::string, std::string> cases[] = {
      {"constants: {a: $b, b: [$a]}\n", "is defined by itself"},
      {"components: {a: {widgets: [{type: row, widgets: [{type: b}]}]}, b: {widgets: [{type: a}]}}\n",
       "uses itself: a, b, a"},
      {"constants: {kind: a}\ncomponents: {a: {widgets: [{type: $kind}]}}\n" + page_with("{type: a}"),
       "nested more than 64 deep"},
      {chain, "more than 64 deep"},
      {doubling, too_many},
      {texts, too_many},
      {nested + page_with("{type: c39}"), too_many},
      {page_with("{type: group, repeat: 4096, widgets: [{type: panel, repeat: 4096, only: topway}]}"), too_many},
  };
  const Workspace work;
  for (const auto& [text, message] : cases) {
    work.write("panel.yaml", "display: dgus2:400x200\n" + text);
    CHECK_CONTAINS(work.errors(), message);
  }
}

}  // namespace panelc::test
