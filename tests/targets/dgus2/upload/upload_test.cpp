#include <fmt/core.h>

#include "compiler/targets/dgus2/upload/upload.h"

#include <algorithm>

#include "compiler/link/drive_rules.h"
#include "compiler/targets/dgus2/simulate/simulator.h"
#include "compiler/targets/dgus2/upload/drive_rules.h"
#include "formats/dgus2/config.h"
#include "formats/dgus2/frame.h"
#include "formats/dgus2/system_vps.h"
#include "formats/image/decode.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::dgus2 {
namespace {

using State = targets::UploadOutcome::State;

/// How the simulated module behaves.
struct Module {
  bool crc = false;
  bool ack = true;
  std::string checksum = "modbus";
  std::string reading = "all";
  bool blank = true;
};

/// An output folder whose files are noise, which no shortcut can make smaller.
class Payload {
 public:
  explicit Payload(std::map<std::string, Bytes> files = usual()) : files_(std::move(files)) {
    compiled = {folder_.path(), folder_ / "drive", output::Manifest{}};
    compiled.manifest->display = {.family = "dgus2", .size = {480, 272}, .flash_bytes = 8 << 20};
    for (const auto& [name, bytes] : files_) {
      system::write_file(folder_ / ("drive/DWIN_SET/" + name), bytes);
      compiled.manifest->files.push_back({"drive/DWIN_SET/" + name, bytes.size(), Digest::of(bytes)});
    }
  }

  static std::map<std::string, Bytes> usual() {
    return {{"13TouchFile.bin", test::random_bytes(32001, 1)}, {"23_pages.icl", test::random_bytes(3 * 32768 - 99, 2)}};
  }

  std::unique_ptr<simulate::Device> module(const Module& kind = {}) const {
    return test::simulated(compiled, [&](targets::SimulatorOptions& options) {
      options.link.framing = kind.crc ? model::Framing::kCrc : model::Framing::kBasic;
      options.link.ack = kind.ack;
      options.blank = kind.blank;
      options.options.set(kChecksumOption, kind.checksum);
      options.options.set(kFlashReadOption, kind.reading);
    });
  }

  /// Whether the module holds every file, has nothing in any other slot, and is drawing.
  bool arrived(const simulate::Device& device) const {
    const std::vector<simulate::DumpFile> dump = device.dump();
    const ByteView flash = std::ranges::find(dump, "flash.bin", &simulate::DumpFile::name)->bytes;
    std::string expected(flash.size(), '\xFF');
    for (const auto& [name, bytes] : files_) {
      const std::optional<Slot> slot = role_of(name).slot;
      if (!slot) continue;
      const std::size_t start = slot->value * kSlotBytes;
      const std::size_t room = slots_for(bytes.size()) * kSlotBytes;
      expected.replace(start, room, as_text(flash.subspan(start, room))).replace(start, bytes.size(), as_text(bytes));
    }
    const ByteView state = std::ranges::find(dump, "state.txt", &simulate::DumpFile::name)->bytes;
    return expected == as_text(flash) && as_text(state).find("drawing: yes") != std::string_view::npos;
  }

  output::Compiled compiled;

 private:
  test::TempFolder folder_;
  std::map<std::string, Bytes> files_;
};

bool is_drawing(const simulate::Device& device) {
  return as_text(test::dumped(device, "state.txt")).find("drawing: yes") != std::string_view::npos;
}

std::vector<Frame> frames_in(ByteView sent, bool crc) {
  std::vector<Frame> frames;
  for (FrameScan scan; (scan = scan_frame(sent, crc)).consumed > 0; sent = sent.subspan(scan.consumed)) {
    if (scan.frame) frames.push_back(*scan.frame);
  }
  return frames;
}

/// The numbers of the blocks committed, in order.
std::vector<int> commits_in(ByteView sent, bool crc = false) {
  std::vector<int> blocks;
  for (const Frame& frame : frames_in(sent, crc)) {
    if (frame.data.size() == 14 && to_hex(frame.data).starts_with("00 AA 5A 02"))
      blocks.push_back(frame.data[4] << 8 | frame.data[5]);
  }
  return blocks;
}

std::vector<State> states_of(const test::UploadRun& run) {
  std::vector<State> states;
  states.reserve(run.outcome.parts.size());
  for (const targets::UploadOutcome::Part& part : run.outcome.parts) states.push_back(part.state);
  return states;
}

/// Stands between the line and a module, and changes what the host sends.
class Tampered final : public simulate::Device {
 public:
  using Edit = std::function<void(Frame&)>;
  Tampered(simulate::Device& inner, Edit edit) : inner_(inner), edit_(std::move(edit)) { advance_to(inner.now()); }

