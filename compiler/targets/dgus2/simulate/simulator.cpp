#include "compiler/targets/dgus2/simulate/simulator.h"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/output/c_text.h"
#include "compiler/targets/dgus2/simulate/touch.h"
#include "compiler/targets/dgus2/upload/connection.h"
#include "compiler/targets/simulator_options.h"

namespace panelc::dgus2 {
namespace {

/// A frame that stops for this long is dropped. The guide gives no figure.
constexpr system::Duration kFrameTimeout = system::seconds(2);
constexpr std::size_t kRegisterPages = 9;
constexpr std::size_t kRegistersInPage = 256;

enum class FakeTouch : std::uint16_t { kPress = 1, kRelease, kHold, kTap };

std::string variable_state_line(const output::Manifest::Variable& variable, const Ram& ram) {
  if (variable.type == model::VariableType::kGraph) return "";
  std::string line = fmt::format("variable {}:", variable.name);
  for (int i = 0; i < variable.count; ++i) {
    const Address vp = vp_plus(variable.address, static_cast<std::size_t>(i) * variable.stride);
    if (variable.type == model::VariableType::kString) {
      line += " " + output::c_string(ram.text(vp, variable.length));
    } else {
      line += fmt::format(" {}", variable.type == model::VariableType::kU16
                                     ? ram.word(vp)
                                     : ram.number(vp, model::width_of(variable.type)));
    }
  }
  return line + "\n";
}

class SimulatedDisplay final : public simulate::Device, simulate::Inside {
 public:
  SimulatedDisplay(const LoadedSet& loaded, SimFlash flash, const targets::SimulatorOptions& options, int baud,
                   std::vector<output::Manifest::Variable> variables)
      : crc_(loaded.config.crc),
        acknowledges_(options.link.ack),
        baud_(baud),
        variables_(std::move(variables)),
        machine_(loaded, std::move(flash), options.blank, options.calendar,
                 {[this](const Frame& frame) { reply(frame); }, [this](std::string_view text) { note(text); }}),
        panel_(machine_) {
    machine_.has_clock_chip = !options.options.has(kNoClockChipOption);
  }

  void receive(ByteView bytes) override {
    if (!input_.empty() && now() - heard_at_ >= kFrameTimeout) {
      note("an unfinished frame was dropped: " +
           to_hex(ByteView(input_).first(std::min<std::size_t>(input_.size(), 8))));
      input_.clear();
    }
    heard_at_ = now();
    append(input_, bytes);
    ByteView rest = input_;
    for (FrameScan scan; (scan = scan_frame(rest, crc_)).consumed > 0;) {
      rest = rest.subspan(scan.consumed);
      if (scan.bad_crc) note("a frame with a wrong or missing CRC was ignored");
      if (scan.frame && !refuses()) execute(*scan.frame);
    }
    input_ = to_bytes(rest);
  }

  void touch(Point at, simulate::TouchPhase phase) override { panel_.touch(at, phase); }
  Image screenshot() override { return frozen_ && machine_.drawing_stopped() ? *frozen_ : panel_.draw(); }

  std::vector<simulate::DumpFile> dump() const override {
    std::string state = machine_.state_text();
    for (const output::Manifest::Variable& variable : variables_) state += variable_state_line(variable, machine_.ram);
    return {{"flash.bin", to_bytes(machine_.flash.all())},
            {"database.bin", to_bytes(machine_.flash.database())},
            {"ram.bin", to_bytes(machine_.ram.all())},
            {"state.txt", to_bytes(state)}};
  }

  void power_cycle() override {
    input_.clear();
    std::ranges::fill(registers_, 0);
    machine_.boot();
    frozen_.reset();
  }

  int baud() const override { return baud_; }
  simulate::Inside* inside() override { return this; }

 protected:
  void tick(system::Duration /*elapsed*/) override {
    machine_.advance_to(now());
    panel_.tick();
  }

 private:
  PageId page() const override { return machine_.page(); }
  void show(PageId page) override { machine_.show_page(page); }
  std::vector<simulate::KeypadKey> keypad() override { return panel_.keypad_keys(); }
  Bytes read(Address vp, std::size_t count) const override { return machine_.ram.read(vp, count); }
  Bytes read_text(Address vp, std::size_t most, bool wide) const override { return machine_.ram.text(vp, most, wide); }

  void reply(const Frame& frame) { send(encode_frame(frame, crc_)); }

