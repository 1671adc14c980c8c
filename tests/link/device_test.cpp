#include <csignal>

#include "compiler/system/pseudo_terminal.h"
#include "compiler/targets/remote.h"
#include "compiler/targets/target.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

using Sender = targets::TrafficDecoder::Sender;
using Lines = std::vector<std::string>;

/// Builds one project for a family, and returns the output folder.
std::string device_project(const TempFolder& folder, const std::string& family, const std::string& more = {}) {
  write_text(folder / "panel.yaml", R"(
format: 1
name: any
display: HMT043GTA-1D
variables:
  level: {type: i16, initial: 5}
  totals: {type: i32, count: 2}
  title: {type: string, length: 8}
pages:
  home:
    background: "#000000"
    widgets: [{type: button, name: go, box: [0, 0, 80, 40], text: Go, report: release}]
  other: {background: "#0000ff"}
)" + more);
  const Result built = panelc({"build", folder / "panel.yaml", "--display", family + ":480x272", "-o", folder / "out"});
  INFO(built.err);
  REQUIRE(built.status == 0);
  return folder / "out";
}

TEST_CASE("device reads and sets variables, pages and the clock by name") {
  const std::string family = GENERATE("topway", "dgus2");
  const TempFolder folder;
  const std::string out = device_project(folder, family);
  Lines options{"--faults", "echo"};
  if (family == "dgus2") options.emplace_back("--no-clock-chip");
  Simulator simulator(out, options);
  const auto device = [&](Lines words) {
    words.insert(words.begin(), {"device", out, "--port", simulator.port()});
    const Result result = panelc(words);
    return result.status == 0 ? result.out : std::to_string(result.status) + result.err;
  };
  CHECK_CONTAINS(device({"info"}), family == "topway" ? "firmware 1.06" : "DGUS II 480x272");
  CHECK(device({"set", "totals[1]", "-70000"}) == "totals[1] = -70000\n");
  CHECK(device({"get", "totals"}) == "0\n-70000\n");
  CHECK(device({"set", "title", "a b"}) == "title = \"a b\"\n");
  CHECK(device({"get", "title"}) == "a b\n");
  CHECK(device({"page", "other"}) == "other\n");
  CHECK(device({"set-clock", "2031-12-24T18:30:00"}) == "2031-12-24 18:30:00\n");
  CHECK_CONTAINS(device({"set", "level", "32768"}), "from -32768 to 32767");
  CHECK_CONTAINS(device({"set", "title", "123456789"}), "holds 8 bytes");
  CHECK_CONTAINS(device({"get", "levle"}), "level");
  simulator.stop();
  const Bytes state = simulator.dumped("state.txt");
  for (const char* line : {"page: 1\n", "clock: 2031-12-24 18:30", "totals: 0 -70000\n", "title: \"a b\"\n"}) {
    CHECK_CONTAINS(as_text(state), line);
  }
}

TEST_CASE("device does only what is asked") {
  const TempFolder folder;
  write_text(folder / "data.bin", "DEFAULTS");
  const std::string out = device_project(folder, "topway", "flash: [{offset: 0, file: data.bin}]\n");
  Simulator simulator(out);
  for (Lines words : {Lines{"set", "level", "99"},
                      {"page", "other"},
                      {"check-usr"},
                      {"backup", "0x1000"},
                      {"preload"},
                      {"restore", "0x1000"}}) {
    words.insert(words.begin(), {"device", out, "--port", simulator.port()});
    const Result result = panelc(words);
    INFO(result.err);
    CHECK(result.status == 0);
  }
  simulator.stop();
  CHECK(simulator.dumped("flash.bin").at(0) == 0xFF);
  CHECK_CONTAINS(as_text(simulator.dumped("state.txt")), "level: 99\n");
  CHECK_CONTAINS(as_text(simulator.dumped("state.txt")), "page: 1\n");
}

TEST_CASE("device names what a family cannot do, without opening the port") {
  const TempFolder folder;
  const std::string out = device_project(folder, "t5uic1");
  const auto refusal = [&](Lines words) {
    words.insert(words.begin(), {"device", out, "--port", folder / "none"});
    const Result result = panelc(words);
    CHECK(result.status == 2);
    return result.err;
  };
  CHECK_CONTAINS(refusal({"get", "level"}), "has no variables");
  CHECK_CONTAINS(refusal({"set-clock", "now"}), "has no clock");
  CHECK_CONTAINS(refusal({"backup", "0"}), "t5uic1, which has no 'backup'");
  CHECK_CONTAINS(refusal({"set", "level"}), "set NAME VALUE");
}

