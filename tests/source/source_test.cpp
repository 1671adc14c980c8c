#include <fmt/core.h>

#include "compiler/output/compiled.h"
#include "compiler/source/document.h"
#include "compiler/source/limits.h"
#include "compiler/source/yaml_writer.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

constexpr std::string_view kPlainDescription = R"(display: topway:64x48
images:
  dot: art/café dot.png
pages:
  home:
    widgets:
      - {type: label, box: [0, 0, 64, 20], text: "5 °C"}
      - {type: image, at: [0, 30], image: dot}
)";

std::string replaced_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result(text);
  for (std::size_t at = result.find(from); at != std::string::npos; at = result.find(from, at + to.size())) {
    result.replace(at, from.size(), to);
  }
  return result;
}

std::string widened(std::string_view text, std::size_t unit, Endian endian) {
  ByteWriter writer(endian);
  for (const char32_t c : fonts::to_utf32(text)) writer.number(c, unit);
  return std::string(as_text(writer.view()));
}

std::string repeated(std::string_view part, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += part;
  return text;
}

}  // namespace

TEST_CASE("a description gives the same bytes however it was saved") {
  const Workspace work;
  work.write_picture("art/café dot.png", Image({4, 4}, {255, 0, 0}));
  work.write("panel.yaml", kPlainDescription);
  work.build("reference");
  const std::string plain(kPlainDescription);
  const std::string marked = "\xEF\xBB\xBF" + plain;
  const std::map<std::string, std::string> variants = {
      {"byte-order mark", marked},
      {"UTF-16LE", widened(marked, 2, Endian::kLittle)},
      {"UTF-16BE", widened(marked, 2, Endian::kBig)},
      {"UTF-16LE without a mark", widened(plain, 2, Endian::kLittle)},
      {"UTF-32LE", widened(marked, 4, Endian::kLittle)},
      {"CRLF", replaced_all(plain, "\n", "\r\n")},
      {"CR", replaced_all(plain, "\n", "\r")},
      {"document marks", "%YAML 1.2\n---\n" + plain + "...\n"},
      {"a closing ---", plain + "---\n"},
      {"tabs between values", replaced_all(plain, ", ", ",\t")},
      {"no last line feed", plain.substr(0, plain.size() - 1)},
      {"backslashes", replaced_all(plain, "art/", ".\\art\\")},
      {"another letter case", replaced_all(plain, "art/café dot.png", "ART/Café Dot.PNG")},
  };
  for (const auto& [name, text] : variants) {
    INFO(name);
    work.write("panel.yaml", text);
    work.build();
    CHECK(differing_files(work.at("out"), work.at("reference")) == kNoDifferences);
  }
}

TEST_CASE("a backslash in a quoted path is not an escape") {
  const Workspace work;
  work.write_picture("art/new.png", Image({4, 4}));
  work.write("panel.yaml", "display: topway:64x48\nimages: {a: {file: \"art\\new.png\", as: icon}}\n");
  work.build();
  CHECK(system::read_file(work.at("out/drive/THMT/DI0000.bin")).size() == 6 + 4 * 4 * 2);
}

TEST_CASE("what is ambiguous is refused with its cause") {
  const Workspace work;
  work.write("panel.yaml", replaced_all(kPlainDescription, "°", "\xB0"));
  CHECK_CONTAINS(work.errors(), "panel.yaml:7:53: error: byte 0xB0 is not UTF-8");
  work.write("panel.yaml", replaced_all(kPlainDescription, "  home", "\thome"));
  CHECK_CONTAINS(work.errors(), "panel.yaml:5:1: error: this line is indented with a tab");
  work.write_picture("a.png", Image({1, 1}));
  skip_on_windows("names that differ only in letter case");
  work.write_picture("A.png", Image({1, 1}));
  work.write("panel.yaml", "display: topway:64x48\nimages: {a: a.PNG}\n");
  CHECK_CONTAINS(work.errors(), "'a.PNG' could be 'A.png' or 'a.png'");
}

TEST_CASE("texts stay as they are typed") {
  const Workspace work;
  work.write("panel.yaml",
             "display: topway:64x48\nvariables:\n  s: {type: string, count: 8, initial: [no, off, 007, 1.10, null, ~, "
             "0x1F, 12:30]}\n  n: {type: i16, initial: 010}\n");
  work.build();
  const output::Manifest manifest = *output::open_output(work.at("out")).manifest;
  std::string texts;
  for (const Bytes& text : manifest.variables.at(0).texts) texts += std::string(as_text(text)) + "|";
  CHECK(texts == "no|off|007|1.10|null|~|0x1F|12:30|");
  CHECK(manifest.variables.at(1).numbers == std::vector<std::int64_t>{10});
}

