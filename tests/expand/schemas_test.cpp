#include "tests/support/project.h"

namespace panelc::test {
namespace {

/// What python3-jsonschema makes of a description, with the schemas for editors.
Result validated(const std::vector<std::string>& descriptions) {
  std::vector<std::string> command{"/usr/bin/python3", source_path("tests/expand/validate.py"), source_path("schemas")};
  command.insert(command.end(), descriptions.begin(), descriptions.end());
  return run(command);
}

}  // namespace

TEST_CASE("the schemas for editors are those that their sources give") {
  const TempFolder folder;
  REQUIRE(run({"/usr/bin/python3", source_path("cmake/editor_schemas.py"), folder.path()}).status == 0);
  REQUIRE(read_tree(folder.path()).contains("panel.schema.json"));
  for (const auto& [name, bytes] : read_tree(folder.path())) {
    INFO(name << " is out of date: run ./dev schemas");
    CHECK((bytes == system::read_file(source_path("schemas/" + name))));
  }
  INFO("docs/family-keys.md is out of date: run ./dev schemas");
  CHECK((run({"/usr/bin/python3", source_path("cmake/key_reference.py")}).out ==
         read_text(source_path("docs/family-keys.md"))));
}

TEST_CASE("an ordinary validator accepts every example, and still finds mistakes") {
  const Workspace work;
  REQUIRE(work.run({"init", "new", "--display", "HMT070ETA-C"}).status == 0);
  std::vector<std::string> paths{work.at("new/panel.yaml")};
  for (const auto& [path, bytes] : read_tree(source_path("examples"))) {
    if (path.ends_with(".yaml")) paths.push_back(source_path("examples/" + path));
  }
  REQUIRE(paths.size() > 5);
  const Result result = validated(paths);
  CHECK(result.out + result.err == "");

  work.write("bad.yaml",
             "components: {a: {widgets: [{type: row, gap: wide, widgets: [{type: label, colour: $x, size: $y}]}]}}\n");
  const std::string complaints = validated({work.at("bad.yaml")}).out;
  CHECK_CONTAINS(complaints, "'wide'");
  CHECK_CONTAINS(complaints, "'colour'");
  CHECK(complaints.find("$y") == std::string::npos);
}

}  // namespace panelc::test
