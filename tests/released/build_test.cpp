// Today's panelc, given a release's description and lock file.

#include <filesystem>
#include <regex>

#include "tests/released/fixtures.h"

namespace panelc::test::released {
namespace {

void add_leaves(const std::string& prefix, const Json& value, Lines& lines) {
  const Json leaves = value.flatten();
  for (const auto& leaf : leaves.items()) {
    if (!leaf.value().is_null()) lines.insert(prefix + leaf.key() + " = " + leaf.value().dump());
  }
}

/// A line for each name and number in a manifest. Sizes and hashes of files are left out, as is the order of lists.
Lines numbers_of(const std::string& out) {
  const Json manifest = read_json(out + "/manifest.json");
  Lines lines;
  for (const char* key :
       {"name", "display", "rotation", "link", "code_page", "folder", "byte_order", "start", "flash", "preload"}) {
    add_leaves(key, manifest.at(key), lines);
  }
  for (const std::string list : {"pages", "variables", "keys", "bitmaps"}) {
    for (const Json& entry : manifest.at(list)) {
      add_leaves(list + " " + entry.value("page", Json()).dump() + " " + entry.at("name").dump(), entry, lines);
    }
  }
  for (const Json& region : manifest.at("memory").at("regions")) {
    lines.insert(region.at("space").dump() + " " + region.at("name").dump() + " at " + region.at("start").dump());
  }
  return lines;
}

/// Each entry of a lock file, after its family and its pool.
Lines lock_entries(const std::string& path) {
  Lines entries;
  std::string family;
  std::string pool;
  for (const std::string& line : split_lines(read_text(path))) {
    if (line.starts_with("    ")) {
      entries.insert(family + pool + line);
    } else {
      (line.starts_with("  ") ? pool : family) = line;
    }
  }
  return entries;
}

/// A program that needs every macro and function of a header, and prints the value of each constant.
std::string probe_for(const std::string& header, const std::string& name) {
  const std::regex macro(R"(^#define (\w+)( \S)?)");
  const std::regex function(R"(^static inline [^(]*\b(\w+)\()");
  std::string text = "#include <stdio.h>\n#include \"" + name + "\"\nint main(void) {\n";
  for (const std::string& line : split_lines(header)) {
    std::smatch match;
    if (std::regex_search(line, match, function)) text += "(void)" + match.str(1) + ";\n";
    if (!std::regex_search(line, match, macro)) continue;
    const std::string word = match.str(1);
    text += "#ifndef " + word + "\n#error " + word + " is gone\n#endif\n";
    if (match[2].matched) text += "printf(\"" + word + " = %lld\\n\", (long long)(" + word + "));\n";
  }
  return text + "return 0;\n}\n";
}

enum class Language { kC, kCpp };

/// Compiles `source` against the header in `out`, runs it, and returns what it wrote.
std::string output_with(const Fixture& fixture, const std::string& source, const std::string& out, Language language) {
  INFO(source << " with the header in " << out);
  const bool cpp = language == Language::kCpp;
  const Result compiled =
      run({cpp ? "c++" : "cc", "-x", cpp ? "c++" : "c", cpp ? "-std=c++11" : "-std=c99", "-pedantic", "-Wall",
           "-Wextra", "-Werror", "-I", fixture / (out + "/host"), fixture / source, "-o", fixture / "program"});
  INFO(compiled.err);
  REQUIRE(compiled.status == 0);
  const Result ran = run({fixture / "program"});
  INFO(ran.err);
  REQUIRE(ran.status == 0);
  return ran.out;
}

TEST_CASE("a released project builds with --locked to the same names and numbers") {
  for (const std::string& folder : fixture_folders()) {
    INFO(folder);
    const Fixture fixture(folder);
    const Lines old = numbers_of(fixture / "out");
    fixture.build("new");
    CHECK(lost(old, numbers_of(fixture / "new")) == "");

    const std::string header = fixture.manifest().at("name").get<std::string>() + ".h";
    write_text(fixture / "probe.c", probe_for(read_text(fixture / ("out/host/" + header)), header));
    CHECK(lost(line_set(output_with(fixture, "probe.c", "out", Language::kC)),
               line_set(output_with(fixture, "probe.c", "new", Language::kC))) == "");

    // The numbers are the lock's doing, and not those that the description would get anyway.
    std::filesystem::remove(fixture / "project/panel.lock");
    fixture.panelc({"build", "project/panel.yaml", "-o", "unlocked"});
    const std::string moved = lost(old, numbers_of(fixture / "unlocked"));
    CHECK_CONTAINS(moved, "pages ");
    CHECK_CONTAINS(moved, "keys ");
  }
}

TEST_CASE("released firmware compiles as C and C++, and sends the same bytes with today's header") {
  for (const std::string& folder : fixture_folders()) {
    INFO(folder);
    const Fixture fixture(folder);
    fixture.build("new");
    const auto sent = [&](const std::string& out, Language language) {
      std::string bytes = output_with(fixture, "firmware.c", out, language);
      // A correction: the DGUS II header also sets the clock at VP 0010, for modules without a clock chip.
      constexpr std::string_view kSoftClock("\x5A\xA5\x0D\x82\x00\x10\x1F\x0C\x18\x03\x12\x1E\x05\x00", 14);
      if (const std::size_t at = bytes.find(kSoftClock); at != std::string::npos)
        bytes.erase(at, kSoftClock.size() + 2);
      return std::vector<unsigned char>(bytes.begin(), bytes.end());
    };
    const auto old = sent("out", Language::kC);
    CHECK(!old.empty());
    CHECK(sent("out", Language::kCpp) == old);
    CHECK(sent("new", Language::kC) == old);
    CHECK(sent("new", Language::kCpp) == old);
  }
}

TEST_CASE("lock keeps every entry of a released lock file") {
  for (const std::string& folder : fixture_folders()) {
    INFO(folder);
    const Fixture fixture(folder);
    const Lines old = lock_entries(fixture / "project/panel.lock");
    // A new page makes it write the file again.
    std::string description = read_text(fixture / "project/panel.yaml");
    const std::string_view pages = "\npages:\n";
    REQUIRE(description.find(pages) != std::string::npos);
    description.insert(description.find(pages) + pages.size(), "  newcomer: {host: true}\n");
    write_text(fixture / "project/panel.yaml", description);

    fixture.panelc({"lock", "project/panel.yaml"});
    CHECK_CONTAINS(read_text(fixture / "project/panel.lock"), "newcomer");
    CHECK(lost(old, lock_entries(fixture / "project/panel.lock")) == "");
  }
}

TEST_CASE("a build over a released output folder equals a fresh one") {
  for (const std::string& folder : fixture_folders()) {
    INFO(folder);
    const Fixture fixture(folder);
    fixture.build("out");
    fixture.build("new");
    CHECK(differing_files(fixture / "out", fixture / "new") == std::vector<std::string>{});
  }
}

TEST_CASE("a build over a released output folder removes its stale files, and no others") {
  for (const std::string& folder : fixture_folders()) {
    INFO(folder);
    const Fixture fixture(folder);
    const std::string display = fixture.manifest().at("display").at("family").get<std::string>() + ":480x272";
    write_text(fixture / "small.yaml", "format: 1\nname: small\ndisplay: " + display + "\npages: {only: {}}\n");
    write_text(fixture / "out/drive/notes.txt", "mine");
    fixture.panelc({"build", "small.yaml", "-o", "out"});
    fixture.panelc({"build", "small.yaml", "-o", "new"});
    CHECK(differing_files(fixture / "out", fixture / "new") == std::vector<std::string>{"drive/notes.txt"});
  }
}

}  // namespace
}  // namespace panelc::test::released
