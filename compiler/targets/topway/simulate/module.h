#pragma once

#include "compiler/system/files.h"
#include "compiler/targets/simulator_options.h"
#include "compiler/targets/topway/simulate/loader.h"
#include "compiler/targets/topway/simulate/memory.h"
#include "compiler/targets/topway/simulate/screen.h"

namespace panelc::topway {

/// A TOPWAY module. simulate.cpp has its line, time and state; simulator_commands.cpp has what commands do to it.
class SimulatedModule final : public simulate::Device, simulate::Inside {
 public:
  SimulatedModule(const output::Compiled& compiled, const targets::SimulatorOptions& options);

  void receive(ByteView bytes) override;
  void touch(Point at, simulate::TouchPhase phase) override;
  Image screenshot() override;
  std::vector<simulate::DumpFile> dump() const override;
  void power_cycle() override;
  int baud() const override { return live_.baud; }
  simulate::Inside* inside() override { return this; }

 private:
  /// The low bits of command 0xE0's `sys_par1`.
  enum class TouchReports { kNone, kPressedAt, kReleasedAt, kKeys };

  /// A bitmap whose unframed bytes are still coming.
  struct Transfer {
    Address address;
    std::size_t size = 0;
    bool compressed = false;
  };

  /// What is lost at power-off, besides the screen.
  struct Live {
    int baud = 0;
    Bytes input;
    system::Duration input_age{};
    std::optional<Transfer> transfer;
    std::optional<SimulatedLoader> loader;
    bool restarting = false;  ///< Command 0xEE has just come.
    bool touch_enabled = true;
    TouchReports reports = TouchReports::kKeys;
    std::optional<std::pair<PageId, ScreenState>> frozen;  ///< What stays on the screen while 0xE8 suspends it.
    bool unlocked = false;
    Bytes buzzer;  ///< The data of the last 0x7A.
  };

  PageId page() const override { return screen_->page(); }
  void show(PageId page) override { screen_->show(page); }
  std::vector<simulate::KeypadKey> keypad() override { return screen_->keypad_keys(); }
  Bytes read(Address address, std::size_t count) const override { return screen_->state().memory.read(address, count); }
  Bytes read_text(Address address, std::size_t most, bool /*wide*/) const override {
    return to_bytes(screen_->state().memory.text(address).substr(0, most));
  }
  void write(Address address, ByteView bytes) override { screen_->memory().write(address, bytes); }

  void tick(system::Duration elapsed) override;
  void run_timers(std::int64_t ticks);
  void start(Module module);
  void start_loader();
  /// Puts what the loader received on a copy of the drive, and loads the project from there.
  Module load_received_files();
  void answer(const protocol::Packet& packet);
  void finish_transfer(ByteView payload);
  void acknowledge(std::string_view answer);
  void send_packet(const protocol::Packet& packet) { send(protocol::encode(packet, framing_)); }
  system::DateTime calendar() const { return calendar_ + (now() - calendar_set_); }
  std::string state_text() const;

  // Each throws Refusal, and returns the data of the reply if there is one.
  std::optional<Bytes> run(const protocol::Packet& packet);
  Bytes run_status(const protocol::Packet& packet);
  void run_setting(const protocol::Packet& packet);
  void run_guarded(const protocol::Packet& packet);
  void run_color(const protocol::Packet& packet);
  void run_bitmap(const protocol::Packet& packet);
  void run_drive(const protocol::Packet& packet);
  void write_register(Address address, std::uint8_t value);
  std::uint8_t read_register(Address address) const;
  void set_calendar(ByteView bytes);
  void load_registers();

  std::string drive_;  ///< Empty if the module has no files.
  std::vector<output::Manifest::Variable> variables_;
  model::Link link_;
  bool old_protocol_ = false;
  protocol::Framing framing_ = protocol::Framing::kBasic;
  Endian byte_order_ = Endian::kBig;
  std::optional<system::Duration> packet_timeout_;

  std::map<std::string, Bytes> received_;  ///< By the loader.
  bool received_more_ = false;             ///< Since the last start.
  std::optional<system::TempFolder> own_drive_;

  Bytes flash_;
  Bytes user_data_;
  std::optional<Bytes> lock_;
  int project_ = 0;
  system::DateTime calendar_;
  system::Duration calendar_set_{};
  std::optional<SimulatedScreen> screen_;
  Live live_;
};

// The registers that the simulator gives a meaning. Their names are in the vendor's projects.
inline constexpr Address kTimerControlRegister{0xFFFF00};  ///< One for each timer.
inline constexpr Address kClockRegister{0xFFFF10};         ///< Six, as in command 0x9B.
inline constexpr Address kClockSetRegister{0xFFFF16};
inline constexpr Address kBeepRegister{0xFFFF20};
inline constexpr Address kBacklightRegister{0xFFFF21};
inline constexpr Address kDimLevelRegister{0xFFFF22};
inline constexpr Address kSaverPageRegister{0xFFFF23};  ///< Two, high byte first.
inline constexpr Address kDimTimeRegister{0xFFFF25};    ///< Two, high byte first.

}  // namespace panelc::topway
