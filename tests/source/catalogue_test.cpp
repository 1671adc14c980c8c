#include "compiler/source/catalogue.h"

#include "compiler/source/diagnostics.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

/// The language, and then `context|source=translation` for each entry; or the error with its line and column.
std::string catalogue_summary(std::string_view text) {
  source::SourceFile file{"x.po"};
  try {
    const source::Catalogue catalogue = source::parse_catalogue(as_bytes(text), file);
    std::string lines = catalogue.language + "\n";
    for (const auto& [key, entry] : catalogue.entries)
      lines += key.context + "|" + key.text + "=" + entry.text + (entry.fuzzy ? " (fuzzy)\n" : "\n");
    return lines;
  } catch (const Error& error) {
    source::Diagnostics diagnostics;
    diagnostics.error(error, {});
    const source::Diagnostic found = diagnostics.sorted().at(0);
    return std::to_string(found.line) + ":" + std::to_string(found.column) + " " + found.message;
  }
}

std::string catalogue_header(const std::string& charset) {
  return "msgid \"\"\nmsgstr \"Language: xx\\nContent-Type: text/plain; charset=" + charset + "\\n\"\n";
}

}  // namespace

TEST_CASE("a catalogue reads the same however gettext and editors save it") {
  const Workspace work;
  const std::string text = catalogue_header("UTF-8") + R"(
# A "comment"
#, c-format, fuzzy
#| msgid "Opened"
msgid "Open"
msgstr "Öffnen"

#, fuzzy
#~ msgid "Old"
#~ msgstr "Alt"

msgctxt "door"
msgid "Open"
msgstr ""
"Die Tür steht \"weit\" offen,\n" "\tseit\\ \101\x42"

msgid "Cup"
msgid_plural "Cups"
msgstr[0] "Tasse"
msgstr[1] "Tassen"
)";
  const std::string expected =
      "xx\n|Cup=Tasse\n|Open=Öffnen (fuzzy)\ndoor|Open=Die Tür steht \"weit\" offen,\n\tseit\\ AB\n";
  work.write("x.po", text);
  CHECK(catalogue_summary(text) == expected);
  for (const char* command :
       {"cat x.po | sed 's/$/\\r/'", "printf '\\357\\273\\277'; cat x.po", "msgcat -w 20 x.po",
        "msgcat --indent --escape x.po", "msgconv -t ISO-8859-15 -w 20 x.po", "msgconv -t GB18030 x.po",
        "msgconv -t CP1252 x.po | iconv -f CP1252 -t UTF-16", "msgmerge -q --previous x.po x.po"}) {
    INFO(command);
    const Result saved = run({"sh", "-c", command}, work.folder.path());
    REQUIRE(saved.status == 0);
    CHECK(catalogue_summary(saved.out) == expected);
  }
}

TEST_CASE("a catalogue's bytes are read in its charset before its escapes") {
  CHECK(catalogue_summary(catalogue_header("Shift_JIS") + "msgid \"a\"\nmsgstr \"\x95\x5C\"") == "xx\n|a=表\n");
  CHECK(catalogue_summary(catalogue_header("ISO-8859-1") + R"(msgid "a" msgstr "\344")") == "xx\n|a=ä\n");
  CHECK(catalogue_summary(R"(msgid "a" msgstr "\303\244")") == "\n|a=ä\n");
}

TEST_CASE("a mistake in a catalogue has a place") {
  CHECK(catalogue_summary("msgid \"a\"\nmsgstr \"b\n") == "2:8 this text has no closing quote");
  CHECK(catalogue_summary("msgid \"a\"\nmsgstr b\n") == "2:1 'msgstr' has no text");
  CHECK(catalogue_summary("msgid \"a\"\nmsgid \"b\"\n") == "2:1 'msgstr' should come here");
  CHECK(catalogue_summary("msgid \"a\"\nmsgstr \"ä\\q\"") == "2:10 this escape stands for no character");
  CHECK(catalogue_summary("msgid \"a\"\nmsgstr \"\\") == "2:9 this escape stands for no character");
  CHECK(catalogue_summary("msgid \"a\"\nmsgstr \"x\xE4\"") == "2:10 this text is not UTF-8");
  CHECK(catalogue_summary("msgid \"a\" msgstr \"\"\nmsgid \"a\" msgstr \"\"") == "2:7 this text has two entries");
  CHECK(catalogue_summary(catalogue_header("runes") + "# \xE4") == "3:3 the charset 'RUNES' is not known");
}

}  // namespace panelc::test
