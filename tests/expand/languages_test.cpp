#include "compiler/expand/languages.h"

#include "compiler/model/read_project.h"
#include "tests/expand/expanded.h"

namespace panelc::test {
namespace {

using source::Node;

/// A description for a 400x200 screen with one .po file, expanded in this process.
struct Translated {
  Translated(const std::string& yaml, const std::string& po, const expand::Choices& choices = {}) {
    work.write("panel.yaml", "display: dgus2:400x200\n" + yaml);
    work.write("x.po", po);
    source::Inputs inputs;
    model::expand_description(work.at("panel.yaml"), choices, description, inputs, diagnostics);
  }

  const Node& widget(std::size_t language, std::size_t index) const {
    return (*description.translations.at(language).pages)["home"]["widgets"].at(index);
  }
  std::string messages() const {
    std::string text;
    for (const source::Diagnostic& one : diagnostics.sorted()) text += one.message + "\n";
    return text;
  }

  Workspace work;
  source::Description description;
  source::Diagnostics diagnostics;
};

std::string items_of(const Node& list) {
  std::string text;
  for (const Node* item : list.items) text += (text.empty() ? "" : " ") + item->text;
  return text;
}

const std::string kGerman = R"(msgid "Open"
msgstr "Öffnen"
msgctxt "door"
msgid "Open"
msgstr "Offen"
msgid "Yes"
msgstr "Ja"
#, fuzzy
msgid "Stop"
msgstr "Halt"
msgid "Go"
msgstr ""
)";
const std::string kTwoLanguages = "languages: {de: x.po, en: source}\n";

}  // namespace

TEST_CASE("texts for people are translated, and no others") {
  const Translated made(
      kTwoLanguages + "overlay: [{type: label, text: Open}]\n" +
          page_with("{type: button, text: Open, set: Open, confirm: Open, selected: {text: Open}, states: [{when: a, "
                    "text: Open}]},"
                    "{type: row, context: door, widgets: [{type: text, text: Open}]},"
                    "{type: row, translate: false, widgets: [{type: label, text: Open}, {type: label, text: Open, "
                    "translate: true}]},"
                    "{type: menu, variable: a, items: [Open, '12 €']}, {type: menu, variable: language, items: [Open]},"
                    "{type: qr, text: Open}"),
      kGerman);
  REQUIRE(made.messages() == "");
  const Node& button = made.widget(0, 0);
  for (const Node* text :
       {&button["text"], &button["confirm"], &button["selected"]["text"], &button["states"].at(0)["text"],
        &made.widget(0, 3)["text"], &made.description.translations[0].overlay->at(0)["text"]})
    CHECK(text->text == "Öffnen");
  for (const Node* text : {&button["set"], &made.widget(0, 2)["text"], &made.widget(0, 5)["items"].at(0),
                           &made.widget(0, 6)["text"], &made.widget(1, 0)["text"]})
    CHECK(text->text == "Open");
  CHECK(made.widget(0, 1)["text"].text == "Offen");
  CHECK(items_of(made.widget(0, 4)["items"]) == "Öffnen 12 €");
  CHECK(source::describe(button["text"].place).ends_with("x.po:2"));
  CHECK(source::describe(button["text"].place.use->place).ends_with("panel.yaml:4"));
  const Node& words = *made.description.translations[0].words;
  CHECK(words["Yes"].text == "Ja");
  CHECK(!words["No"]);
}

TEST_CASE("a text without a translation stays, with one warning that can be allowed") {
  const std::string page = page_with(
      "{type: label, text: Stop}, {type: label, text: Go}, {type: label, text: New, repeat: 3}, {type: label, text: "
      "New},"
      "{type: row, allow: [missing-translation], widgets: [{type: label, text: Quiet}]}");
  const Translated made(kTwoLanguages + page, kGerman);
  CHECK(made.messages() ==
        "'de' has no entry for \"New\"\nthe entry of 'de' for \"Stop\" is fuzzy\nthe entry of 'de' for \"Go\" is "
        "empty\n");
  CHECK(made.widget(0, 0)["text"].text == "Stop");
  CHECK(!made.diagnostics.failed());
  CHECK(Translated("allow: [missing-translation]\n" + kTwoLanguages + page, kGerman).messages() == "");
}

TEST_CASE("one language can be chosen, and names must make identifiers") {
  const Translated made("languages: {pt_BR: absent.po, zh-Hans: x.po}\n" + page_with(""), "", {.language = "zh-Hans"});
  CHECK(made.messages() == "");
  REQUIRE(made.description.translations.size() == 1);
  CHECK(made.description.translations[0].number == 1);
  CHECK(Translated(kTwoLanguages, "", {.language = "fr"}).messages() == "there is no language 'fr'\n");
  CHECK(Translated("languages: {pt_BR: source, pt-br: source, a/b: source}\n" + page_with(""), "").messages() ==
        "'pt_BR' and 'pt-br' are both PT_BR in C\n'a/b' cannot be a language's name\n");
}

