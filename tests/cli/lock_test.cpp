#include "tests/support/project.h"

namespace panelc::test {

TEST_CASE("one panel.lock serves every variant, with room for the largest") {
  const Workspace work;
  work.write("panel.yaml", R"(display: dgus2:160x128
constants: {zones: 2}
variants: {big: {constants: {zones: 5}}, other: {display: "topway:160x128"}}
variables: {zone: {type: i16, count: $zones}, after: {type: i16}}
pages:
  home: {}
  extra: {only: big, host: true}
  last: {host: true}
)");
  REQUIRE(work.run({"lock", "panel.yaml"}).status == 0);
  const std::string locked = read_text(work.at("panel.lock"));
  CHECK_CONTAINS(locked, "zone: [0x5000, 5]");
  CHECK_CONTAINS(locked, "after: 0x5005");
  CHECK_CONTAINS(locked, "last: 1");
  CHECK_CONTAINS(locked, "extra: 2");
  CHECK(work.run({"check", "panel.yaml", "--locked"}).err == "");
  for (const std::string variant : {"big", "other"}) {
    CHECK(work.run({"check", "panel.yaml", "--locked", "--variant", variant}).err == "");
  }
  CHECK_CONTAINS(work.run({"lock", "panel.yaml", "--variant", "big"}).out, "up to date");
  CHECK_CONTAINS(work.run({"lock", "panel.yaml", "--display", "dgus2:160x128"}).out, "up to date");
}

}  // namespace panelc::test