TEST_CASE("includes, anchors and merges equal the description written out") {
  const Workspace work;
  work.write_picture("pages/art/a.png", Image({4, 4}, {0, 255, 0}));
  work.write("panel.yaml", R"(display: topway:64x48
images: {a: pages/art/a.png}
pages:
  one: {widgets: [{type: button, box: [0, 0, 30, 20], color: red, radius: 2, goto: two}]}
  two: {widgets: [{type: image, at: [1, 1], image: a}]}
)");
  work.build("reference");
  work.write("panel.yaml", R"(display: topway:64x48
templates:
  shape: &shape {box: [0, 0, 30, 20], radius: 2}
  key: &key {type: button, color: blue, radius: 9}
pages:
  one: {widgets: [{<<: [*shape, *key], color: red, goto: two}]}
include: [pages/two.yaml, pages/art/all.yaml]
)");
  work.write("pages/two.yaml",
             "include: art/all.yaml\npages: {two: {widgets: [{type: image, at: [1, 1], image: a}]}}\n");
  work.write("pages/art/all.yaml", "images: {a: a.png}\n");
  work.build();
  CHECK(differing_files(work.at("out"), work.at("reference")) == kNoDifferences);

  work.write("pages/art/all.yaml", "images: {a: a.png}\npages: {one: {}}\n");
  CHECK_CONTAINS(work.errors(), "pages/art/all.yaml:2:9: error: 'one' is given twice");
  work.write("pages/art/all.yaml", "include: ../../panel.yaml\n");
  CHECK_CONTAINS(work.errors(), "[include-cycle]");
}

TEST_CASE("a description past a limit is refused") {
  const Workspace work;
  std::string laughs = "templates:\n  a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 12; ++i)
    laughs += fmt::format("  a{0}: &a{0} [{1}]\n", i, repeated(fmt::format("*a{}, ", i - 1), 10));
  for (std::size_t i = 0; i <= source::kMaxIncludeDepth + 1; ++i)
    work.write(fmt::format("{}.yaml", i), fmt::format("include: {}.yaml\n", i + 1));
  const std::vector<std::pair<std::string, std::string>> cases = {
      {laughs, "aliases expand to more than"},
      {"templates: &a [*a]\n", "inside its own anchor"},
      {"templates: " + repeated("[", 100) + repeated("]", 100), "nested more than 64 deep"},
      {"templates: " + repeated("[", 1'000'000), "nested more than 64 deep"},
      {"templates:\n" + repeated("- ", 1000) + "x\n", "nested more than 64 deep"},
      {"templates: [" + repeated("1,", source::kMaxWrittenValues) + "]", "more than 2000000 values"},
      {std::string(source::kMaxDescriptionBytes + 1, '\n'), "the limit is 16 MiB"},
      {"templates: " + repeated("[\"]\",", source::kMaxBracketedValues), "values lie in one pair of brackets"},
      {"templates: [" + repeated("1,", source::kMaxBracketedValues + 1) + "]", "values lie in one pair of brackets"},
      {"include: 0.yaml\n", "includes are nested more than 32 deep"},
  };
  for (const auto& [text, message] : cases) {
    work.write("panel.yaml", text);
    CHECK_CONTAINS(work.errors(), message);
  }
}

TEST_CASE("a folder of icons ignores litter and takes IDs from the names") {
  const Workspace work;
  work.write_picture("icons/007-fan.png", Image({2, 2}));
  work.write_picture("icons/12.PNG", Image({3, 3}));
  for (const char* litter : {"._007-fan.png", "Thumbs.db", "12.PNG.bak", ".DS_Store", "readme.txt"}) {
    work.write(system::join("icons", litter), "not a picture");
  }
  work.write("panel.yaml", "display: topway:64x48\nimages: {set: {folder: icons}}\n");
  work.build();
  CHECK(system::read_file(work.at("out/drive/THMT/DI0007.bin")).size() == 6 + 2 * 2 * 2);
  CHECK(system::read_file(work.at("out/drive/THMT/DI0012.bin")).size() == 6 + 3 * 3 * 2);
}

TEST_CASE("any text that the YAML writer is given reads back the same") {
  const std::vector<std::string> texts = {"",
                                          " a",
                                          "a ",
                                          "no",
                                          "null",
                                          "~",
                                          "007",
                                          "a: b",
                                          "a, b",
                                          "#x",
                                          "a #b",
                                          "\"",
                                          "'",
                                          "\\n",
                                          "\n",
                                          "\t",
                                          "\x01",
                                          "\x7F",
                                          "é°中",
                                          "\xC2\x85",
                                          "\xC2\xA0",
                                          "\xE2\x80\xA8",
                                          "\xF0\x9F\x94\xA5",
                                          "[",
                                          "*a",
                                          "- a",
                                          "<<"};
  source::Yaml list = source::Yaml::list();
  for (const std::string& text : texts) list.push(source::Yaml::flow_map().set("text", text));
  source::Document document;
  source::Diagnostics diagnostics;
  const source::Node& root = source::parse_yaml(document, "a.yaml", as_bytes(list.to_string()), diagnostics);
  for (std::size_t i = 0; i < texts.size(); ++i) CHECK(root.at(i)["text"].text == texts[i]);
}

}  // namespace panelc::test