  void receive(ByteView bytes) override {
    append(input_, bytes);
    for (FrameScan scan; (scan = scan_frame(input_, false)).consumed > 0;) {
      input_.erase(input_.begin(), input_.begin() + static_cast<std::ptrdiff_t>(scan.consumed));
      if (!scan.frame) continue;
      edit_(*scan.frame);
      inner_.receive(encode_frame(*scan.frame, false));
      if (const Bytes reply = inner_.take_output(); !reply.empty()) send(reply);
    }
  }
  void touch(Point at, simulate::TouchPhase phase) override { inner_.touch(at, phase); }
  Image screenshot() override { return inner_.screenshot(); }
  std::vector<simulate::DumpFile> dump() const override { return inner_.dump(); }
  void power_cycle() override { inner_.power_cycle(); }
  int baud() const override { return inner_.baud(); }

 private:
  void tick(system::Duration /*elapsed*/) override { inner_.advance_to(now()); }

  simulate::Device& inner_;
  Edit edit_;
  Bytes input_;
};

/// Replaces the start of the first `times` frames that begin with `from`.
Tampered::Edit replacing(const std::string& from, const std::string& to, int times = 1) {
  return [=](Frame& frame) mutable {
    if (frame.command == Command::kWrite && to_hex(frame.data).starts_with(from) && times-- > 0)
      std::ranges::copy(test::hex(to), frame.data.begin());
  };
}

TEST_CASE("frames are those of the guide") {
  CHECK(to_hex(encode_frame(read_request(sys::kVersion, 1), true)) == "5A A5 06 83 00 0F 01 ED 90");
  CHECK(to_hex(encode_frame(acknowledgement(), true)) == "5A A5 05 82 4F 4B A5 EF");
  const Bytes commit = sys::encode_flash_command(
      {.mode = sys::FlashMode::kWrite, .vp = Address(0x8000), .block = sys::Block(0xB0), .pause_ms = 20});
  CHECK(to_hex(encode_frame(write_request(sys::kFlashAccess, commit), false)) ==
        "5A A5 0F 82 00 AA 5A 02 00 B0 80 00 00 14 00 00 00 00");
  CHECK(sys::flash_checksum(as_bytes("6789"), sys::flash_checksum(as_bytes("12345"))) == 0x4B37);
  CHECK(frames_in(test::hex("00 5A 5A A5 05 82 4F 4B A5 00 5A A5 00 5A A5 05 82 4F 4B A5 EF 5A"), true) ==
        std::vector{acknowledgement()});
}

TEST_CASE("an upload follows the vendor's sequence") {
  const Payload payload;
  const auto module = payload.module();
  const test::UploadRun run = test::upload(payload.compiled, *module);
  REQUIRE(run.failure().empty());
  CHECK(run.outcome.display == "DGUS II 480x272, kernel 4.5, OS 2.1, without CRC");
  const std::string sent = to_hex(run.written);
  std::size_t at = 0;
  for (const std::string_view frame :
       {"5A A5 04 83 00 0F 01", "5A A5 04 83 00 7A 02", "5A A5 07 82 00 FC 55 AA 5A A5", "5A A5 F3 82 80 00",
        "5A A5 F3 82 80 78", "5A A5 83 82 BF C0", "5A A5 0F 82 00 AA 5A 02 00 BA 80 00 17 70 00 00 00 00",
        "5A A5 04 83 00 AA 01", "5A A5 07 82 00 E0 5A 00 17 18", "5A A5 04 83 00 E0 02",
        "5A A5 07 82 00 04 55 AA 5A A5"}) {
    INFO(frame);
    at = sent.find(frame, at);
    REQUIRE(at != std::string::npos);
  }
  CHECK(commits_in(run.written) == std::vector{0xBA, 0xB9, 0xB8, 0x68});
}

TEST_CASE("an upload is lean and verified, and a repeat writes no block") {
  const Module kind{GENERATE(false, true), GENERATE(false, true), GENERATE("modbus", "swapped")};
  INFO("crc " << kind.crc << ", ack " << kind.ack << ", " << kind.checksum);
  const Payload payload;
  const auto module = payload.module(kind);
  // The build says no CRC, so one module in two has to be found out.
  const test::UploadRun first = test::upload(payload.compiled, *module);
  REQUIRE(first.failure().empty());
  CHECK(payload.arrived(*module));
  CHECK(states_of(first) == std::vector{State::kVerified, State::kVerified});
  CHECK(commits_in(first.written, kind.crc).size() == 4);
  CHECK(static_cast<double>(first.written.size()) / (4 * sys::kBlockBytes) <= 1.06);

  const test::UploadRun repeat = test::upload(payload.compiled, *module);
  CHECK(states_of(repeat) == std::vector{State::kUnchanged, State::kUnchanged});
  CHECK(commits_in(repeat.written, kind.crc).empty());
  CHECK(repeat.written.size() < 1000);

  const test::UploadRun forced = test::upload(payload.compiled, *module, {}, [](auto& job) { job.force = true; });
  CHECK(commits_in(forced.written, kind.crc).size() == 4);
}

TEST_CASE("only the blocks that changed are written, even if one checksum is fooled") {
  std::map<std::string, Bytes> files = Payload::usual();
  const auto module = Payload(files).module({.blank = false});
  // A second change, late in block 1, undoes what the first did to the CRC.
  Bytes& library = files["23_pages.icl"];
  const std::uint16_t before = crc16_modbus(ByteView(library).first(60000));
  library[33000] ^= 1;
  const int difference = before ^ crc16_modbus(ByteView(library).first(60000));
  library[60000] ^= difference & 0xFF;
  library[60001] ^= difference >> 8;
  REQUIRE(crc16_modbus(library) == crc16_modbus(Payload::usual()["23_pages.icl"]));

  const Payload changed(files);
  const test::UploadRun run = test::upload(changed.compiled, *module);
  CHECK(commits_in(run.written) == std::vector{0xB9});
  CHECK(changed.arrived(*module));
}

TEST_CASE("a module with another checksum is read back, or its files are called unverified") {
  const Module kind{.checksum = GENERATE("other", "zero", "never"), .reading = GENERATE("all", "fonts", "none")};
  INFO(kind.checksum << ", " << kind.reading);
  // Zeros are what an idle display's RAM and checksum hold, so they are the easiest to take for success.
  const Payload payload({{"13TouchFile.bin", Bytes(40000)}, {"23_pages.icl", Bytes(70000)}});
  const auto module = payload.module(kind);
  const test::UploadRun run = test::upload(payload.compiled, *module);
  REQUIRE(run.failure().empty());
  CHECK(payload.arrived(*module));
  CHECK(states_of(run) == std::vector{kind.reading == "none" ? State::kUnverified : State::kVerified,
                                      kind.reading == "all" ? State::kVerified : State::kUnverified});
  const std::size_t rewritten = kind.reading == "all" ? 0 : kind.reading == "fonts" ? 2 : 5;
  CHECK(commits_in(test::upload(payload.compiled, *module).written).size() == rewritten);
}

TEST_CASE("damage to an address without a CRC is mended or reported") {
  const Payload payload;
  const auto module = payload.module();
  const auto upload_with = [&](const Tampered::Edit& edit) {
    Tampered line(*module, edit);
    return test::upload(payload.compiled, line);
  };
  SECTION("data that goes to the wrong VP") {
    CHECK(upload_with(replacing("80 78", "90 78")).failure().empty());
    CHECK(payload.arrived(*module));
  }
  SECTION("a block that lands on another of ours") {
    CHECK(upload_with(replacing("00 AA 5A 02 00 B8", "00 AA 5A 02 00 BA")).failure().empty());
    CHECK(payload.arrived(*module));
  }
  SECTION("a block that lands in the factory's font") {
    CHECK_CONTAINS(upload_with(replacing("00 AA 5A 02 00 B8", "00 AA 5A 02 00 18")).failure(),
                   "stray-write: a command was damaged on the line, and overwrote part of slot 3");
  }
  SECTION("a flash that does not take what it is given") {
    const test::UploadRun run = upload_with([](Frame& frame) {
      if (to_hex(frame.data).starts_with("00 AA 5A 02")) frame = write_request(sys::kFlashAccess, test::hex("00 02"));
    });
    CHECK_CONTAINS(run.failure(), "verify-failed: block 0 of 23_pages.icl");
  }
  SECTION("a restart that is lost") {
    CHECK(upload_with(replacing("00 04 55", "00 04 00")).failure().empty());
    CHECK(payload.arrived(*module));
  }
}

TEST_CASE("an upload that was cut anywhere is finished by running it again") {
  const Payload payload;
  const std::size_t whole = test::upload(payload.compiled, *payload.module()).written.size();
  for (const std::size_t cut : {std::size_t{20}, whole / 3, whole * 4 / 5, whole - 100}) {
    INFO(cut);
    const auto module = payload.module();
    CHECK_CONTAINS(test::upload(payload.compiled, *module, {.disconnect = cut}).failure(), "disconnected");
    const test::UploadRun again = test::upload(payload.compiled, *module);
    CHECK(again.failure().empty());
    CHECK(commits_in(again.written).size() <= 4 - cut / 34000);
    CHECK(payload.arrived(*module));
  }
}

TEST_CASE("the display is checked before anything is written") {
  Payload payload;
  const auto module = payload.module();
  const test::UploadRun slow = test::upload(payload.compiled, *module, {}, [](auto& job) { job.link.baud = 9600; });
  CHECK_CONTAINS(slow.failure(), "no-answer");
  payload.compiled.manifest->display.size = {800, 480};
  const test::UploadRun wrong = test::upload(payload.compiled, *module);
  CHECK_CONTAINS(wrong.failure(), "wrong-display: the display is 480x272, but this build is for 800x480");
  CHECK(wrong.written.size() < 100);
  const test::UploadRun dry = test::upload(payload.compiled, *module, {}, [](auto& job) { job.dry_run = true; });
  CHECK(dry.written.empty());
  CHECK(dry.outcome.parts.at(0).detail == "3 blocks from slot 23");
}

TEST_CASE("a slow link gets a pause that outlasts a block") {
  Payload payload({{"13TouchFile.bin", Bytes(2, 0xFF)}});
  payload.compiled.manifest->link.baud = 19200;
  const test::UploadRun run = test::upload(payload.compiled, *payload.module());
  CHECK(run.failure().empty());
  CHECK(to_hex(run.written).find("5A 02 00 68 80 00 85 55") != std::string::npos);
}

TEST_CASE("a CFG that would change something needs the card") {
  const auto module = Payload({{"T5LCFG.CFG", write_config({})}}).module();
  CHECK(test::upload(Payload({{"T5LCFG.CFG", write_config({})}}).compiled, *module).outcome.needs_drive.empty());
  const Payload other({{"T5LCFG.CFG", write_config({.crc = true, .quarter_turns = 2, .backgrounds_slot = 23})}});
  CHECK(test::upload(other.compiled, *module).outcome.needs_drive ==
        "T5LCFG.CFG, which loads only from a card (frame CRC, rotation, backgrounds in slot 23)");
}

TEST_CASE("seeded faults never end in a false success or a hang") {
  const Payload payload;
  const int runs = test::fault_run_count(64);
  std::map<std::string, int> endings;
  for (int seed = 0; seed < runs; ++seed) {
    const Module kind{seed % 2 == 1, seed / 2 % 2 == 1, seed / 4 % 2 == 1 ? "other" : "modbus",
                      seed / 8 % 2 == 1 ? "none" : "all"};
    const auto module = payload.module(kind);
    const test::Mishaps mishaps = test::seeded_mishaps(seed, 135'000, 135'000);
    const test::UploadRun run = test::upload_through(payload.compiled, *module, mishaps);
    INFO("seed " << seed << ": " << run.failure() << "; " << run.outcome.display_state);
    if (!run.error) CHECK(payload.arrived(*module));
    if (run.error && run.outcome.display_state.find("stopped") == std::string::npos) CHECK(is_drawing(*module));
    ++endings[run.error ? run.error->check : "correct"];
  }
  for (const auto& [ending, count] : endings) fmt::print("{}: {}\n", ending, count);
  CHECK(endings["correct"] >= (runs - endings["interrupted"]) * 3 / 4);
}

TEST_CASE("an interrupt restarts the display, unless a file is half written") {
  const Payload payload;
  const auto module = payload.module();
  const test::UploadRun early = test::upload_through(payload.compiled, *module, {.interrupt = 5000});
  CHECK_CONTAINS(early.failure(), "interrupted");
  CHECK(early.outcome.display_state == "The display was restarted, and is drawing. Nothing was written to its flash.");
  CHECK(is_drawing(*module));

  const test::UploadRun half = test::upload_through(payload.compiled, *module, {.interrupt = 50'000});
  CHECK_CONTAINS(half.outcome.display_state, "holds only part of 23_pages.icl");
  CHECK_FALSE(is_drawing(*module));
  const test::UploadRun again = test::upload_through(payload.compiled, *module, {.interrupt = 5000});
  CHECK_CONTAINS(again.outcome.display_state, "still stopped by an earlier upload");
  CHECK_FALSE(is_drawing(*module));

  CHECK(test::upload(payload.compiled, *module, {.echo = true}).failure().empty());
  CHECK(payload.arrived(*module));
}

TEST_CASE("a restart is proved by what RAM forgets, not by VP 00FC") {
  const Payload payload({{"13TouchFile.bin", Bytes(2, 0xFF)}});
  const auto module = payload.module();
  Tampered line(*module, [](Frame& frame) {
    if (frame == write_request(sys::kRestart, test::hex("55 AA 5A A5"))) frame = write_request(sys::kRestart, Bytes(4));
    if (frame == write_request(sys::kStopDrawing, test::hex("55 AA 5A A5")))
      frame = write_request(sys::kStopDrawing, Bytes(4));
  });
  CHECK_CONTAINS(test::upload(payload.compiled, line).failure(), "no-restart");
}

TEST_CASE("a flash that is too small is found out") {
  Payload large({{"32_pages.icl", test::random_bytes(1000, 3)}});
  large.compiled.manifest->display.flash_bytes = 16 << 20;
  const Payload small;
  const auto wrap = [](Frame& frame) {
    if (to_hex(frame.data).starts_with("00 E0 5A")) frame.data[4] &= 0x1F;
    // A commit that lands elsewhere is also seen by its block number, so either check may end the upload.
    if (frame.data.size() > 4 && to_hex(frame.data).starts_with("00 AA 5A 02")) frame.data[4] = 0;
  };
  SECTION("before the first write, whether its addresses wrap or not") {
    const auto module = small.module({.checksum = GENERATE("modbus", "other"), .blank = false});
    Tampered line(*module, GENERATE(false, true) ? Tampered::Edit(wrap) : [](Frame&) {});
    const test::UploadRun run = test::upload(large.compiled, line);
    CHECK(run.failure() == "flash-too-small: the module's flash ends at 8 MiB, and 32_pages.icl lies past that");
    CHECK(commits_in(run.written).empty());
    CHECK(small.arrived(*module));
  }
  SECTION("if it is blank, no later than by writing") {
    const auto module = small.module();
    Tampered line(*module, wrap);
    CHECK(test::upload(large.compiled, line).error);
  }
  SECTION("or must be stated") {
    const auto module = large.module({.checksum = "zero", .reading = "none"});
    const auto stating = [&](const char* kib) {
      return test::upload(large.compiled, *module, {}, [&](auto& job) { job.options.set(kFlashSizeOption, kib); });
    };
    CHECK_CONTAINS(test::upload(large.compiled, *module).failure(), "flash-size-unknown");
    CHECK(is_drawing(*module));
    CHECK_CONTAINS(stating("8192").failure(), "flash-too-small");
    CHECK(stating("16384").failure().empty());
    CHECK(large.arrived(*module));
  }
}

TEST_CASE("a bad line does not mislead the check of the flash size") {
  Payload large({{"32_pages.icl", Bytes(1000, 1)}});
  large.compiled.manifest->display.flash_bytes = 16 << 20;
  const Payload small;
  // These damage the same request in two surveys.
  std::vector<int> seeds{1855, 2179, 4415, 7311, 7587, 7963, 11203, 15815, 19135, 19851};
  for (int seed = test::fault_run_count(8); seed-- > 0;) seeds.push_back(seed);
  for (const int seed : seeds) {
    INFO("seed " << seed);
    const bool fits = seed % 2 == 0;
    const auto module = (fits ? large : small).module({.ack = seed % 4 < 2, .blank = false});
    const test::UploadRun run = test::upload(large.compiled, *module, test::seeded_faults(seed, 4000));
    CHECK((fits ? !run.failure().starts_with("flash-too-small") : run.error && commits_in(run.written).empty()));
  }
}

TEST_CASE("only files in the slots of font 0 replace it") {
  const Payload payload({{"0_mono.hzk", Bytes(1)}, {"5_big.dzk", Bytes(1)}, {"24_font.dzk", Bytes(1)}});
  const std::vector<targets::ReplacedFont> fonts = replaced_fonts(*payload.compiled.manifest);
  REQUIRE(fonts.size() == 2);
  CHECK(fonts[0].file == "0_mono.hzk");
  CHECK(fonts[1].file == "5_big.dzk");
}

TEST_CASE("files on the card that could overwrite ours are stale") {
  const link::DriveRules rules = drive_rules(*Payload({{"13TouchFile.bin", {}}, {"T5LCFG.CFG", {}}}).compiled.manifest);
  for (const char* name : {"13触控配置文件.bin", "32.icl", "30_long.icl", "24_font.dzk", "40.wae", "t5lcfg_272480.cfg"})
    CHECK(rules.is_stale(name));
  for (const char* name : {"t5l_ui_dgus2_v45.bin", "dwinos.bin", "0_dwin_asc.hzk", "12_py.bin", "3.lib", "00_page.png"})
    CHECK_FALSE(rules.is_stale(name));
  CHECK(rules.last == std::vector<std::string>{"13TouchFile.bin"});
  const link::DriveRules own_font = drive_rules(*Payload({{"0_mono.hzk", Bytes(1)}}).compiled.manifest);
  CHECK(own_font.is_stale("0_dwin_asc.hzk"));
  CHECK_FALSE(own_font.is_stale("t5lcfg.cfg"));
}

TEST_CASE("the real binary takes the boiler to a blank display over a pseudo-terminal") {
  const test::TempFolder folder;
  REQUIRE(test::panelc({"build", test::source_path("examples/boiler/panel.yaml"), "--display", "dgus2:480x272", "-o",
                        folder / "out"})
              .status == 0);
  const output::Compiled compiled = output::open_output(folder / "out");
  const bool hard = GENERATE(false, true);
  test::Simulator simulator(folder / "out",
                            {"--blank", "--framing", hard ? "crc" : "basic", "--ack", hard ? "off" : "on"});
  const test::Result result = test::panelc({"upload", folder / "out", "--port", simulator.port()});
  INFO(result.out << result.err);
  CHECK(result.status == 0);
  CHECK_CONTAINS(result.out + result.err, "card");
  CHECK_CONTAINS(test::panelc({"upload", folder / "out", "--port", simulator.port()}).out, "0 verified, 5 unchanged");
  REQUIRE(simulator.stop().status == 0);
  CHECK_CONTAINS(as_text(simulator.dumped("state.txt")), "variable hours: 100000\n");
  const test::UploadRun run =
      test::upload(compiled, *test::simulated(compiled, [](auto& options) { options.blank = true; }));
  CHECK(run.written.size() * 100 <= commits_in(run.written).size() * sys::kBlockBytes * 106);
  const auto from_card = test::simulated(compiled);
  CHECK((simulator.dumped("flash.bin") == test::dumped(*from_card, "flash.bin")));
  CHECK((image::decode(system::read_file(simulator.screenshot_path())) == from_card->screenshot()));
}

}  // namespace
}  // namespace panelc::dgus2
