#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/topway/upload/options.h"
#include "formats/topway/password.h"
#include "tests/support/test.h"
#include "tests/targets/topway/simulate/bench.h"

namespace panelc::test {
namespace {

using model::Framing;
using PartState = targets::UploadOutcome::State;

constexpr int kQuickFaultRuns = 120;
constexpr std::string_view kReadableData = R"(
settings: {code_page: 1252}
flash: [{offset: 0x300, file: data.bin}]
variables:
  pair: {type: u16, address: 0x080000, count: 2, initial: [0xCC33, 0xC33C]}
  sevens: {type: i16, address: 0x080100, count: 300, initial: 7}
  wide: {type: i32, address: 0x020000, initial: -2}
  huge: {type: i64, address: 0x030000, initial: 0x0102030405060708}
  word: {type: string, address: 0x400, initial: "Grüße"}
start: second
pages:
  first: {id: 0, widgets: [{type: button, id: 1, box: [0, 0, 80, 40], text: Hi, report: both}]}
  second: {id: 1, widgets: [{type: button, box: [0, 0, 80, 40], text: Back, goto: first}]}
)";
constexpr std::string_view kBlindData = R"(
bitmaps:
  logo: {file: logo.png, address: 0x040000}
variables:
  wave: {type: graph, address: 0x060000, length: 4, initial: [1, -13261, -15556, 4]}
)";

/// Made to mislead: tails, whole packets, acknowledgements, and blocks that equal each other or blank flash.
Bytes awkward_flash() {
  Bytes bytes = random_bytes(0x100, 1);
  append(bytes, Bytes(0x800, 0));
  append(bytes, Bytes(0x400, 0xFF));
  for (int i = 0; i < 5; ++i) append(bytes, basic("3D 00 08 00 00 3A 3E"));
  append(bytes, random_bytes(0x500, 2));
  return bytes;
}

Bytes logo_bits() {
  Bytes bits(256);
  std::ranges::copy(random_bytes(100, 3), bits.begin() + 50);
  return bits;
}

TopwayBench readable_bench() {
  return TopwayBench(kReadableData, {{"data.bin", awkward_flash()}});
}

/// The first thing of kReadableData that the module does not hold; empty if it has all.
std::string readable_fault(const simulate::Device& device) {
  std::map<std::string, Bytes> files;
  for (simulate::DumpFile& file : device.dump()) files[file.name] = std::move(file.bytes);
  Bytes sevens;
  for (int i = 0; i < 300; ++i) append(sevens, Bytes{0, 7});
  const std::vector<std::tuple<std::string, std::size_t, Bytes>> wanted{{"flash.bin", 0x300, awkward_flash()},
                                                                        {"n16.bin", 0, hex("CC 33 C3 3C")},
                                                                        {"n16.bin", 0x100, sevens},
                                                                        {"n32.bin", 0, hex("FF FF FF FE")},
                                                                        {"n64.bin", 0, hex("01 02 03 04 05 06 07 08")},
                                                                        {"str.bin", 0x400, hex("47 72 FC DF 65 00")},
                                                                        {"register.bin", 0x30, hex("0C 01")}};
  for (const auto& [file, offset, bytes] : wanted) {
    if (!std::ranges::equal(ByteView(files.at(file)).subspan(offset, bytes.size()), bytes)) return file;
  }
  return holds_bytes(files.at("state.txt"), as_bytes("\npage: 1\n")) ? "" : "the page";
}

bool holds_blind_data(const simulate::Device& device) {
  return held(device, "bp1.bin", 0, 256) == logo_bits() && held(device, "g16.bin", 0, 8) == hex("0001 CC33 C33C 0004");
}

std::string parts_of(const UploadRun& run) {
  std::string text;
  for (const auto& part : run.outcome.parts)
    text += fmt::format("{}={};", part.name, "p=v?"[static_cast<int>(part.state)]);
  return text;
}

/// Stands between the uploader and a module, and lets a test change what passes, one packet at a time.
class Meddler final : public simulate::Device {
 public:
  explicit Meddler(simulate::Device& module) : module_(module) {}

