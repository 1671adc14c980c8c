#include "compiler/targets/target.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

TEST_CASE("every family goes to a drive, and refuses the options of the others") {
  const TempFolder folder;
  write_text(folder / "panel.yaml",
             "format: 1\nname: any\ndisplay: HMT043GTA-1D\npages:\n  home:\n    widgets:\n"
             "      - {type: label, box: [0, 0, 200, 40], text: Hello}\n");
  for (const targets::Target* target : targets::all_targets()) {
    const std::string family(target->family());
    INFO(family);
    const std::string out = folder / family;
    REQUIRE(panelc({"build", folder / "panel.yaml", "--display", family + ":480x272", "-o", out}).status == 0);
    const TempFolder drive;
    CHECK(panelc({"upload", out, "--drive", drive.path()}).status == 0);
    CHECK(differing_files(drive.path(), out + "/drive").empty());
    CHECK_CONTAINS(panelc({"upload", out, "--drive", drive.path()}).out, " 0 written");
    if (family == "topway") continue;
    const Result foreign = panelc({"upload", out, "--port", folder / "no-port", "--preload"});
    CHECK(foreign.status == 2);
    CHECK_CONTAINS(foreign.err, "--preload is only for topway");
    CHECK(panelc({"upload", out, "--drive", drive.path(), "--folder", "1"}).status == 2);
    CHECK(panelc({"upload", out, "--port", folder / "no-port", "--framing", "length"}).status == 2);
  }
}

}  // namespace
}  // namespace panelc::test
