#include "compiler/targets/topway/upload/loader.h"

#include <fmt/core.h>

#include "compiler/system/pseudo_terminal.h"
#include "compiler/targets/topway/upload/options.h"
#include "formats/topway/ymodem.h"
#include "tests/support/test.h"
#include "tests/targets/topway/simulate/bench.h"

namespace panelc::test {
namespace {

constexpr std::string_view kLoadedProject = R"(
variables: {levels: {type: i16, address: 0x080000, count: 6000, initial: 65}}
pages: {home: {id: 0, background: "#0000ff"}}
)";

/// The far end of a pseudo-terminal, as the host's port.
class TerminalPort final : public system::Port {
 public:
  void write(ByteView bytes) override { terminal.write(bytes); }
  Bytes read(system::Duration timeout) override { return terminal.read(timeout); }

  system::PseudoTerminal terminal;
};

std::unique_ptr<simulate::Device> empty_module(const TopwayBench& bench) {
  return simulated(bench.compiled, [](auto& options) { options.blank = true; });
}

UploadRun load_by_ymodem(const TopwayBench& bench, simulate::Device& device, const Mishaps& mishaps = {}) {
  return upload_through(bench.compiled, device, mishaps, [](auto& job) { job.options.set(topway::kYmodemOption); });
}

bool received_project(const TopwayBench& bench, const simulate::Device& device) {
  std::map<std::string, Bytes> received;
  for (simulate::DumpFile& file : device.dump()) {
    if (file.name.starts_with("received/")) received[system::name_of(file.name)] = std::move(file.bytes);
  }
  return received == read_tree(bench.compiled.drive + "/THMT");
}

TEST_CASE("rb of lrzsz receives what the loader is sent") {
  // The last has more than 255 blocks, so that their numbers wrap.
  std::vector<topway::LoaderFile> files;
  std::map<std::string, Bytes> wanted;
  for (const std::size_t size : {1024 + 128, 270'001}) {
    files.push_back({fmt::format("DP{:04}.bin", files.size()), random_bytes(size, size)});
    files.back().bytes.back() = 0x1A;
    wanted[files.back().name] = files.back().bytes;
  }
  const TempFolder folder;
  TerminalPort port;
  // Through pipes, since on a terminal rb flushes its input after each answer, and so loses a block that comes at once.
  Process receiver({"sh", "-c", R"(exec 3<>"$1"; cat <&3 | rb --ymodem | cat >&3)", "sh", port.terminal.device()},
                   folder.path());
  system::SystemClock clock;
  link::Channel channel(port, clock, 115200);
  REQUIRE(channel.wait(clock.now() + system::seconds(30)));
  link::Progress progress;
  std::size_t sent = 0;
  topway::send_batch(channel, files, progress, [&](const topway::LoaderFile&) { ++sent; });
  CHECK(sent == files.size());
  CHECK((read_tree(folder.path()) == wanted));
}

TEST_CASE("a YMODEM upload sends the witness's bytes, and the module then runs the project") {
  const TopwayBench bench(kLoadedProject);
  const auto device = empty_module(bench);
  const UploadRun run = load_by_ymodem(bench, *device, {{.echo = GENERATE(false, true)}});
  REQUIRE(run.failure() == "");
  CHECK(to_hex(ByteView(run.written).first(13)) == "AA 96 55 AA 5A A5 CC 33 C3 3C 01 00 FF");
  CHECK(holds_bytes(run.written, hex("AA EE AA 55 A5 5A CC 33 C3 3C")));
  CHECK(to_hex(topway::ymodem::encode_head({"a.bin", 12})).starts_with("01 00 FF 61 2E 62 69 6E 00 31 32 20 00"));
  CHECK(received_project(bench, *device));
  CHECK(run.outcome.parts.front().state == targets::UploadOutcome::State::kUnverified);
  CHECK(run.outcome.warnings.empty());
  CHECK(held(*device, "n16.bin", 0, 2) == hex("00 41"));
  CHECK(device->screenshot().at(5, 5) == Color{0, 0, 255});

  CHECK_FALSE(holds_bytes(bench.upload(*device).written, hex("AA 96")));
  const Result dry = panelc({"upload", bench.out(), "--port", bench.folder / "none", "--ymodem", "--dry-run"});
  CHECK_CONTAINS(dry.err, "topway-ymodem");
  CHECK_CONTAINS(dry.err, "takes about 0 min 11 s at 115200 baud");
}

TEST_CASE("an interrupted YMODEM transfer is cancelled, and can be run again") {
  const TopwayBench bench(kLoadedProject);
  const auto device = empty_module(bench);
  const UploadRun run = load_by_ymodem(bench, *device, {.interrupt = 5000});
  CHECK_CONTAINS(run.failure(), "interrupted");
  CHECK_CONTAINS(run.outcome.display_state, "mixture");
  CHECK(answer_to(*device, "32").ends_with("3A 3E"));
  CHECK(load_by_ymodem(bench, *device).failure() == "");
  CHECK(received_project(bench, *device));
}

TEST_CASE("under seeded faults, a YMODEM upload that succeeds has delivered every file") {
  const TopwayBench bench("variables: {levels: {type: i64, count: 600, initial: 65}}");
  const int runs = fault_run_count(24);
  int right = 0;
  for (int seed = 0; seed < runs; ++seed) {
    INFO("seed " << seed);
    const auto device = empty_module(bench);
    if (load_by_ymodem(bench, *device, seeded_mishaps(seed, 20'000, 6000)).error) continue;
    CHECK(received_project(bench, *device));
    ++right;
  }
  fmt::print("ymodem: {} runs, {} correct\n", runs, right);
  CHECK(right >= runs / 3);
}

}  // namespace
}  // namespace panelc::test
