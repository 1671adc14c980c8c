// examples/probe, and that it, docs/compatibility.md and the compiler name the same guesses.

#include <algorithm>
#include <cstdlib>
#include <set>

#include "compiler/output/manifest.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

using Names = std::set<std::string>;

/// The name that directly follows each `opening`, but for white space, up to the first character that no name has.
Names names_after(std::string_view text, std::string_view opening) {
  Names names;
  for (std::size_t at = text.find(opening); at != std::string_view::npos; at = text.find(opening, at + 1)) {
    std::string_view rest = text.substr(at + opening.size());
    rest.remove_prefix(std::min(rest.find_first_not_of(" \n"), rest.size()));
    if (!rest.starts_with('"') && !rest.starts_with('`')) continue;
    rest.remove_prefix(1);
    names.emplace(rest.substr(0, rest.find_first_of("\"`")));
  }
  return names;
}

Names without(Names names, const Names& others) {
  std::erase_if(names, [&](const std::string& name) { return others.contains(name); });
  return names;
}

Names documented_guesses() {
  return names_after(read_text(source_path("docs/compatibility.md")), "\n|");
}

Names guesses_without_a_page() {
  const std::string readme = read_text(source_path("examples/probe/README.md"));
  const std::string table = readme.substr(readme.find("## Guesses without a page"));
  Names names = names_after(table, "\n|");
  names.merge(names_after(table, "`,"));
  return names;
}

/// From the `guess` of each `trial`, which the page shows as its title.
Names guesses_on_pages() {
  constexpr std::string_view kKey = "  guess: ";
  Names names;
  for (const auto& [path, bytes] : read_tree(source_path("examples/probe"))) {
    if (!path.ends_with(".yaml")) continue;
    const std::string_view text = as_text(bytes);
    for (std::size_t at = text.find(kKey); at != std::string_view::npos; at = text.find(kKey, at)) {
      at += kKey.size();
      for (const std::size_t line_end = text.find('\n', at); at < line_end;) {
        const std::size_t end = std::min(text.find(", ", at), line_end);
        const std::string_view name = text.substr(at, end - at);
        if (name.find(' ') == std::string_view::npos) names.emplace(name);
        at = end + 2;
      }
    }
  }
  return names;
}

struct BuiltProbe {
  Names drive;  ///< Paths from the drive's root.
  Names assumptions;
  std::string topway_config;
};

BuiltProbe build_probe(const std::string& family, const std::vector<std::string>& options) {
  const TempFolder out;
  std::vector<std::string> arguments{"build", source_path("examples/probe/" + family + ".yaml"), "-o", out.path(),
                                     "--werror"};
  arguments.insert(arguments.end(), options.begin(), options.end());
  const Result result = panelc(arguments);
  INFO(result.err);
  REQUIRE(result.status == 0);
  BuiltProbe probe;
  for (const auto& [path, bytes] : read_tree(out / "drive")) {
    probe.drive.insert(path);
    if (path == "THMT/Config.TML") probe.topway_config = as_text(bytes);
  }
  for (const auto& assumption : output::parse_manifest(read_text(out / "manifest.json")).assumptions)
    probe.assumptions.insert(assumption.name);
  REQUIRE(!probe.drive.empty());
  // Nothing in the probe rests on a guess that it does not try.
  CHECK(without(probe.assumptions, guesses_on_pages()) == Names{});
  return probe;
}

using Options = std::vector<std::string>;

}  // namespace

TEST_CASE("every guess of the compiler has a row in compatibility.md") {
  Names assumed;
  for (const auto& [path, bytes] : read_tree(source_path("compiler")))
    assumed.merge(names_after(as_text(bytes), path.ends_with("/guesses.cpp") ? "return {" : "assume("));
  for (const char* name : {"looks-in-order", "topway-qr", "dgus2-qr-size", "t5uic1-qr"}) CHECK(assumed.contains(name));
  CHECK(without(assumed, documented_guesses()) == Names{});
}

TEST_CASE("every guess has a page in the probe, or a reason why not") {
  const Names documented = documented_guesses();
  const Names on_pages = guesses_on_pages();
  const Names left_out = guesses_without_a_page();
  CHECK(without(documented, on_pages) == left_out);
  CHECK(without(on_pages, documented) == Names{});
}

TEST_CASE("the TOPWAY probe leaves the fonts alone, and has the settings of an empty project") {
  const Options options =
      GENERATE(Options{"--display", "topway:480x272", "--variant", "older"}, Options{"--display", "HKT070DTA-1C"},
               Options{"--display", "HMT070ETA-C"}, Options{"--display", "topway:480x800", "--variant", "portrait"});
  INFO(options[1]);
  const BuiltProbe probe = build_probe("topway", options);
  for (const std::string& path : probe.drive) {
    INFO(path);
    CHECK((path.starts_with("THMT/") && !path.ends_with(".pwd")));
  }
  CHECK_CONTAINS(probe.topway_config, R"( angle="0"/>)");
  CHECK_CONTAINS(probe.topway_config,
                 R"(<BKL Lv="63"/><BUZ Ln="10"/><DIM Tm="600" Lv="12" Mode="0" Tm1="0" PageID="65535"/>)"
                 R"(<TPI RtpDly="0" RtpSpd="0"/><RTC DisCal="0"/><BUAD bps="0"/><TPKLOCK Value="0"/>)"
                 R"(<CMD_PROMPT Value="1"/><Device ID="1"/><Country Value="1"/><Codepage Value="19"/></Config>)");
}

TEST_CASE("the DGUS II probe has no CFG file and no font") {
  const Options options = GENERATE(Options{"--display", "DMG48270C043_04W", "--set", "pages_slot=23"},
                                   Options{"--display", "DMG80480C043_01W", "--set", "rotation=90"},
                                   Options{"--display", "DMG10600C070_03W"},
                                   Options{"--display", "dgus2:272x480", "--variant", "portrait"});
  INFO(options[1]);
  const BuiltProbe probe = build_probe("dgus2", options);
  for (const std::string& path :
       without(probe.drive, {"DWIN_SET/13TouchFile.bin", "DWIN_SET/14ShowFile.bin", "DWIN_SET/22_Config.bin"})) {
    INFO(path);
    CHECK(path.ends_with(".icl"));
  }
  CHECK(probe.assumptions.contains("dgus2-jpeg-quantisers"));
  CHECK(!probe.assumptions.contains("dgus2-library-gaps"));
}

TEST_CASE("the second DGUS II probe keeps its fonts out of the factory's slots") {
  constexpr int kFirstSlotAfterFactoryFonts = 13;
  const BuiltProbe probe = build_probe("dgus2", {"--variant", "gaps", "--variant", "fonts"});
  for (const std::string& path : probe.drive) {
    INFO(path);
    CHECK(std::atoi(system::name_of(path).c_str()) >= kFirstSlotAfterFactoryFonts);
  }
  for (const char* name : {"dgus2-library-gaps", "dgus2-number-font", "dgus2-grey-font", "dgus2-font-length"})
    CHECK(probe.assumptions.contains(name));
}

TEST_CASE("the T5UIC1 probe has only pictures and icons") {
  const Options options = GENERATE(Options{}, Options{"--variant", "portrait", "--set", "rotation=270"},
                                   Options{"--display", "DMT32240C035_04WN"});
  for (const std::string& path : build_probe("t5uic1", options).drive) {
    INFO(path);
    CHECK((path.ends_with(".jpg") || path.ends_with(".ICO")));
  }
}

}  // namespace panelc::test
