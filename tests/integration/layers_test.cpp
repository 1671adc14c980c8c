#include "tests/support/test.h"

namespace panelc::test {
namespace {

/// The layer check's verdict on a tree with one file.
Result check_include(const std::string& file, const std::string& header) {
  const TempFolder tree;
  for (const char* folder : {"compiler", "fonts", "formats"}) system::make_folders(tree / folder);
  write_text(tree / file, "#include " + header + "\n");
  return run({source_path("cmake/check_includes.sh"), tree.path()});
}

TEST_CASE("the lint refuses an include that goes up a layer, or that only the system layer may have") {
  const auto [file, header, complaint] = GENERATE(table<std::string, std::string, std::string>({
      {"compiler/model/a.cpp", "\"compiler/paint/scene.h\"", "a.cpp:1: model may not use paint"},
      {"formats/a.h", "\"fonts/face.h\"", "formats may not use fonts"},
      {"compiler/link/a.cpp", "<unistd.h>", "only compiler/system may include unistd.h"},
      {"compiler/cli/a.cpp", "<windows.h>", "only compiler/system may include windows.h"},
      {"compiler/cli/a.cpp", "<csignal>", "only compiler/system may include csignal"},
      {"compiler/targets/dgus2/lower/a.cpp", "\"compiler/targets/dgus2/upload/upload.h\"", "lower may not use upload"},
      {"compiler/targets/dgus2/lower/a.cpp", "\"compiler/targets/topway/target.h\"", "only topway may use"},
      {"compiler/a.cpp", "<string>", "this file is in no layer"},
  }));
  const Result result = check_include(file, header);
  CHECK(result.status != 0);
  CHECK_CONTAINS(result.err, complaint);
}

TEST_CASE("the lint lets a layer use those below it") {
  CHECK(check_include("compiler/paint/a.cpp", "\"compiler/model/widget.h\"").status == 0);
  CHECK(check_include("compiler/system/a.cpp", "<unistd.h>").status == 0);
  CHECK(check_include("compiler/cli/a.cpp", "<fmt/core.h>").status == 0);
}

}  // namespace
}  // namespace panelc::test
