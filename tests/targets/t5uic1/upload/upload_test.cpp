#include <fmt/core.h>

#include <utility>

#include "compiler/targets/t5uic1/read/card.h"
#include "compiler/targets/t5uic1/simulate/simulator.h"
#include "tests/targets/t5uic1/fixtures.h"

namespace panelc::test {
namespace {

constexpr std::string_view kTailText = "\xCC\x33\xC3\x3C";

/// A JPEG that a comment pads by `padding` bytes, among which are frame tails, and one's last three bytes.
Bytes padded_jpeg(Size size, std::size_t padding) {
  Bytes filler = random_bytes(padding, padding);
  for (std::size_t at = 0; at + 4 < padding; at += 473) std::ranges::copy(as_bytes(kTailText), filler.begin() + at);
  const Bytes jpeg = plain_jpeg(Image(size, kWhite));
  ByteWriter file(Endian::kBig);
  return file.u16(0xFFD8).u16(0xFFFE).u16(padding + 2).bytes(filler).bytes(ByteView(jpeg).subspan(2)).finish();
}

/// A picture, a library of two slots with an icon across the boundary, and data flash.
output::Compiled build_payload(const T5Project& project, const std::string& more = {}) {
  system::write_file(project.folder / "boot.jpg", padded_jpeg({480, 272}, 1000));
  system::write_file(project.folder / "icons/1.jpg", padded_jpeg({8, 8}, 20000));
  system::write_file(project.folder / "icons/2.jpg", padded_jpeg({8, 8}, 9000));
  Bytes data = hex("33 C3 3C CC 33 C3 3C CC 33 C3");
  append(data, random_bytes(500, 1));
  system::write_file(project.folder / "data.bin", data);
  return project.built(more + R"(
images: {boot: {file: boot.jpg, as: picture}, set: {folder: icons, slot: 6}}
flash: [{offset: 0x1CC, file: data.bin}]
)");
}

std::unique_ptr<simulate::Device> blank_display(const output::Compiled& compiled, bool dead_last_byte = false) {
  return simulated(compiled, [&](targets::SimulatorOptions& options) {
    options.blank = true;
    if (dead_last_byte) options.options.set(t5uic1::kDeadLastByteOption);
  });
}

/// Whether the build's files are in their slots and its data in data flash, with all else still erased.
bool holds_exactly(const output::Compiled& compiled, const Bytes& pictures, const Bytes& flash) {
  Bytes wanted(pictures.size(), 0xFF);
  for (const t5uic1::CardFile& file : t5uic1::read_card(compiled.drive).files) {
    if (!file.fills_slots()) continue;
    const auto start = static_cast<std::ptrdiff_t>(file.role.number * t5uic1::kSlotBytes);
    std::copy_n(pictures.begin() + start, t5uic1::slots_for(file.size) * t5uic1::kSlotBytes, wanted.begin() + start);
    std::ranges::copy(file.bytes, wanted.begin() + start);
  }
  Bytes data(flash.size(), 0xFF);
  for (const auto& part : compiled.manifest->flash)
    std::ranges::copy(compiled.read(part.file), data.begin() + part.offset);
  return wanted == pictures && data == flash;
}

bool holds_exactly(const output::Compiled& compiled, const simulate::Device& display) {
  return holds_exactly(compiled, dumped(display, "pictures.bin"), dumped(display, "flash.bin"));
}

/// Stands between host and display, and alters one chosen frame.
class Saboteur final : public simulate::Device {
 public:
  Saboteur(simulate::Device& display, std::string_view from, std::string_view to)
      : display_(display), from_(hex(from)), to_(hex(to)) {}

  void receive(ByteView bytes) override {
    append(held_, bytes);
    if (!as_text(held_).ends_with(kTailText)) return;
    if (const std::size_t at = as_text(held_).find(as_text(from_)); !struck && at != std::string_view::npos) {
      std::ranges::copy(to_, held_.begin() + at);
      struck = true;
    }
    send(test::exchange(display_, std::exchange(held_, {}), system::seconds(2)));
  }
  void touch(Point at, simulate::TouchPhase phase) override { display_.touch(at, phase); }
  Image screenshot() override { return display_.screenshot(); }
  std::vector<simulate::DumpFile> dump() const override { return display_.dump(); }
  void power_cycle() override { display_.power_cycle(); }
  int baud() const override { return display_.baud(); }