TEST_CASE("right-to-left languages mirror rows, grids, padding and alignment") {
  for (const char* name : {"ar", "fa_IR", "pa-Arab", "HE"}) CHECK(expand::is_right_to_left(name));
  for (const char* name : {"", "es_AR", "arn", "sd-Deva"}) CHECK(!expand::is_right_to_left(name));
  const Translated made(
      "languages: {en: source, other: x.po}\n" +
          page_with(
              "{type: row, box: [0, 0, 200, 20], padding: [0, 0, 0, 10], widgets: [{type: label, text: '1', width: 50},"
              "{type: button, width: 30}]}, {type: grid, box: [0, 20, 101, 20], columns: 2, widgets: ["
              "{type: label, text: '1', align: right}]}, {type: group, box: [10, 50, 90, 90], widgets: ["
              "{type: label, text: '1', at: [1, 2], rtl: [30, 2]}]}"),
      R"(msgid "" msgstr "Language: he\n")");
  REQUIRE(made.messages() == "");
  CHECK(items_of(made.widget(0, 0)["box"]) == "10 0 50 20");
  CHECK(items_of(made.widget(1, 0)["box"]) == "140 0 50 20");
  CHECK(items_of(made.widget(1, 1)["box"]) == "110 0 30 20");
  CHECK(items_of(made.widget(1, 2)["box"]) == "50 20 51 20");
  CHECK(items_of(made.widget(1, 3)["at"]) == "40 52");
  CHECK(made.widget(1, 0)["align"].text == "right");
  CHECK(!made.widget(1, 1)["align"]);
  CHECK(made.widget(1, 2)["align"].text == "left");
}

TEST_CASE("mirrored boxes still touch on a canvas, and expand again to the same") {
  const std::string languages = "languages: {ar: source}\nimages: {dot: dot.png}\n";
  const std::string row =
      page_with("{type: row, widgets: [{type: panel, width: 1}, {type: panel, width: 1}, {type: image, image: dot}]}");
  const std::string plain = widgets_of(languages + "canvas: [300, 200]\n" + row);
  CHECK(plain ==
        "type: panel, box: [0, 0, 1, 200], rtl: [399, 0]\ntype: panel, box: [1, 0, 2, 200], rtl: [397, 0]\n"
        "type: image, at: [196, 90], image: dot, rtl: [193, 90]\n");
  CHECK(widgets_of(languages + page_with("{type: panel, box: [0, 0, 1, 200], rtl: [398, 0, 2, 200]}")) ==
        "type: panel, box: [0, 0, 1, 200], rtl: [398, 0, 2, 200]\n");
  CHECK(widgets_of(languages + "canvas: [300, 200]\n" + page_with("{type: panel, box: [0, 0, 1, 9], rtl: [1, 0]}")) ==
        "type: panel, box: [0, 0, 1, 9], rtl: [1, 0, 2, 9]\n");
  CHECK(widgets_of("images: {dot: dot.png}\n" + row).find("rtl") == std::string::npos);
}

TEST_CASE("the overlay is laid out as a page is, and containers hand their conditions down") {
  const Translated made(
      "canvas: [200, 100]\noverlay: [{type: row, color: red, visible: a, states: [{when: b, color: blue}], widgets: ["
      "{type: button, repeat: 2, visible: b, selected: {border: 2}}]}]\n" +
          page_with(""),
      "");
  REQUIRE(made.messages() == "");
  const Node& overlay = (*made.description.root)["overlay"];
  CHECK(items_of(overlay.at(0)["visible"]) == "a");
  CHECK(overlay.at(0)["states"].items.size() == 1);
  CHECK(items_of(overlay.at(2)["visible"]) == "a b");
  CHECK(items_of(overlay.at(2)["box"]) == "200 0 200 200");
  CHECK(overlay.at(2)["selected"]["border"].text == "4");
  CHECK_CONTAINS(
      Translated("constants: {title: $page}\noverlay: [{type: label, text: $title}]\n" + page_with(""), "").messages(),
      "no constant or parameter named 'page'");
}

TEST_CASE("strings lists the texts of every variant and family, for gettext's tools") {
  const Workspace work;
  work.write("ui/panel.yaml", R"(display: dgus2:400x200
languages: {en: source, de: de.po}
constants: {drink: Tea}
variants: {cafe: {constants: {drink: Coffee}}, pro: {}}
pages:
  home:
    widgets:
      - {type: label, text: $drink}
      - {type: label, text: "Say \"a\"\nnow", context: door, only: topway}
      - {type: group, only: cafe, widgets: [{type: label, text: Both, only: pro}]}
)");
  REQUIRE(work.run({"strings", work.at("ui/panel.yaml"), "-o", "a.pot"}).status == 0);
  const std::string all = read_text(work.at("a.pot"));
  for (const char* part : {"#: panel.yaml:3\nmsgid \"Tea\"", "\"Coffee\"", "\"Both\"", "msgid \"Cancel\"",
                           "#: panel.yaml:9\nmsgctxt \"door\"\nmsgid \"\"\n\"Say \\\"a\\\"\\n\"\n\"now\"\n"})
    CHECK_CONTAINS(all, part);
  REQUIRE(work.run({"strings", "ui/panel.yaml", "-o", "a.pot"}).status == 0);
  CHECK(read_text(work.at("a.pot")) == all);
  CHECK(run({"msgfmt", "-o", work.at("a.mo"), work.at("a.pot")}).status == 0);
  work.write("ui/de.po", "msgid \"Tea\"\nmsgstr \"Tee\"\n");
  CHECK_CONTAINS(run({"msgmerge", "-q", work.at("ui/de.po"), work.at("a.pot")}).out,
                 "#: panel.yaml:3\nmsgid \"Tea\"\nmsgstr \"Tee\"");

  REQUIRE(
      work.run({"strings", "ui/panel.yaml", "-o", "a.pot", "--variant", "pro", "--display", "dgus2:400x200"}).status ==
      0);
  for (const char* part : {"Coffee", "Both", "door"})
    CHECK(read_text(work.at("a.pot")).find(part) == std::string::npos);

  work.write("work.pot", read_text(work.at("ui/de.po")));
  for (const char* path : {"ui/de.po", "ui/panel.yaml", "work.pot", "a.mo"}) {
    const std::string before = read_text(work.at(path));
    CHECK(work.run({"strings", "ui/panel.yaml", "-o", path}).status == 1);
    CHECK(read_text(work.at(path)) == before);
  }
}

}  // namespace panelc::test
