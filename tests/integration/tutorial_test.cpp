#include "formats/image/decode.h"
#include "tests/integration/commands.h"

namespace panelc::test {
namespace {

/// All the fenced blocks of one language, in a row.
std::string blocks_of(const std::string& page, const std::string& language) {
  const std::string fence = "```" + language + "\n";
  std::string joined;
  for (std::size_t at = page.find(fence); at != std::string::npos; at = page.find(fence, at)) {
    at += fence.size();
    joined += page.substr(at, page.find("```", at) - at);
  }
  return joined;
}

TEST_CASE("the tutorial's commands give what it says") {
  const std::string page = read_text(source_path("docs/tutorial.md"));
  const TempFolder work;
  write_text(work / "firmware.c", blocks_of(page, "c"));
  const std::string printed =
      output_of({"bash", "-ec", "PATH=\"$0:$PATH\"\n" + blocks_of(page, "sh"), build_path("")}, work.path());
  REQUIRE(blocks_of(page, "text") != "");
  CHECK_CONTAINS(printed, blocks_of(page, "text"));

  const Image shown = image::decode(system::read_file(work / "after.png"));
  const Image about = image::decode(system::read_file(work / "preview/about.png"));
  const Rect warning{300, 12, 168, 36};
  int changed = 0;
  int changed_elsewhere = 0;
  for (int y = 0; y < about.height(); ++y) {
    for (int x = 0; x < about.width(); ++x) {
      if (shown.at(x, y) != about.at(x, y)) ++(warning.contains(Point{x, y}) ? changed : changed_elsewhere);
    }
  }
  CHECK(changed > 100);
  CHECK(changed_elsewhere == 0);
}

TEST_CASE("the README's description builds for every family without a warning") {
  const TempFolder work;
  write_text(work / "panel.yaml", blocks_of(read_text(source_path("README.md")), "yaml"));
  for (const std::string family : {"topway", "dgus2", "t5uic1"}) {
    output_of({build_path("panelc"), "build", "panel.yaml", "-o", family, "--werror", "--display", family + ":480x272"},
              work.path());
    CHECK_CONTAINS(read_text(work / (family + "/host/boiler_ui.h")), "boiler_ui_set_target(");
  }
}

}  // namespace
}  // namespace panelc::test