  void receive(ByteView bytes) override {
    Bytes changed = to_bytes(bytes);
    if (on_request) on_request(changed);
    Bytes answer = exchange(module_, changed, {});
    system::Duration delay{};
    if (on_answer && !answer.empty()) delay = on_answer(answer);
    send(answer, delay);
  }
  void touch(Point at, simulate::TouchPhase phase) override { module_.touch(at, phase); }
  Image screenshot() override { return module_.screenshot(); }
  std::vector<simulate::DumpFile> dump() const override { return module_.dump(); }
  void power_cycle() override { module_.power_cycle(); }
  int baud() const override { return module_.baud(); }

  /// Replaces the first occurrence of some bytes on their way to the module.
  void replace_once(const Bytes& from, const Bytes& to) {
    on_request = [this, from, to](Bytes& bytes) {
      const auto found = std::ranges::search(bytes, from);
      if (found.empty() || std::exchange(meddled, true)) return;
      bytes.insert(bytes.erase(found.begin(), found.end()), to.begin(), to.end());
    };
  }

  std::function<void(Bytes&)> on_request;
  std::function<system::Duration(Bytes&)> on_answer;
  bool meddled = false;

 private:
  simulate::Device& module_;
};

TEST_CASE("everything arrives in each framing, with and without acknowledgements") {
  const TopwayBench bench = readable_bench();
  const TopwayBench blind(kBlindData, {{"logo.png", bitmap_png(logo_bits())}});
  for (const Framing framing : {Framing::kBasic, Framing::kLength, Framing::kCrc}) {
    for (const bool ack : {true, false}) {
      INFO(model::name(framing) << " " << ack);
      auto device = bench.module(framing, ack);
      UploadRun run = bench.upload(*device, framing);
      CHECK(run.failure() == "");
      CHECK(readable_fault(*device) == "");
      CHECK(parts_of(run) == "flash 0x000300=v;initial values=v;code page=v;start page=v;");
      CHECK(run.outcome.display.ends_with(ack ? "acknowledgements on" : "acknowledgements off"));
      CHECK(run.outcome.warnings.empty());

      device = blind.module(framing, ack);
      run = blind.upload(*device, framing);
      CHECK(run.failure() == "");
      CHECK(holds_blind_data(*device));
      CHECK(parts_of(run) == "bitmap logo=?;graph wave=?;");
    }
  }
}

TEST_CASE("the uploader sends the manual's bytes") {
  const TopwayBench bench = readable_bench();
  const Bytes sent = bench.upload(*bench.module()).written;
  CHECK(to_hex(sent).starts_with("AA 30 CC 33 C3 3C"));
  for (const char* body : {"31", "91 00 00 03 00 01 00", "82 00 02 00 00 01 FF FF FF FE", "83 00 02 00 00 01",
                           "3F 00 08 01 00 01 2C 00 07", "42 00 00 04 00 47 72 FC DF 65 00", "E7 01 0C", "70 00 01"}) {
    INFO(body);
    CHECK(holds_bytes(sent, basic(body)));
  }
  CHECK(
      to_hex(bench.upload(*bench.module(Framing::kCrc), Framing::kCrc).written).starts_with("AA 00 05 30 CC 33 64 DA"));
}