TEST_CASE("traffic is decoded into names, however it is cut") {
  const std::string family = GENERATE("topway", "dgus2");
  const TempFolder folder;
  const output::Compiled compiled = output::open_output(device_project(folder, family));
  const auto display = simulated(compiled);
  const auto decoder = targets::target_of(compiled).decoder(compiled, {});
  const auto decoded = [&](Sender sender, ByteView bytes) {
    std::string lines;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
      for (const std::string& line : decoder->decode(sender, bytes.subspan(at, 1))) lines += line + "\n";
    }
    return lines;
  };
  display->touch({5, 5}, simulate::TouchPhase::kPress);
  display->touch({5, 5}, simulate::TouchPhase::kRelease);
  CHECK(decoded(Sender::kDisplay, display->take_output()).starts_with("key home.go"));

  simulate::VirtualPort port(*display, 115200);
  link::Channel channel(port, port, 115200);
  const auto remote = targets::target_of(compiled).remote(compiled, {{}, [&]() -> link::Channel& { return channel; }});
  remote->set(targets::elements_named(*compiled.manifest, "level").front(), -3);
  remote->show(PageId(1));
  const std::string sent = decoded(Sender::kHost, port.written());
  CHECK_CONTAINS(sent, "\nlevel = -3\n");
  CHECK_CONTAINS(sent, "\npage other\n");
  CHECK_CONTAINS(sent, "\nread level\n");
  if (family != "topway") return;
  CHECK(decoded(Sender::kHost, hex("AA 3E 00 08 00 00 CC 33 C3 3C")) == "read level\n");
  CHECK(decoded(Sender::kDisplay, hex("AA 3E FF FD CC 33 C3 3C")) == "level = -3\n");
  CHECK(decoded(Sender::kHost, hex("AA 3D 00 08 FD FE 70 63 CC 33 C3 3C")) == "0008FDFE = 70 63\n");
}

TEST_CASE("monitor prints what arrives, sends nothing, and ends on a signal") {
  const TempFolder folder;
  const std::string out = device_project(folder, "topway");
  system::PseudoTerminal display;
  const std::string log = folder / "log";
  write_text(log, "");
  Process process({"sh", "-c", R"(exec "$1" device "$2" --port "$3" monitor >>"$4")", "sh", build_path("panelc"), out,
                   display.device(), log});
  for (int i = 0; i < 600 && read_text(log).empty(); ++i) {
    display.write(hex("AA 77 00 08 00 00 00 42 CC 33 C3 3C"));
    CHECK(display.read(system::milliseconds(50)).empty());
  }
  process.signal(SIGINT);
  CHECK(process.wait().status == 0);
  CHECK_CONTAINS(read_text(log), "level = 66\n");
}

TEST_CASE("a signal ends an upload with the state of the display, on every family") {
  const auto [family, signal] =
      GENERATE(std::pair("topway", SIGINT), std::pair("dgus2", SIGTERM), std::pair("t5uic1", SIGHUP));
  const TempFolder folder;
  const std::string out = device_project(folder, family);
  system::PseudoTerminal silent;
  Process process({build_path("panelc"), "upload", out, "--port", silent.device()});
  REQUIRE_FALSE(silent.read(system::seconds(60)).empty());
  process.signal(signal);
  const Result result = process.wait();
  CHECK(result.status == 1);
  CHECK_CONTAINS(result.err, "[interrupted]");
  CHECK_CONTAINS(result.err, "Nothing was written to the display.");
}

TEST_CASE("a signal ends a copy to the drive between two files, and it says what the drive holds") {
  const TempFolder folder;
  const std::string out = device_project(folder, "dgus2");
  const TempFolder drive;
  // A signal that is blocked stays pending through exec, until the copy looks for one.
  const std::string signalled = R"(import os, signal, sys
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
os.kill(os.getpid(), signal.SIGTERM)
os.execv(sys.argv[1], sys.argv[1:]))";
  const auto interrupted = [&] {
    return run({"/usr/bin/python3", "-c", signalled, build_path("panelc"), "upload", out, "--drive", drive.path(),
                "--port", folder / "none"});
  };
  const Result early = interrupted();
  CHECK(early.status == 1);
  CHECK_CONTAINS(early.err, "[interrupted]\nThe drive has 1 of ");
  CHECK(read_tree(drive.path()).size() == 1);

  REQUIRE(panelc({"upload", out, "--drive", drive.path()}).status == 0);
  CHECK(read_tree(drive.path()) == read_tree(system::join(out, "drive")));
  const Result late = interrupted();
  CHECK(late.status == 1);
  CHECK(late.err.ends_with("[interrupted]\nThe drive holds the whole build.\n"));
}

TEST_CASE("upload refuses a file that inspect calls damaged") {
  const TempFolder folder;
  const std::string out = device_project(folder, "topway");
  output::Manifest manifest = *output::open_output(out).manifest;
  for (output::Manifest::File& file : manifest.files) {
    if (!file.path.ends_with("PAGES.BIN")) continue;
    write_text(system::join(out, file.path), "<html>");
    file = {file.path, 6, Digest::of(as_bytes("<html>"))};
  }
  write_text(system::join(out, output::kManifestName), output::to_json(manifest));
  const TempFolder drive;
  CHECK_CONTAINS(panelc({"upload", out, "--drive", drive.path()}).err, "[damaged-file]");
  CHECK_CONTAINS(panelc({"upload", out, "--port", folder / "none"}).err, "[damaged-file]");
  CHECK(system::list_folder(drive.path()).empty());
}

TEST_CASE("a port that is locked keeps its settings") {
  const TempFolder folder;
  const std::string out = device_project(folder, "topway");
  const system::PseudoTerminal terminal;
  const Result result =
      run({"sh", "-c", R"(exec 3<"$1"; flock 3; stty sane <&3; stty -g <&3; "$2" upload "$3" --port "$1"; stty -g <&3)",
           "sh", terminal.device(), build_path("panelc"), out});
  CHECK_CONTAINS(result.err, "[port-busy]");
  REQUIRE_FALSE(result.out.empty());
  CHECK(result.out.substr(0, result.out.size() / 2) == result.out.substr(result.out.size() / 2));
}

}  // namespace
}  // namespace panelc::test