  bool struck = false;

 private:
  simulate::Device& display_;
  Bytes from_, to_, held_;
};

}  // namespace

TEST_CASE("an upload sends the manual's frames, and the directory last") {
  const T5Project project;
  const output::Compiled compiled = build_payload(project);
  const auto display = blank_display(compiled);
  const UploadRun first = upload(compiled, *display);
  REQUIRE(first.failure().empty());
  CHECK(holds_exactly(compiled, *display));
  const std::string sent = to_hex(first.written);
  CHECK(sent.starts_with("AA 00 CC 33 C3 3C AA 29 00 00 CC 33 C3 3C AA 31 5A 00 00 FF D8"));
  CHECK(sent.find("AA 32 5A 00 00 F0 CC 33 C3 3C") < sent.find("AA 33 5A A5 00 CC 33 C3 3C"));
  CHECK(sent.find("AA 33 5A A5 07 CC 33 C3 3C") < sent.find("AA 33 5A A5 06 CC 33 C3 3C"));
  CHECK_CONTAINS(sent, "AA 31 A5 01 CC 33 C3 CC 33 C3 3C");
  t5uic1::FrameSplitter splitter(t5uic1::Checksum::kNone);
  std::size_t framed = 0;
  for (const std::uint8_t byte : first.written) {
    if (const auto found = splitter.push(byte)) framed += found->frame.data.size() + 6;
  }
  CHECK(framed == first.written.size());

  using State = targets::UploadOutcome::State;
  CHECK(first.outcome.parts.front().state == State::kUnverified);
  CHECK(first.outcome.parts.back().state == State::kVerified);
  const UploadRun again = upload(compiled, *display);
  CHECK(again.outcome.parts.back().state == State::kUnchanged);
  CHECK(to_hex(again.written).find("AA 31 A5") == std::string::npos);
}

TEST_CASE("the real binary uploads over a pseudo-terminal, and to a drive") {
  const T5Project project;
  const std::string framing = GENERATE("basic", "crc");
  const output::Compiled compiled =
      build_payload(project, "link: {framing: " + framing + "}\nsettings: {t5uic1: {config: true}}\n");
  Simulator simulator(project.out(), {"--blank"});
  const Result result = panelc({"upload", project.out(), "--port", simulator.port()});
  INFO(result.err);
  CHECK(result.status == 0);
  CHECK_CONTAINS(result.out + result.err, "the configuration");
  simulator.stop();
  CHECK(holds_exactly(compiled, simulator.dumped("pictures.bin"), simulator.dumped("flash.bin")));

  const TempFolder card;
  for (const char* name : {"7_old.jpg", "T5UIC1_V20.BIN", "notes.txt"})
    write_text(system::join(card / "DWIN_SET", name), "x");
  CHECK(panelc({"upload", project.out(), "--drive", card.path(), "--force"}).status == 0);
  CHECK(differing_files(project.set(), card / "DWIN_SET") == std::vector<std::string>{"T5UIC1_V20.BIN", "notes.txt"});
}

TEST_CASE("a write that goes astray is undone or reported") {
  const T5Project project;
  const output::Compiled compiled = build_payload(project);
  const auto display = blank_display(compiled);
  const auto sabotaged = [&](std::string_view from, std::string_view to) {
    Saboteur line(*display, from, to);
    const UploadRun run = upload(compiled, line);
    REQUIRE(line.struck);
    return run.failure();
  };
  SECTION("an SRAM address") {
    CHECK(sabotaged("AA 31 5A 1E 00", "AA 31 5A 0E 00").empty());
    CHECK(holds_exactly(compiled, *display));
  }
  SECTION("a data flash address") {
    CHECK(sabotaged("AA 31 A5 02 BC", "AA 31 A5 22 BC").empty());
    CHECK(holds_exactly(compiled, *display));
  }
  SECTION("the memory byte") {
    CHECK_CONTAINS(sabotaged("AA 31 5A 1E 00", "AA 31 A5 1E 00"), "data flash");
  }
  SECTION("a slot that does not exist") {
    CHECK(sabotaged("AA 33 5A A5 07", "AA 33 5A A5 47").empty());
    CHECK(holds_exactly(compiled, *display));
  }
}

TEST_CASE("only CRC framing catches a lone altered slot number") {
  const T5Project project;
  const bool crc = GENERATE(false, true);
  const output::Compiled compiled = build_payload(project, crc ? "link: {framing: crc}\n" : "");
  const auto display = blank_display(compiled);
  Saboteur line(*display, "AA 33 5A A5 07", "AA 33 5A A5 03");
  const UploadRun run = upload(compiled, line);
  CHECK(run.failure().empty());
  CHECK(run.outcome.parts.at(1).state == targets::UploadOutcome::State::kUnverified);
  CHECK(holds_exactly(compiled, *display) == crc);
}

TEST_CASE("a display that loses the last byte of SRAM needs serial packing") {
  const T5Project project;
  const output::Compiled tight = build_payload(project);
  const auto dead = blank_display(tight, true);
  const UploadRun refused = upload(tight, *dead);
  CHECK((dumped(*dead, "pictures.bin") == dumped(*blank_display(tight), "pictures.bin")));
  REQUIRE(refused.error);
  CHECK(refused.error->check == "last-byte");
  CHECK_CONTAINS(refused.error->hint, "packing: serial");

  const output::Compiled spaced = build_payload(project, "settings: {t5uic1: {packing: serial}}\n");
  const auto display = blank_display(spaced, true);
  CHECK(upload(spaced, *display).failure().empty());
  CHECK(holds_exactly(spaced, *display));
}

TEST_CASE("an upload that was cut off is finished by running it again") {
  const T5Project project;
  const output::Compiled compiled = build_payload(project);
  const auto display = blank_display(compiled);
  simulate::Faults faults;
  faults.disconnect = 20001;
  CHECK(upload(compiled, *display, faults).error);
  CHECK(upload(compiled, *display).failure().empty());
  CHECK(holds_exactly(compiled, *display));
  CHECK_CONTAINS(upload(compiled, *display, {}, [](targets::SerialUpload& job) { job.link.baud = 9600; }).failure(),
                 "no-answer");
}

TEST_CASE("an interrupt names the library that is half stored, and an echo does no harm") {
  const T5Project project;
  const output::Compiled compiled = build_payload(project);
  const auto display = blank_display(compiled);
  const UploadRun run = upload_through(compiled, *display, {.interrupt = 30000});
  CHECK_CONTAINS(run.failure(), "interrupted");
  CHECK_CONTAINS(run.outcome.display_state, "is only partly stored");
  CHECK(upload(compiled, *display, {.echo = true}).failure().empty());
  CHECK(holds_exactly(compiled, *display));
}

TEST_CASE("seeded faults give no false success and no hang") {
  const T5Project plain;
  const T5Project checked;
  const std::array builds{build_payload(plain), build_payload(checked, "link: {framing: crc}\n")};
  const int runs = fault_run_count(40);
  std::map<std::string, int> endings;
  for (int seed = 1; seed <= runs; ++seed) {
    INFO("seed " << seed);
    const output::Compiled& compiled = builds.at(seed % 4 == 0 ? 1 : 0);
    const auto display = blank_display(compiled);
    const UploadRun run = upload_through(compiled, *display, seeded_mishaps(seed, 50000, 50000));
    const bool right = holds_exactly(compiled, *display);
    REQUIRE((right || run.error));
    if (run.outcome.display_state.starts_with("Nothing")) {
      const Bytes pictures = dumped(*display, "pictures.bin");
      CHECK(as_text(pictures).find_first_not_of('\xFF') == std::string_view::npos);
    }
    ++endings[run.error ? run.error->check : "correct"];
  }
  for (const auto& [ending, count] : endings) fmt::print("{}: {}\n", ending, count);
  CHECK(endings["correct"] > runs / 3);
}

}  // namespace panelc::test
