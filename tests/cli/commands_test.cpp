#include <fmt/core.h>

#include "compiler/output/compiled.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

/// Every number that firmware can depend on, by name.
std::map<std::string, std::uint32_t> firmware_numbers(const Workspace& work) {
  work.build();
  const output::Manifest manifest = *output::open_output(work.at("out")).manifest;
  std::map<std::string, std::uint32_t> numbers;
  for (const auto& page : manifest.pages) numbers["page " + page.name] = page.id.value;
  // A T5UIC1 holds no variables: they live in the generated C.
  if (manifest.display.family != "t5uic1") {
    for (const auto& variable : manifest.variables) numbers[variable.name] = variable.address.value;
  }
  for (const auto& key : manifest.keys) numbers["key " + key.name] = key.id.value;
  return numbers;
}

std::string lockable(const std::string& family, const std::string& variables, const std::string& pages,
                     const std::string& widgets) {
  return fmt::format(R"(display: {}:480x272
start: home
variables: {{{} b: {{type: i16}}, text: {{type: string}}}}
pages:
  {}
  home: {{widgets: [{} {{type: button, box: [0, 0, 90, 40], text: Go}}]}}
)",
                     family, variables, pages, widgets);
}

}  // namespace

TEST_CASE("bad usage gives status 2, and bad input status 1") {
  CHECK(panelc({}).status == 2);
  CHECK(panelc({"build", "panel.yaml"}).status == 2);
  CHECK(panelc({"check", "panel.yaml", "-j", "0"}).status == 2);
  CHECK_CONTAINS(panelc({"biuld"}).err, "did you mean 'build'?");
  CHECK(panelc({"--help"}).status == 0);
  const Result missing = panelc({"check", "no-such.yaml"});
  CHECK(missing.status == 1);
  CHECK_CONTAINS(missing.err, "'no-such.yaml': No such file or directory");
}

TEST_CASE("init starts a project that passes every check at each size in the catalogue") {
  std::map<std::string, std::string> one_of_each;
  for (const model::Display& display : model::known_displays()) {
    one_of_each[fmt::format("{} {}x{}", display.family, display.size.width, display.size.height)] = display.model;
  }
  REQUIRE(one_of_each.size() > 5);
  for (const auto& [shape, model] : one_of_each) {
    INFO(model);
    const Workspace work;
    REQUIRE(work.run({"init", "ui", "--display", model}).status == 0);
    CHECK(work.run({"check", "ui/panel.yaml", "--werror"}).err == "");
  }
}

TEST_CASE("init and import never replace a description") {
  const Workspace work;
  work.write("panel.yaml", "mine");
  CHECK_CONTAINS(work.run({"init", ".", "--display", "HMT070ETA-C"}).err, "[exists]");
  CHECK_CONTAINS(work.run({"import", "anything", "-o", "."}).err, "[exists]");
  CHECK(read_text(work.at("panel.yaml")) == "mine");
}

TEST_CASE("every example builds without a warning") {
  int count = 0;
  for (const std::string& name : system::list_folder(source_path("examples"))) {
    const std::string path = source_path("examples/" + name + "/panel.yaml");
    if (system::kind_of(path) != system::EntryKind::kFile) continue;
    INFO(name);
    CHECK(panelc({"check", path, "--werror"}).err == "");
    ++count;
  }
  CHECK(count >= 4);
}

TEST_CASE("diagnostics come as JSON on request, and --werror fails on a warning") {
  const Workspace work;
  work.write("panel.yaml", "display: topway:64x48\npages: {a: {}, b: {}}\n");
  CHECK(work.run({"check", "panel.yaml"}).status == 0);
  const Result result = work.run({"check", "panel.yaml", "--werror", "--diagnostics", "json"});
  CHECK(result.status == 1);
  CHECK(result.err ==
        R"({"severity":"error","check":"unreachable-page","message":"nothing leads from 'a' to the page 'b'",)"
        R"("hint":"add a button with 'goto' or, if the firmware opens it, give the page 'host: true'",)"
        R"("file":"panel.yaml","line":2,"column":16,"length":1,"allowable":true})"
        "\n");
  // A build with nothing to do repeats its warnings.
  work.build();
  CHECK_CONTAINS(work.try_build().err, "[unreachable-page]");
}

TEST_CASE("with a lock file, additions and removals move no number") {
  const std::string family = GENERATE("topway", "dgus2", "t5uic1");
  INFO(family);
  const Workspace work;
  work.write("panel.yaml", lockable(family, "a: {type: i16},", "", ""));
  CHECK_CONTAINS(work.run({"check", "panel.yaml", "--locked"}).err, "there is no panel.lock");
  std::map<std::string, std::uint32_t> shipped = firmware_numbers(work);
  REQUIRE(work.run({"lock", "panel.yaml"}).status == 0);
  CHECK(work.run({"check", "panel.yaml", "--locked"}).status == 0);

  work.write("panel.yaml", lockable(family, "fresh: {type: i16}, name: {type: string},", "first: {host: true}",
                                    "{type: button, box: [100, 0, 90, 40], text: New},"));
  std::map<std::string, std::uint32_t> now = firmware_numbers(work);
  CHECK(now["page first"] == 1);
  if (family != "t5uic1") CHECK(now["fresh"] != shipped["a"]);
  shipped.erase("a");
  for (const auto& [name, number] : shipped) {
    INFO(name);
    CHECK(now.at(name) == number);
  }
  CHECK_CONTAINS(work.run({"build", "panel.yaml", "-o", "out", "--locked"}).err, "'first' is not in panel.lock");
  REQUIRE(work.run({"lock", "panel.yaml"}).status == 0);
  CHECK(work.run({"check", "panel.yaml", "--locked"}).status == 0);
  CHECK(firmware_numbers(work) == now);
}

TEST_CASE("what would break a locked number is an error") {
  const Workspace work;
  work.write("panel.yaml", lockable("topway", "a: {type: i16},", "", ""));
  REQUIRE(work.run({"lock", "panel.yaml"}).status == 0);
  work.write("panel.yaml", lockable("topway", "a: {type: i16, count: 2},", "", ""));
  CHECK_CONTAINS(work.errors(), "panel.lock keeps 'b' at address 0x080002, where it now overlaps 'a'");
  work.write("panel.lock", "format: 1\ntopway: {pages: {home: first}}\n");
  CHECK_CONTAINS(work.errors(), "panel.lock:2:24: error: 'home' must be a whole number");
  work.write("panel.lock", "format: 2\n");
  CHECK_CONTAINS(work.errors(), "[newer-format]");
}

}  // namespace panelc::test
