// `panelc simulate` as a user runs it: scripts with and without a firmware, and each kind of line.

#include <algorithm>
#include <csignal>
#include <regex>

#include "compiler/system/pseudo_terminal.h"
#include "formats/image/decode.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::simulate {
namespace {

/// The output folder of tests/simulate/oven, which is built once for each family.
std::string oven_for(const std::string& family) {
  static const test::TempFolder folder;
  if (system::stamp_of(folder / (family + "/manifest.json"))) return folder / family;
  const test::Result built = test::panelc({"build", test::source_path("tests/simulate/oven/panel.yaml"), "--display",
                                           family + ":320x240", "-o", folder / family});
  INFO(built.err);
  REQUIRE(built.status == 0);
  return folder / family;
}

struct ScriptRun {
  std::string out;
  test::TempFolder folder = {};

  /// The exit status, and then what was printed on standard error.
  std::string play(const std::string& script, std::vector<std::string> arguments = {}) const {
    test::write_text(folder / "s.txt", script);
    arguments.insert(arguments.begin(), {"simulate", out, "--script", "s.txt"});
    const test::Result result = test::panelc(arguments, folder.path());
    return std::to_string(result.status) + (result.err.empty() ? "" : " " + result.err);
  }
  Image picture(const std::string& name) const { return image::decode(system::read_file(folder / name)); }
};

bool is_red(Color color) {
  return color.r > 200 && color.g < 60;
}

TEST_CASE("one script works keypads, questions, menus and pop-ups on every family, in each language") {
  const ScriptRun run{oven_for(GENERATE("topway", "dgus2", "t5uic1"))};
  const std::string round = R"(
    tap stop
    check-page home          # it is disabled
    set mode baking
    tap home.stop
    check-page home_stop
    tap no
    check mode baking
    tap stop
    tap yes
    check mode idle
    check mode 0
    set heat 20.50
    tap heat
    check-page home_heat
    tap digit_1
    tap digit_8
    tap digit_9
    tap delete
    tap digit_0
    tap point
    tap digit_5
    tap ok
    check heat 180.5
    check-page home
    tap help
    check-page help
    tap close
    tap chart
    tap manual
    check-page help
    tap help.close
    check-page chart
    power-cycle
    check-page chart
    check heat 180.5
  )";
  CHECK(run.play(round) == "0");
  CHECK(run.play("tap language\ntap item_1\ncheck language de\ncheck-page home_de\n" + round) == "0");
  CHECK(run.play("set language de\ncheck-page home_de\ntap more\ntap more\ncheck trays[1] 2\ncheck trays[2] 0") == "0");
  CHECK(run.play(R"(check title Bread
    set title "a \"#1\""   # a comment
    check title "a \"#1\""
    set title ""
    check title "")") == "0");
}

TEST_CASE("the keyboards and menus that a display opens by itself have named keys too") {
  const ScriptRun run{oven_for(GENERATE("topway", "dgus2"))};
  CHECK(run.play(R"(set title ""
    tap chart
    tap title
    check-page chart_title
    tap key_p
    tap key_space
    tap digit_1
    tap ok
    check title p 1
    tap mode
    check-page chart_mode
    tap item_2
    check mode fault
    check-page chart)") == "0");
}

TEST_CASE("conditions, stepped bars and graphs follow what a script sets") {
  const ScriptRun run{oven_for(GENERATE("topway", "dgus2", "t5uic1"))};
  REQUIRE(run.play("screenshot a.png\nset mode fault\nset fill 1000\nscreenshot b.png\n"
                   "tap chart\nscreenshot c.png\nset trace 10, 90 50\nscreenshot d.png") == "0");
  CHECK_FALSE(is_red(run.picture("a.png").at(16, 16)));
  CHECK(is_red(run.picture("b.png").at(16, 16)));
  CHECK(run.picture("a.png").at(270, 208).g < 100);
  CHECK(run.picture("b.png").at(270, 208).g > 200);
  CHECK_FALSE(run.picture("c.png") == run.picture("d.png"));
}

TEST_CASE("a failed check gives its line and both values, and a bad line says what is wrong") {
  const ScriptRun run{oven_for(GENERATE("topway", "dgus2", "t5uic1"))};
  const auto fails = [&](const std::string& line, const std::string& message) {
    CHECK_CONTAINS(run.play("\n" + line), "1 panelc: error: s.txt:2: " + message);
  };
  fails("check heat -0.5", "heat is '20.5', not '-0.5' [script-failed]");
  fails("check mode 2", "mode is 'idle', not 'fault'");
  fails("check title Cake", "title is 'Bread', not 'Cake'");
  fails("check-page chart", "the page is 'home', not 'chart'");
  fails("tap digit_1", "the page 'home' has no key 'digit_1'");
  fails("set haet 1", "the build has no variable 'haet' [bad-script]");
  fails("set heat 1.25", "'heat' takes a number from");
  fails("set heat .", "'heat' takes a number from");
  fails("set mode hot", "'mode' has no value 'hot'");
  fails("set fill 40000", "'fill' takes a whole number from -32768 to 32767");
  fails("set trays 1", "'trays' is an array");
  fails("set trays[3] 1", "the index in 'trays[3]' must be from 0 to 2");
  fails("set title Sourdough", "'title' holds 8 bytes");
  fails("set title \"open", "the text has no closing quote");
  fails("set title", "'set' needs a variable and a value");
  fails("check trace 1", "'trace' is a graph");
  fails("expect AA", "'expect' waits for a firmware");
  CHECK_CONTAINS(run.play("tap heat\ncheck-page home"), "the page is 'home_heat', not 'home'");
}

TEST_CASE("a script turns and pushes a knob, where there is one") {
  CHECK(ScriptRun{oven_for("t5uic1")}.play(
            "tap more\npush\ncheck trays[1] 2\nturn 2\nturn -1\npush\ncheck-page help") == "0");
  CHECK_CONTAINS(ScriptRun{oven_for("dgus2")}.play("push"), "s.txt:1: this display has no knob");
}

TEST_CASE("compare shows where the screen differs, and spares every other file") {
  const ScriptRun run{oven_for("topway")};
  CHECK_CONTAINS(run.play("compare a.png"), "run the script once with 'screenshot a.png'");
  REQUIRE(run.play("screenshot a.png\ncompare a.png") == "0");
  const std::string reference = test::read_text(run.folder / "a.png");
  const std::string changed = "set mode fault\ncompare a.png\n";
  const std::string failure = run.play(changed, {"--screenshot", "end.png"});
  const Image difference = run.picture("a.diff.png");
  const auto marked = std::ranges::count(difference.pixels(), Color{255, 0, 255});
  CHECK_CONTAINS(failure, "1 panelc: error: s.txt:2: the screen differs from 'a.png' in " + std::to_string(marked) +
                              " pixels; 'a.diff.png' shows where");
  CHECK(difference.at(31, 31) == Color{255, 0, 255});
  CHECK(difference.at(32, 31) == kBlack);
  CHECK(is_red(run.picture("end.png").at(16, 16)));
  CHECK(test::read_text(run.folder / "a.png") == reference);

  test::write_text(run.folder / "a.diff.png", reference);
  CHECK_CONTAINS(run.play(changed + "compare a.diff.png"), "there is no picture of the difference");
  CHECK(test::read_text(run.folder / "a.diff.png") == reference);
  test::write_text(run.folder / "a.diff.png", "notes");
  CHECK_CONTAINS(run.play(changed), "there is no picture of the difference");
  CHECK(test::read_text(run.folder / "a.diff.png") == "notes");
}

TEST_CASE("with a firmware on the line, names reach the display's memory") {
  const ScriptRun run{oven_for(GENERATE("topway", "dgus2"))};
  CHECK(
      run.play("set mode fault\nset title Pie\nset heat -1.5\ntap more\ncheck trays[1] 1\ncheck title Pie\ntap chart\n"
               "check-page chart\nquit",
               {"--link", "port", "--dump", "dump"}) == "0");
  const std::string state = test::read_text(run.folder / "dump/state.txt");
  for (const char* line : {"variable mode: 2\n", "variable title: \"Pie\"\n", "variable heat: -15\n", "page: 1\n"}) {
    CHECK_CONTAINS(state, line);
  }
  CHECK_CONTAINS(ScriptRun{oven_for("t5uic1")}.play("check mode idle", {"--link", "port"}), "holds no variables");
}

TEST_CASE("upload and device reach a simulator over TCP, while a script watches") {
  const std::string out = oven_for("dgus2");
  const test::TempFolder folder;
  test::write_text(folder / "s.txt",
                   "expect 42 72 69 6F 63 68 65\ncheck title Brioche\ncheck-page chart\ncheck fill 77\nquit\n");
  test::Process simulator({"sh", "-c", R"(exec "$0" simulate "$1" --link tcp:0 --blank --script s.txt >ready)",
                           test::build_path("panelc"), out},
                          folder.path());
  std::string ready;
  for (int i = 0; i < 3000 && !ready.ends_with('\n'); ++i) {
    system::SystemClock().sleep(system::milliseconds(10));
    if (system::stamp_of(folder / "ready")) ready = test::read_text(folder / "ready");
  }
  std::smatch found;
  REQUIRE(std::regex_search(ready, found, std::regex(R"(^ready: dgus2 at tcp:(\d+) \((tcp:127\.0\.0\.1:\1)\), )")));
  const std::string port = found.str(2);
  CHECK_CONTAINS(test::panelc({"simulate", out, "--link", "tcp:" + found.str(1)}).err, "[port-busy]");
  CHECK_CONTAINS(test::panelc({"upload", out, "--port", port}).out, "verified");
  CHECK(test::panelc({"device", out, "--port", port, "set", "fill", "77"}).out == "fill = 77\n");
  CHECK(test::panelc({"device", out, "--port", port, "page", "chart"}).out == "chart\n");
  // The script ends the simulator, perhaps before this has read the text back.
  test::panelc({"device", out, "--port", port, "set", "title", "Brioche"});
  CHECK(simulator.wait().status == 0);
}

TEST_CASE("the simulator plays the display on a serial port") {
  system::PseudoTerminal board;
  test::Process simulator({test::build_path("panelc"), "simulate", oven_for("t5uic1"), "--port", board.device()});
  const Bytes answer = test::hex("AA 00 4F 4B CC 33 C3 3C");
  Bytes heard;
  for (int i = 0; i < 300 && std::ranges::search(heard, answer).empty(); ++i) {
    board.write(test::hex("AA 00 CC 33 C3 3C"));
    append(heard, board.read(system::milliseconds(100)));
  }
  CHECK_FALSE(std::ranges::search(heard, answer).empty());
  simulator.signal(SIGTERM);
  const test::Result result = simulator.wait();
  CHECK(result.status == 0);
  CHECK_CONTAINS(result.out, "ready: t5uic1 at " + board.device() + ", 115200 baud");
}

TEST_CASE("simulate refuses a line that it cannot have") {
  const ScriptRun run{oven_for("topway")};
  CHECK(test::panelc({"simulate", run.out}).status == 2);
  CHECK_CONTAINS(run.play("", {"--link", "a", "--port", "b"}), "not both");
  CHECK_CONTAINS(run.play("", {"--framing", "crc"}), "need --link or --port");
  CHECK_CONTAINS(run.play("", {"--link", "tcp:127.0.0.1:0"}), "is not tcp:PORT");
  CHECK_CONTAINS(run.play("", {"--link", "tcp:65536"}), "is not tcp:PORT");
  CHECK_CONTAINS(run.play("", {"--port", "tcp:"}), "is not tcp:HOST:PORT");
}

TEST_CASE("the script in docs/ui-tests.md passes on the roaster") {
  const std::string page = test::read_text(test::source_path("docs/ui-tests.md"));
  const std::size_t start = page.find("# roast.txt");
  REQUIRE(start != std::string::npos);
  const std::string script = page.substr(start, page.find("```", start) - start);
  const ScriptRun run{"out"};
  REQUIRE(test::panelc({"build", test::source_path("examples/roaster/panel.yaml"), "--variant",
                        GENERATE("small", "dwin"), "-o", run.folder / "out"})
              .status == 0);
  CHECK(run.play(std::regex_replace(script, std::regex("\ncompare "), "\nscreenshot ")) == "0");
  CHECK(run.play(script) == "0");
}

}  // namespace
}  // namespace panelc::simulate
