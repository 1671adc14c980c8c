#include <fmt/core.h>

#include <csignal>

#include "compiler/system/serial_port.h"
#include "formats/image/decode.h"
#include "tests/support/test.h"
#include "tests/targets/topway/simulate/bench.h"

// The real binary: `upload` against `simulate` on a pseudo-terminal, and against a folder for a drive.

namespace panelc::test {
namespace {

constexpr std::string_view kCommandProject = R"(
flash: [{offset: 0, file: data.bin}]
bitmaps: {logo: {file: logo.png, address: 0x040000}}
variables: {level: {type: i16, address: 0x080000, initial: 65}}
pages:
  home:
    id: 0
    background: "#000000"
    widgets: [{type: button, name: next, id: 3, box: [0, 0, 80, 40], text: Next, goto: other, report: release}]
  other: {id: 1, background: "#0000ff"}
)";

Bytes command_flash() {
  Bytes bytes = random_bytes(20'480, 7);
  append(bytes, hex("CC 33 C3 3C"));
  return bytes;
}

TopwayBench command_bench() {
  return TopwayBench(kCommandProject, {{"data.bin", command_flash()}, {"logo.png", bitmap_png(random_bytes(64, 8))}});
}

bool holds_command_project(const Simulator& simulator) {
  return as_text(simulator.dumped("flash.bin")).starts_with(as_text(command_flash())) &&
         as_text(simulator.dumped("bp1.bin")).starts_with(as_text(random_bytes(64, 8))) &&
         holds_bytes(simulator.dumped("state.txt"), as_bytes("variable level: 65\n"));
}

Bytes read_count(system::Port& port, std::size_t count) {
  Bytes bytes;
  for (int i = 0; i < 100 && bytes.size() < count; ++i) append(bytes, port.read(system::milliseconds(100)));
  return bytes;
}

TEST_CASE("the binary uploads to its simulator in each framing, with and without acknowledgements") {
  const TopwayBench bench = command_bench();
  for (const std::string framing : {"basic", "length", "crc"}) {
    for (const std::string ack : {"on", "off"}) {
      Simulator simulator(bench.out(), {"--framing", framing, "--ack", ack});
      const std::vector<std::string> command{"upload", bench.out(), "--port", simulator.port(), "--framing", framing};
      const Result first = panelc(command);
      INFO(first.err);
      CHECK(first.status == 0);
      CHECK_CONTAINS(first.out, fmt::format("firmware 1.06, {} framing, acknowledgements {}\n", framing, ack));
      CHECK_CONTAINS(first.out, "21 of 21 blocks written");
      CHECK_CONTAINS(first.err, "panelc upload " + bench.out() + " --drive MOUNT");
      CHECK(first.err.find('\r') == std::string::npos);
      CHECK_CONTAINS(panelc(command).out, "0 of 21 blocks written");

      const Result end = simulator.stop();
      CHECK(end.status == 0);
      CHECK(end.out.starts_with("ready: "));
      CHECK(end.err.empty());
      CHECK(holds_command_project(simulator));
      CHECK_FALSE(system::is_symlink(simulator.port()));
    }
  }
}

TEST_CASE("a disconnect fails the upload, and running it again finishes it") {
  const TopwayBench bench = command_bench();
  Simulator simulator(bench.out(), {"--faults", "disconnect=9000,refuse=0.05"});
  const std::vector<std::string> command{"upload", bench.out(), "--port", simulator.port()};
  const Result cut = panelc(command);
  CHECK(cut.status == 1);
  CHECK_CONTAINS(cut.err, "[disconnected]");
  for (int i = 0; i < 500 && !system::is_symlink(simulator.port()); ++i)
    system::SystemClock().sleep(system::milliseconds(10));
  CHECK(panelc(command).status == 0);
  simulator.stop();
  CHECK(holds_command_project(simulator));
}

TEST_CASE("firmware hears a scripted touch, and the screenshot shows the new page") {
  const TopwayBench bench = command_bench();
  write_text(bench.folder / "script.txt", "expect AA 5F 10\ntap next\n");
  Simulator simulator(bench.out(), {"--script", bench.folder / "script.txt"});
  for (int i = 0; i < 20; ++i) {
    const auto port = system::open_serial_port(simulator.port(), {});
    port->write(basic("32"));
    CHECK(to_hex(read_count(*port, 10)) == "AA 32 00 00 CC 33 C3 3C 3A 3E");
  }
  const auto port = system::open_serial_port(simulator.port(), {});
  port->write(basic("5F 10"));
  CHECK(to_hex(read_count(*port, 11)) == "3A 3E AA 78 00 00 03 CC 33 C3 3C");
  CHECK_CONTAINS(panelc({"upload", bench.out(), "--port", simulator.port()}).err, "[port-busy]");
  simulator.stop();
  CHECK(image::decode(system::read_file(simulator.screenshot_path())).at(5, 5) == Color{0, 0, 255});
}

TEST_CASE("the simulator ends on SIGINT or quit, and names a bad script before it starts") {
  const TopwayBench bench = command_bench();
  const std::string port = bench.folder / "port";
  const std::vector<std::string> command{build_path("panelc"), "simulate", bench.out(), "--link", port};
  Process process(command);
  for (int i = 0; i < 3000 && !system::is_symlink(port); ++i) system::SystemClock().sleep(system::milliseconds(10));
  process.signal(SIGINT);
  CHECK(process.wait().status == 0);

  const auto piped = [&](const std::string& script) {
    return run({"sh", "-c", R"(printf "$1" | "$2" simulate "$3" --link "$4" --script -)", "sh", script, command[0],
                bench.out(), port},
               bench.folder.path());
  };
  CHECK(piped("tap 5 5\ndump state\nquit").status == 0);
  CHECK_CONTAINS(read_text(bench.folder / "state/state.txt"), "page: 1\n");
  write_text(bench.folder / "bad.txt", "wait 1\ntap nxet\n");
  const Result bad = panelc({"simulate", "out", "--link", port, "--script", "bad.txt"}, bench.folder.path());
  CHECK(bad.status == 1);
  CHECK_CONTAINS(bad.err, "bad.txt:2: there is no key named 'nxet'");
  CHECK_FALSE(system::is_symlink(port));
}

TEST_CASE("a password comes from the environment and is never printed") {
  const TopwayBench bench = command_bench();
  Simulator simulator(bench.out());
  std::vector<std::string> command{"env", "-u", "PANELC_PASSWORD", build_path("panelc"), "upload", bench.out()};
  command.insert(command.end(), {"--port", simulator.port(), "--unlock"});
  CHECK_CONTAINS(run(command).err, "[no-password]");
  command.insert(command.begin() + 3, "PANELC_PASSWORD=hunter2");
  const Result result = run(command);
  CHECK(result.status == 0);
  CHECK_CONTAINS(result.out, "unlock");
  CHECK((result.out + result.err).find("hunter2") == std::string::npos);
}

TEST_CASE("wrong use of upload is refused before the drive is touched") {
  const TopwayBench bench = command_bench();
  const TempFolder drive;
  const std::string port = drive / "no-port";
  for (std::vector<std::string> more :
       std::vector<std::vector<std::string>>{{"--folder", "10"},
                                             {"--baud", "9600"},
                                             {"--preload"},
                                             {"--port", port, "--baud", "0"},
                                             {"--port", port, "--set-clock", "noon"},
                                             {"--port", port, "--format-drive", "ERASE"}}) {
    INFO(more.back());
    more.insert(more.begin(), {"upload", bench.out(), "--drive", drive.path()});
    CHECK(panelc(more).status == 2);
  }
  CHECK(panelc({"upload", bench.out()}).status == 2);
  const Result dry = panelc({"upload", bench.out(), "--drive", drive.path(), "--port", port, "--dry-run"});
  CHECK(dry.status == 0);
  CHECK_CONTAINS(dry.out, "add      THMT/PAGES.BIN");
  CHECK_CONTAINS(dry.out, "would send  bitmap logo");
  write_text(bench.out() + "/drive/THMT/PAGES.BIN", "altered");
  CHECK_CONTAINS(panelc({"upload", bench.out(), "--drive", drive.path()}).err, "[incomplete-output]");
  CHECK(system::list_folder(drive.path()).empty());
}

TEST_CASE("a drive gets the build and keeps all that is not ours") {
  const TopwayBench bench = command_bench();
  const TempFolder drive;
  const std::vector<std::string> kept{"Font/f0035.bin", "THMT/notes.txt", "THMT/syspwd.pwd", "THMT01/DP0077.bin"};
  for (const std::string& path : kept) write_text(drive / path, "mine");
  for (const char* path : {"THMT/dp0077.BIN", "THMT/ANI003.bin", "THMT/luamain.lua"}) write_text(drive / path, "stale");

  const TopwayBench data_only("variables: {level: {type: i16, initial: 1}}");
  CHECK_CONTAINS(panelc({"upload", data_only.out(), "--drive", drive.path()}).out, " 0 removed");

  Simulator simulator(bench.out());
  const Result result = panelc({"upload", bench.out(), "--drive", drive.path(), "--port", simulator.port(), "--force"});
  CHECK(result.status == 0);
  CHECK_CONTAINS(result.err, "[not-fat]");
  CHECK(result.out.find("THMT/PAGES.BIN") > result.out.find("THMT/DP0000.bin"));
  CHECK(result.out.find("TOPWAY module") > result.out.find("THMT/PAGES.BIN"));
  CHECK(differing_files(drive.path(), bench.compiled.drive) == kept);
  CHECK_CONTAINS(panelc({"upload", bench.out(), "--drive", drive.path()}).out, " 0 written");

  CHECK(panelc({"upload", bench.out(), "--drive", drive.path(), "--folder", "9"}).status == 0);
  CHECK(differing_files(drive / "THMT09", bench.compiled.drive + "/THMT").empty());
}

TEST_CASE("a copy that runs out of room leaves whole files, and the next finishes it") {
  const TopwayBench bench = command_bench();
  const TempFolder drive;
  write_text(drive / "THMT/PAGES.BIN", "old");
  // A limit on the size of files stands for a disk that fills up during the copy.
  const Result cut = run({"sh", "-c", R"(ulimit -f 64; exec "$@")", "sh", build_path("panelc"), "upload", bench.out(),
                          "--drive", drive.path()});
  CHECK(cut.status == 1);
  CHECK_CONTAINS(cut.err, "'THMT/DP0000.bin' was not copied");
  CHECK(read_text(drive / "THMT/PAGES.BIN") == "old");
  CHECK(system::kind_of(drive / "THMT/DP0000.bin") == system::EntryKind::kMissing);
  CHECK(panelc({"upload", bench.out(), "--drive", drive.path()}).status == 0);
  CHECK(differing_files(drive.path(), bench.compiled.drive).empty());
}

TEST_CASE("a copy that is killed leaves whole files, and the next finishes it") {
  const TopwayBench bench = command_bench();
  const std::map<std::string, Bytes> built = read_tree(bench.compiled.drive);
  for (const char* sign : {"THMT", "THMT/DP0000.bin", "THMT/Config.TML"}) {
    const TempFolder drive;
    Process copy({build_path("panelc"), "upload", bench.out(), "--drive", drive.path()});
    system::SystemClock clock;
    const system::Duration limit = clock.now() + system::seconds(30);
    while (system::kind_of(drive / sign) == system::EntryKind::kMissing && clock.now() < limit)
      clock.sleep(system::Duration(50));
    copy.signal(SIGKILL);
    copy.wait();
    for (const auto& [path, bytes] : read_tree(drive.path()))
      CHECK((path.ends_with(".TMP") || bytes == built.at(path)));
    CHECK(panelc({"upload", bench.out(), "--drive", drive.path()}).status == 0);
    CHECK(differing_files(drive.path(), bench.compiled.drive).empty());
  }
}

}  // namespace
}  // namespace panelc::test
