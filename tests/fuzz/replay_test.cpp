#include "tests/fuzz/targets.h"
#include "tests/support/test.h"

namespace panelc::test {

TEST_CASE("inputs that once broke a parser are handled") {
  const std::string root = source_path("tests/fuzz/regressions");
  const std::map<std::string, Bytes> inputs = read_tree(root);
  REQUIRE(!inputs.empty());
  for (const auto& [path, bytes] : inputs) {
    INFO(path);
    CHECK_NOTHROW(fuzz_one(system::parent_of(path), bytes));
  }
}

TEST_CASE("the fuzzers' seed descriptions build") {
  for (const std::string name : {"topway", "dgus2", "t5uic1", "behaviour"}) {
    CHECK(panelc({"check", source_path("tests/fuzz/seeds/" + name + ".yaml")}).err == "");
  }
}

}  // namespace panelc::test
