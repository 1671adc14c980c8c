#include <cstdio>

#include "tests/support/test.h"

namespace panelc::test {
namespace {

void play_scenario(const std::string& name) {
  const Result result =
      run({"/usr/bin/python3", "-B", source_path("tests/serve/scenarios.py"), build_path("panelc"), name});
  INFO(result.err);
  CHECK(result.status == 0);
}

TEST_CASE("in Chromium a user clicks through, types on a keypad, breaks the description and mends it") {
  if (run({"sh", "-c", "command -v chromium"}).status != 0) {
    std::puts("skipped: Chromium is not installed");
    return;
  }
  play_scenario("browser");
}

TEST_CASE("the live view notices art, translations, a file that was missing and panel.lock") {
  play_scenario("inputs");
}

TEST_CASE("the live view draws an SVG once for many saves, and again after a failure") {
  play_scenario("drawings");
}

TEST_CASE("the page, the language and the values outlast saves and variants") {
  play_scenario("keeping");
}

TEST_CASE("the live view turns and presses a knob") {
  play_scenario("knob");
}

TEST_CASE("the live view waits for a description that is broken from the start") {
  play_scenario("broken_start");
}

TEST_CASE("the live view is only on loopback, serves no file, and is not held up by idle clients") {
  play_scenario("guards");
}

TEST_CASE("a firmware drives the live view across a rebuild") {
  play_scenario("link");
}

TEST_CASE("the live view uploads each good build, and tells how that went") {
  play_scenario("upload");
}

TEST_CASE("serve ends at once on what no edit could mend") {
  const TempFolder work;
  write_text(work / "panel.yaml", "display: topway:480x272\n");
  const auto [arguments, status, message] = GENERATE(table<std::vector<std::string>, int, std::string>({
      {{"serve", "other.yaml"}, 1, "other.yaml"},
      {{"serve", "panel.yaml", "--display", "none"}, 1, "[unknown-display]"},
      {{"serve", "panel.yaml", "--http", "70000"}, 2, "--http must be from 0 to 65535"},
      {{"serve", "panel.yaml", "--http", "0", "--link", "tcp:x"}, 2, "is not tcp:PORT"},
  }));
  const Result result = panelc(arguments, work.path());
  CHECK(result.status == status);
  CHECK_CONTAINS(result.err, message);
}

}  // namespace
}  // namespace panelc::test
