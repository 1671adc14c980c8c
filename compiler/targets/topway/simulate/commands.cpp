#include <fmt/core.h>

#include <array>

#include "compiler/targets/topway/simulate/module.h"
#include "compiler/targets/topway/upload/options.h"
#include "formats/topway/bitmap.h"
#include "formats/topway/password.h"
#include "formats/topway/protocol_requests.h"

namespace panelc::topway {
namespace {

/// The example in both manuals.
constexpr std::string_view kSimulatedFirmware = "1.06";
/// By the numbers of command 0xE0.
constexpr std::array<int, 8> kConfigurableBauds{1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
constexpr std::uint8_t kTouchEnabledBit = 0x80;
constexpr std::uint8_t kTouchReportBits = 0x03;
constexpr std::uint32_t kLastCodePageNumber = 22;
constexpr std::size_t kBuzzerBytes = 5;
constexpr std::size_t kCalendarBytes = 6;
constexpr int kLastClockYear = 2099;

Bytes terminated(std::string_view text) {
  return ByteWriter(Endian::kBig).text(text).u8(0).finish();
}

}  // namespace

std::optional<Bytes> SimulatedModule::run(const protocol::Packet& packet) {
  using enum protocol::Command;
  if (old_protocol_ && (packet.command == kBackup || packet.command == kPreload || packet.command == kSetCodePage)) {
    throw Refusal(fmt::format("protocol {} does not have it", kOldProtocol));
  }
  switch (packet.command) {
    case kHandshake:
    case kReadVersion:
    case kReadPage:
    case kReadClock:
    case kReadRegister: return run_status(packet);
    case kShowPage:
    case kScreenSaver:
    case kBacklight:
    case kTouchSound:
    case kBuzzer:
    case kSetClock:
    case kSetCodePage:
    case kWriteRegister: run_setting(packet); break;
    case kConfigure:
    case kCalibrate:
    case kSuspend:
    case kStartLoader:
    case kRestart:
    case kFormatDrive: run_guarded(packet); break;
    case kForeground:
    case kBackground: run_color(packet); break;
    case kWriteBitmap:
    case kWriteCompressedBitmap: run_bitmap(packet); break;
    case kSelectProject:
    case kUnlockDrive: run_drive(packet); break;
    default: return run_memory_command(packet, {screen_->memory(), flash_, user_data_, byte_order_});
  }
  return std::nullopt;
}

Bytes SimulatedModule::run_status(const protocol::Packet& packet) {
  using enum protocol::Command;
  Arguments in(packet.data);
  if (packet.command == kReadRegister) {
    const Address address = in.address({Area::kRegister});
    in.end();
    return ByteWriter(Endian::kBig).u32(address.value).u8(read_register(address)).finish();
  }
  in.end();
  if (packet.command == kReadPage) return ByteWriter(Endian::kBig).u16(screen_->page().value).finish();
  if (packet.command == kReadClock) return clock_bytes(calendar());
  return terminated(packet.command == kHandshake ? protocol::kGreeting : kSimulatedFirmware);
}

void SimulatedModule::run_setting(const protocol::Packet& packet) {
  using enum protocol::Command;
  Arguments in(packet.data);
  const auto last_byte = [&](std::uint32_t least, std::uint32_t most, std::string_view what) {
    const std::uint32_t value = in.ranged(1, least, most, what);
    in.end();
    return static_cast<std::uint8_t>(value);
  };
  if (packet.command == kShowPage) {
    const PageId page(in.u16());
    in.end();
    if (!screen_->show(page)) throw Refusal(fmt::format("the project has no page {}", page.value));
  } else if (packet.command == kScreenSaver) {
    const std::uint16_t seconds = in.u16();
    write_register(kDimLevelRegister, last_byte(0, kFullBacklight, "the level"));
    screen_->memory().set_number(kDimTimeRegister, sizeof seconds, seconds);
  } else if (packet.command == kBacklight) {
    write_register(kBacklightRegister, last_byte(0, kFullBacklight, "the level"));
  } else if (packet.command == kTouchSound) {
    write_register(kBeepRegister, last_byte(0, kLongestBeep, "the length"));
  } else if (packet.command == kBuzzer) {
    live_.buzzer = to_bytes(in.last(kBuzzerBytes));
  } else if (packet.command == kSetClock) {
    set_calendar(in.last(kCalendarBytes));
  } else if (packet.command == kSetCodePage) {
    const std::uint32_t country = in.ranged(1, 1, kCountries, "the country");
    screen_->state().code_page = last_byte(1, kLastCodePageNumber, "the code page");
    screen_->state().country = static_cast<int>(country);
  } else {
    const Address address = in.address({Area::kRegister});
    write_register(address, last_byte(0, UINT8_MAX, "the value"));
  }
}

void SimulatedModule::run_guarded(const protocol::Packet& packet) {
  using enum protocol::Command;
  Arguments in(packet.data);
  const std::uint32_t guard = packet.command == kRestart ? protocol::kRestartGuard : protocol::kGuard;
  if (in.u32() != guard)
    throw Refusal("its data must begin with " + to_hex(ByteWriter(Endian::kBig).u32(guard).view()));
  if (packet.command == kConfigure) {
    const int baud = kConfigurableBauds.at(in.ranged(1, 0, kConfigurableBauds.size() - 1, "the baud number"));
    const std::uint8_t touch = in.u8();
    const bool is_short = in.at_end();
    if (!is_short) in.last(1);
    live_.baud = baud;
    // A published host leaves the reserved byte out and this bit clear, and is driven by touch.
    live_.touch_enabled = is_short || (touch & kTouchEnabledBit) != 0;
    if (is_short) note("command 0xE0 lacks its reserved byte; touch stays on, whatever bit 7 says");
    if (!live_.touch_enabled) note("command 0xE0 has switched the touch panel off");
    live_.reports = static_cast<TouchReports>(touch & kTouchReportBits);
  } else if (packet.command == kSuspend) {
    const bool suspend = in.ranged(1, 0, 1, "the mode") == 1;
    in.end();
    if (!suspend) live_.frozen.reset();
    if (suspend && !live_.frozen) live_.frozen.emplace(screen_->page(), screen_->state());
  } else {
    in.end();
  }
  if (packet.command == kStartLoader) start_loader();
  live_.restarting = packet.command == kRestart;
  if (packet.command != kFormatDrive) return;
  received_.clear();
  received_more_ = false;
  own_drive_.reset();
  drive_.clear();
  lock_.reset();
  user_data_.clear();
  start(Module{.config = {screen_->module().config.screen}});
}

void SimulatedModule::run_color(const protocol::Packet& packet) {
  Arguments in(packet.data);
  const bool number = in.ranged(1, 0, 1, "the kind of element") == 1;
  const PageId page(in.ranged(2, 0, kLastPage.value, "the page"));
  const ElementId element(in.ranged(1, 0, (number ? kLastNumber : kLastString).value, "the element"));
  const bool transparent = in.ranged(1, 0, 1, "the mode") == 1;
  const Rgb565 color(in.u16());
  in.end();
  ColorOverride& colors = screen_->state().colors[{page, number ? RecordType::kNumber : RecordType::kString, element}];
  if (packet.command == protocol::Command::kForeground) {
    colors.color = color;
  } else {
    colors.background = color;
    colors.transparent = transparent;
  }
}

void SimulatedModule::run_bitmap(const protocol::Packet& packet) {
  Arguments in(packet.data);
  const Address address = in.address({Area::kBitmap});
  const std::size_t size = in.ranged(4, 1, kMaxBitmapTransfer, "the length");
  in.end();
  live_.transfer = {address, size, packet.command == protocol::Command::kWriteCompressedBitmap};
}

void SimulatedModule::run_drive(const protocol::Packet& packet) {
  Arguments in(packet.data);
  if (packet.command == protocol::Command::kUnlockDrive) {
    const std::string_view password = in.last_string();
    if (lock_ && password_file(password) != *lock_) throw Refusal("the password is wrong");
    live_.unlocked = true;
    return;
  }
  const auto number = static_cast<int>(in.ranged(1, 0, kLastProjectFolder, "the project"));
  in.end();
  const std::optional<ProjectFolders> folders = drive_.empty() ? std::nullopt : find_project(drive_, number);
  if (!folders) throw Refusal(fmt::format("the drive has no {}", project_folder(number)));
  Module module = load_module(*folders);
  if (!module.has_pages) module.config.screen = screen_->module().config.screen;
  user_data_ = module.read({FileKind::kUserData}).value_or(Bytes{});
  project_ = number;
  start(std::move(module));
}

void SimulatedModule::set_calendar(ByteView bytes) {
  const system::DateTime time = clock_from_bytes(bytes);
  if (!system::is_valid(time) || time.year > kLastClockYear) throw Refusal(system::to_text(time) + " is not a time");
  calendar_ = time;
  calendar_set_ = now();
}

void SimulatedModule::load_registers() {
  const Config& config = screen_->module().config;
  Memory& memory = screen_->memory();
  memory.set_number(kBeepRegister, config.beep);
  memory.set_number(kBacklightRegister, config.backlight);
  memory.set_number(kDimLevelRegister, config.dim_backlight);
  memory.set_number(kSaverPageRegister, 2, config.saver_page);
  memory.set_number(kDimTimeRegister, 2, config.dim_seconds);
  memory.write(kClockRegister, clock_bytes(calendar()));
}

void SimulatedModule::write_register(Address address, std::uint8_t value) {
  ScreenState& state = screen_->state();
  if (address == kClockSetRegister) {
    set_calendar(state.memory.read(kClockRegister, kCalendarBytes));
    return;
  }
  if (address == protocol::kCodePageRegister) state.code_page = value;
  if (address == protocol::kCountryRegister) state.country = value;
  state.memory.set_number(address, value);
}

std::uint8_t SimulatedModule::read_register(Address address) const {
  const ScreenState& state = screen_->state();
  if (address == protocol::kCodePageRegister) return static_cast<std::uint8_t>(state.code_page);
  if (address == protocol::kCountryRegister) return static_cast<std::uint8_t>(state.country);
  if (address >= kClockRegister && address < kClockSetRegister) {
    return clock_bytes(calendar()).at(address.value - kClockRegister.value);
  }
  return static_cast<std::uint8_t>(state.memory.number(address));
}

}  // namespace panelc::topway