  void access_registers(const Frame& frame) {
    const bool writing = frame.command == Command::kWriteRegisters;
    if (frame.data.size() < 3) return note("a frame with nothing after its register was ignored");
    const std::size_t page = frame.data[0];
    const std::size_t first = frame.data[1];
    const std::size_t count = writing ? frame.data.size() - 2 : frame.data[2];
    if (page >= kRegisterPages || first + count > kRegistersInPage || count > 2 * kMostReadWords) {
      return note(fmt::format("{} registers from {:02X} of page {} were ignored: there are pages 0 to {}, of {} each",
                              count, first, page, kRegisterPages - 1, kRegistersInPage));
    }
    const std::span<std::uint8_t> held = std::span(registers_).subspan(page * kRegistersInPage + first, count);
    if (writing) {
      std::ranges::copy(ByteView(frame.data).subspan(2), held.begin());
      if (acknowledges_) reply({frame.command, acknowledgement().data});
    } else {
      reply({frame.command, ByteWriter(Endian::kBig).bytes(ByteView(frame.data).first(3)).bytes(held).finish()});
    }
  }

  void execute(const Frame& frame) {
    if (frame.command == Command::kWriteRegisters || frame.command == Command::kReadRegisters) {
      return access_registers(frame);
    }
    if (frame.command != Command::kWrite && frame.command != Command::kRead) {
      return note(
          fmt::format("command {:02X} was ignored: only 80 to 83 are documented", static_cast<int>(frame.command)));
    }
    ByteReader reader(frame.data, Endian::kBig);
    if (reader.remaining() < 3) return note("a frame with nothing after its VP was ignored");
    const Address vp(reader.u16());
    if (frame.command == Command::kWrite) {
      if (acknowledges_) reply(acknowledgement());
      return write(vp, reader.rest());
    }
    const std::size_t words = reader.u8();
    if (words > kMostReadWords)
      return note(fmt::format("a read of {} words was ignored: the most is {}", words, kMostReadWords));
    if (vp < kFirstUserVp) machine_.refresh_status();
    reply(read_reply(vp, machine_.ram.read(vp, 2 * words)));
  }

  void write(Address vp, ByteView bytes) override {
    machine_.ram.write(vp, bytes);
    if (vp >= kFirstUserVp && vp.value + bytes.size() / 2 < kVpCount) return;
    machine_.run_commands();
    run_fake_touch();
    if (!machine_.drawing_stopped()) frozen_.reset();
    if (machine_.drawing_stopped() && !frozen_) frozen_ = panel_.draw();
  }

  void run_fake_touch() {
    const Bytes words = machine_.ram.read(sys::kFakeTouch, 8);
    ByteReader reader(words, Endian::kBig);
    if (reader.u16() != sys::kGoWord) return;
    machine_.ram.set_word(sys::kFakeTouch, 0);
    const auto mode = static_cast<FakeTouch>(reader.u16());
    const Point at{reader.u16(), reader.u16()};
    if (mode == FakeTouch::kPress || mode == FakeTouch::kTap) touch(at, simulate::TouchPhase::kPress);
    if (mode == FakeTouch::kHold) touch(at, simulate::TouchPhase::kMove);
    if (mode == FakeTouch::kRelease || mode == FakeTouch::kTap) touch(at, simulate::TouchPhase::kRelease);
  }

  bool crc_;
  bool acknowledges_;
  int baud_;
  std::vector<output::Manifest::Variable> variables_;
  Machine machine_;
  SimTouch panel_;
  Bytes registers_ = Bytes(kRegisterPages * kRegistersInPage);
  Bytes input_;
  system::Duration heard_at_{};
  std::optional<Image> frozen_;  ///< What the screen showed when drawing was stopped.
};

}  // namespace

std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled, const targets::SimulatorOptions& options) {
  const bool crc = uses_crc(options.link);
  const auto checksum = static_cast<SimFlash::Checksum>(
      options.options.choice(kChecksumOption, {"modbus", "swapped", "other", "zero", "never"}).value_or(0));
  const auto reading =
      static_cast<SimFlash::Reading>(options.options.choice(kFlashReadOption, {"all", "fonts", "none"}).value_or(0));
  LoadedSet loaded = load_set(compiled);
  // A vendor's folder has no manifest to give the link, but its configuration does.
  const bool vendor = !compiled.manifest;
  loaded.config.crc = crc || (vendor && loaded.config.crc);
  const bool own_baud = vendor && options.link.baud == model::Link().baud && loaded.config.baud_divider > 0;
  const std::uint64_t stated = vendor ? 0 : compiled.manifest->display.flash_bytes;
  const std::size_t slots = stated == 0 ? kSlotCount : std::clamp<std::uint64_t>(stated / kSlotBytes, 1, UINT8_MAX + 1);
  return std::make_unique<SimulatedDisplay>(
      loaded, SimFlash(slots * kSlotBytes, checksum, reading), options,
      own_baud ? kBaudClock / loaded.config.baud_divider : options.link.baud,
      vendor ? std::vector<output::Manifest::Variable>() : compiled.manifest->variables);
}

}  // namespace panelc::dgus2
