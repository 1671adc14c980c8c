#include "tests/support/test.h"

namespace panelc::test {

// To add a case, write NAME.yaml and, in that folder, run: panelc check NAME.yaml 2> NAME.err
TEST_CASE("each bad description gives exactly its recorded messages") {
  const std::string folder = source_path("tests/diagnostics/cases");
  int count = 0;
  for (const std::string& name : system::list_folder(folder)) {
    if (!name.ends_with(".yaml")) continue;
#ifdef _WIN32
    // It names a file on drive C:, which only other systems refuse.
    if (name == "files.yaml") continue;
#endif
    INFO(name);
    const std::string expected = read_text(system::join(folder, name.substr(0, name.rfind('.')) + ".err"));
    const Result result = panelc({"check", name}, folder);
    CHECK(result.err == expected);
    CHECK(result.status == (expected.find(" error: ") == std::string::npos ? 0 : 1));
    ++count;
  }
  CHECK(count > 0);
}

}  // namespace panelc::test