TEST_CASE("20 KB of flash costs at most 1.1 times its size, and 0.1 times when unchanged") {
  const Bytes data = random_bytes(20'000, 4);
  const TopwayBench bench("flash: [{offset: 100, file: data.bin}]", {{"data.bin", data}});
  for (const Framing framing : {Framing::kBasic, Framing::kLength, Framing::kCrc}) {
    for (const bool ack : {true, false}) {
      const auto device = bench.module(framing, ack);
      CHECK(bench.upload(*device, framing).written.size() <= 22'000);
      CHECK((held(*device, "flash.bin", 100, data.size()) == data));
      const UploadRun repeat = bench.upload(*device, framing);
      CHECK(repeat.written.size() <= 2'000);
      CHECK(parts_of(repeat) == "flash 0x000064==;");
    }
  }
  const auto device = bench.module();
  bench.upload(*device);
  answer_to(*device, "90 00 00 10 00 00 02 00 00");
  CHECK(bench.upload(*device).outcome.parts.at(0).detail == "1 of 20 blocks written");
  const UploadRun forced = upload(bench.compiled, *device, {}, [](auto& job) { job.force = true; });
  CHECK(forced.outcome.parts.at(0).detail == "20 of 20 blocks written");
}

TEST_CASE("one well-aimed fault does not give a false success") {
  const TopwayBench bench = readable_bench();
  const auto module = bench.module(Framing::kBasic, GENERATE(true, false));
  Meddler line(*module);
  SECTION("a write lands on an earlier block") {
    line.replace_once(hex("AA 90 00 00 08 00"), hex("AA 90 00 00 01 00"));
  }
  SECTION("the read of a blank block lands on its twin, which is written already") {
    line.replace_once(hex("AA 91 00 00 08 00"), hex("AA 91 00 00 04 00"));
  }
  SECTION("a read of the flash is taken for a write of a string") {
    line.on_request = [&, reads = 0](Bytes& bytes) mutable {
      if (bytes != basic("91 00 00 04 00 04 00") || ++reads != 2) return;
      bytes[1] = 0x42;
      line.meddled = true;
    };
  }
  SECTION("a write loses its header, and its data is read as a packet") {
    line.replace_once(hex("AA 90 00 00 10 00"), hex("90 00 00 10 00"));
  }
  SECTION("each reply about the flash is overdue, and could pass for the next") {
    line.on_answer = [&](Bytes& bytes) {
      line.meddled = true;
      return bytes.size() > 1000 ? system::milliseconds(650) : system::milliseconds(0);
    };
  }
  SECTION("touch reports come before every answer and within it") {
    line.on_answer = [&](Bytes& bytes) {
      line.meddled = true;
      const Bytes report = basic("77 00 02 00 08 21 3E 3A 3E");
      if (as_text(bytes).ends_with(":>")) bytes.insert(bytes.end() - 2, report.begin(), report.end());
      bytes.insert(bytes.begin(), report.begin(), report.end());
      return system::Duration{};
    };
  }
  CHECK(bench.upload(line).failure() == "");
  CHECK(line.meddled);
  CHECK(readable_fault(line) == "");
}

TEST_CASE("a bitmap that loses a byte is sent again, and the run fails because it cannot be verified") {
  const TopwayBench bench(kBlindData, {{"logo.png", bitmap_png(logo_bits())}});
  const auto module = bench.module(Framing::kBasic, GENERATE(true, false));
  Meddler line(*module);
  const Bytes bits = logo_bits();
  line.replace_once({bits[52], bits[53]}, {bits[52]});
  CHECK_CONTAINS(bench.upload(line).failure(), "noisy-line");
  CHECK(holds_blind_data(line));
}

TEST_CASE("an upload cut off at any point is finished by the next") {
  const TopwayBench bench(std::string(kBlindData) + "flash: [{offset: 0, file: data.bin}]",
                          {{"logo.png", bitmap_png(random_bytes(8000, 5))}, {"data.bin", random_bytes(1500, 6)}});
  for (const Framing framing : {Framing::kBasic, Framing::kCrc}) {
    for (const std::uint64_t cut : {3, 100, 1300, 2000, 9000}) {
      INFO(cut);
      const auto device = bench.module(framing);
      CHECK_CONTAINS(bench.upload(*device, framing, {.disconnect = cut}).failure(), "disconnected");
      CHECK(bench.upload(*device, framing).failure() == "");
      CHECK((held(*device, "flash.bin", 0, 1500) == random_bytes(1500, 6)));
      CHECK((held(*device, "bp1.bin", 0, 8000) == random_bytes(8000, 5)));
    }
  }
}

TEST_CASE("a failure names its likely cause, in bounded time") {
  const TopwayBench bench = readable_bench();
  const UploadRun silent = bench.upload(*bench.module(), Framing::kBasic, {.lose = 1});
  CHECK_CONTAINS(silent.error.value().hint, "wiring");
  CHECK(silent.elapsed < system::seconds(10));
  const auto slow = simulated(bench.compiled, [](auto& options) { options.link.baud = 9600; });
  CHECK_CONTAINS(bench.upload(*slow).error.value().hint, "baud rate");
  CHECK(upload(bench.compiled, *slow, {}, [](auto& job) { job.link.baud = 9600; }).failure() == "");
  CHECK_CONTAINS(bench.upload(*bench.module(Framing::kCrc)).failure(), "answers to crc framing, not basic");
  CHECK_CONTAINS(bench.upload(*bench.module(), Framing::kLength).failure(), "answers to basic framing, not length");

  const auto module = bench.module();
  Meddler worn(*module);
  worn.on_request = [](Bytes& bytes) {
    if (to_hex(bytes).starts_with("AA 90 00 00 04 00")) bytes.at(10) = 1;
  };
  CHECK(bench.upload(worn).failure() == "verify-failed: the flash at 0x000400 does not read back as it should");
}

TEST_CASE("a value that is itself the tail comes from usr.bin, or is an error") {
  const std::string body = R"(
settings: {code_page: 1252}
variables:
  before: {type: i32, address: 0x020000, initial: 1}
  tail: {type: i32, address: 0x020004, initial: -869022916}
  text: {type: string, address: 0x80, initial: "Ì3Ã<"})";
  const TopwayBench bench(body);
  const auto device = bench.module();
  CHECK(bench.upload(*device).failure() == "");
  CHECK(held(*device, "n32.bin", 0, 8) == hex("00 00 00 01 CC 33 C3 3C"));
  CHECK(held(*device, "str.bin", 0x80, 5) == hex("CC 33 C3 3C 00"));
  CHECK_CONTAINS(bench.upload(*simulated(bench.compiled, [](auto& options) { options.blank = true; })).failure(),
                 "tail-in-value");
  const TopwayBench old(body, {}, "HKT070DTA-1C");
  CHECK_CONTAINS(old.upload(*old.module()).failure(), "tail-in-value");
}

TEST_CASE("a V5.04 module is sent no newer command") {
  const TopwayBench bench(kReadableData, {{"data.bin", awkward_flash()}}, "HKT070DTA-1C");
  const auto device = bench.module();
  CHECK(bench.upload(*device).failure() == "");
  CHECK(readable_fault(*device) == "");
  CHECK_CONTAINS(bench.request(*device, {{topway::kPreloadOption, ""}}).failure(), "bad-option");
  CHECK_CONTAINS(bench.upload(*device, Framing::kCrc).failure(), "has no crc framing");
}

TEST_CASE("usr.bin is compared and preloaded, and a wrong byte order is named") {
  const TopwayBench bench = readable_bench();
  const auto device = bench.module();
  const UploadRun run = bench.request(*device, {{topway::kPreloadOption, ""}});
  CHECK(run.failure() == "");
  CHECK(readable_fault(*device) == "");
  CHECK_FALSE(holds_bytes(run.written, hex("47 72 FC DF 65")));

  const auto little =
      simulated(bench.compiled, [](auto& options) { options.options.set(topway::kByteOrderOption, "little"); });
  CHECK_CONTAINS(bench.request(*little, {{topway::kPreloadOption, ""}}).failure(), "byte-order");
  for (const char* other : {"variables: {n: {type: i64, count: 900, initial: 1}}", "variables: {n: {type: i16}}"}) {
    const TopwayBench older(other);
    CHECK_CONTAINS(bench.request(*older.module(), {{topway::kCheckUsrOption, ""}}).failure(), "usr.bin");
  }
}

TEST_CASE("variables are backed up and restored") {
  const TopwayBench bench = readable_bench();
  const char* order = GENERATE("big", "little");
  const auto device =
      simulated(bench.compiled, [&](auto& options) { options.options.set(topway::kByteOrderOption, order); });
  CHECK_CONTAINS(bench.request(*device, {{topway::kRestoreOption, "0x20000"}}).failure(), "no-backup");
  CHECK_CONTAINS(bench.request(*device, {{topway::kBackupOption, "0x200"}}).failure(), "the build has flash data");
  CHECK_CONTAINS(bench.request(*device, {{topway::kBackupOption, "0x3FFF0"}}).failure(), "pass the end");
  answer_to(*device, "44 00 02 00 00 01 02 03 04");
  answer_to(*device, "42 00 00 04 00 41 00");
  CHECK(bench.request(*device, {{topway::kBackupOption, "0x20000"}}).failure() == "");
  device->power_cycle();
  CHECK(bench.request(*device, {{topway::kRestoreOption, "0x20000"}}).failure() == "");
  CHECK(held(*device, "n32.bin", 0, 4) == hex("01 02 03 04"));
  CHECK(held(*device, "str.bin", 0x400, 2) == hex("41 00"));
}

TEST_CASE("a backup is taken before a restart, and zeros do not replace one") {
  const TopwayBench bench = readable_bench();
  const auto device = bench.module();
  answer_to(*device, "44 00 02 00 00 01 02 03 04");
  CHECK(bench
            .request(
                *device,
                {{topway::kSelectOption, ""}, {topway::kBackupOption, "0x20000"}, {topway::kRestoreOption, "0x20000"}})
            .failure() == "");
  CHECK(held(*device, "n32.bin", 0, 4) == hex("01 02 03 04"));
  device->power_cycle();
  const Bytes flash = dumped(*device, "flash.bin");
  CHECK_CONTAINS(bench.request(*device, {{topway::kBackupOption, "0x20000"}}).failure(), "empty-backup");
  CHECK((dumped(*device, "flash.bin") == flash));

  const auto fresh = bench.module();
  CHECK_CONTAINS(bench.request(*fresh, {{topway::kRestoreOption, "0x20000"}}).failure(), "no-backup");
  CHECK(held(*fresh, "flash.bin", 0x400, 1) == hex("FF"));
}

TEST_CASE("another project's page is not called verified, with an echo or without") {
  const TopwayBench bench = readable_bench();
  const TopwayBench other("variables: {n: {type: i16, initial: 9}}\npages: {a: {id: 0}, b: {id: 1}}");
  const bool ack = GENERATE(true, false);
  const simulate::Faults line{.echo = GENERATE(true, false)};
  const UploadRun run = bench.upload(*other.module(Framing::kBasic, ack), Framing::kBasic, line);
  CHECK(run.failure() == "");
  CHECK(parts_of(run).ends_with("start page=?;"));
  REQUIRE(run.outcome.warnings.size() == 1);
  CHECK_CONTAINS(run.outcome.warnings[0], "another project");
}

TEST_CASE("a backup is restored only to the variables that it was made of") {
  const auto bench_of = [](const std::string& variables) { return TopwayBench("variables: {" + variables + "}"); };
  const TopwayBench first = bench_of("a: {type: i16}, b: {type: i16}");
  const auto device = first.module();
  const auto restore = [&](const TopwayBench& bench, const char* offset = "0x100") {
    return bench.request(*device, {{topway::kRestoreOption, offset}}).failure();
  };
  // Values that look like blank flash are a backup like any other.
  answer_to(*device, "3F 00 08 00 00 00 02 FF FF");
  CHECK(first.request(*device, {{topway::kBackupOption, "0x100"}}).failure() == "");
  device->power_cycle();
  for (const char* other : {"b: {type: i16}, a: {type: i16}", "a: {type: i16}", "a: {type: i16}, b: {type: u16}",
                            "a: {type: i16}, b: {type: i16, count: 2}"}) {
    CHECK_CONTAINS(restore(bench_of(other)), "other-variables");
  }
  CHECK_CONTAINS(restore(first, "0x102"), "no-backup");
  CHECK(held(*device, "n16.bin", 0, 4) == hex("00 00 00 00"));
  CHECK(restore(first) == "");
  CHECK(held(*device, "n16.bin", 0, 4) == hex("FF FF FF FF"));
}

TEST_CASE("the clock is set, the drive unlocked and formatted, and the project selected") {
  const TopwayBench bench = readable_bench();
  const auto locked_with = [&](const char* password) {
    system::write_file(bench.compiled.drive + "/THMT/syspwd.pwd", topway::password_file(password));
    return bench.module();
  };
  CHECK_CONTAINS(bench.request(*locked_with("other"), {{topway::kUnlockOption, ""}}).failure(), "refuses the password");
  const auto device = locked_with("open sesame");
  const UploadRun run = bench.request(
      *device,
      {{topway::kUnlockOption, ""}, {topway::kSelectOption, ""}, {topway::kSetClockOption, "2031-12-24T18:30:00"}});
  CHECK(run.failure() == "");
  CHECK(holds_bytes(run.written, basic("E1 00")));
  CHECK(holds_bytes(run.written, basic("9C 1F 0C 18 12 1E 00")));
  CHECK_CONTAINS(as_text(dumped(*device, "state.txt")), "drive: open");

  const UploadRun unconfirmed = bench.request(*device, {{topway::kFormatOption, "yes"}});
  CHECK_CONTAINS(unconfirmed.failure(), "bad-option");
  CHECK(unconfirmed.written.empty());
  CHECK(holds_bytes(bench.request(*device, {{topway::kFormatOption, "ERASE"}}).written, basic("E2 55 AA 5A A5")));
}

/// Runs each seed in one of the six link modes, and prints the counts. `is_right` judges a run that succeeded.
/// Returns how many succeeded in spite of a fault.
int run_faults(const TopwayBench& bench, std::string_view title,
               const std::function<bool(const simulate::Device&, const UploadRun&, bool ack)>& is_right) {
  const std::uint64_t traffic = bench.upload(*bench.module()).written.size();
  const int runs = fault_run_count(kQuickFaultRuns);
  int right = 0;
  int recovered = 0;
  std::map<std::string, int> failures;
  for (int seed = 0; seed < runs; ++seed) {
    INFO("seed " << seed);
    const auto framing = static_cast<Framing>(seed % 3);
    const bool ack = seed % 6 < 3;
    const auto device = bench.module(framing, ack);
    // Replies are most of the traffic: each block is read up to three times.
    const UploadRun run = upload_through(bench.compiled, *device, seeded_mishaps(seed, 4 * traffic, traffic),
                                         [&](targets::SerialUpload& job) { job.link.framing = framing; });
    if (run.error) {
      ++failures[run.error->check];
    } else if (is_right(*device, run, ack)) {
      ++right;
      recovered += run.faults.total() > 0 ? 1 : 0;
    } else {
      ++failures["(exit 0, unverified part wrong)"];
    }
  }
  fmt::print("{}: {} runs, {} correct ({} after faults)", title, runs, right, recovered);
  for (const auto& [check, count] : failures) fmt::print(", {} {}", count, check);
  fmt::print("\n");
  return recovered;
}

TEST_CASE("seeded faults never give a false success or a hang") {
  const int recovered =
      run_faults(readable_bench(), "readable data", [](const simulate::Device& device, const UploadRun&, bool) {
        CHECK(readable_fault(device) == "");
        return true;
      });
  // Failing at the first fault would also never be a false success.
  CHECK(recovered >= fault_run_count(kQuickFaultRuns) / 3);
}

TEST_CASE("under seeded faults, what cannot be read back is wrong only after a fault that nothing can show") {
  const TopwayBench bench(std::string(kBlindData) + "flash: [{offset: 0x300, file: data.bin}]",
                          {{"logo.png", bitmap_png(logo_bits())}, {"data.bin", awkward_flash()}});
  run_faults(bench, "with a bitmap and a graph", [](const simulate::Device& device, const UploadRun& run, bool ack) {
    CHECK((held(device, "flash.bin", 0x300, awkward_flash().size()) == awkward_flash()));
    CHECK_CONTAINS(parts_of(run), "bitmap logo=?;graph wave=?;");
    const bool right = holds_blind_data(device);
    CHECK((right || run.faults.corrupted > 0 || (!ack && run.faults.lost + run.faults.refused > 0)));
    return right;
  });
}

}  // namespace
}  // namespace panelc::test
