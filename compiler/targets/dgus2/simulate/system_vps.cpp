// What a Machine does with its system variables.

#include <fmt/core.h>

#include "compiler/targets/dgus2/simulate/machine.h"
#include "formats/dgus2/wae.h"

namespace panelc::dgus2 {
namespace {

/// Kernel 4.5 and OS 2.1: the kernel that projects from the vendor's present editor are known to run on.
constexpr std::uint16_t kSimulatedVersion = 0x4521;
constexpr int kClockCentury = 2000;
/// The flags at sys::kSettings that a host can change.
constexpr std::uint8_t kWritableFlags = 0x1F;
constexpr Address kSettingsFlagsVp = vp_plus(sys::kSettings, 1);
constexpr int kSoundPlaying = 2;

enum class TouchAccess : std::uint16_t { kOff, kOn, kRead, kReplace };

/// Commands that are taken, and have no effect that could be seen here.
constexpr std::pair<Address, std::string_view> kUnsimulatedCommands[] = {{Address(0x0006), "updating a program"},
                                                                         {Address(0x0086), "PWM output"},
                                                                         {Address(0x00F0), "streamed audio"},
                                                                         {Address(0x00F4), "drawing by finger"}};

system::DateTime calendar_from(ByteView bytes, bool with_weekday) {
  ByteReader reader(bytes, Endian::kBig);
  system::DateTime time{kClockCentury + reader.u8(), reader.u8(), reader.u8()};
  reader.take(with_weekday ? 1 : 0);
  time.hour = reader.u8();
  time.minute = reader.u8();
  time.second = reader.u8();
  return time;
}

}  // namespace

void Machine::refresh_status() {
  const system::DateTime time = calendar();
  ByteWriter clock(Endian::kBig);
  clock.u8(time.year % 100)
      .u8(time.month)
      .u8(time.day)
      .u8(system::weekday(time))
      .u8(time.hour)
      .u8(time.minute)
      .u8(time.second)
      .u8(0);
  shown_calendar_ = clock.finish();
  ram.write(sys::kClock, shown_calendar_);
  ram.set_word(sys::kVersion, kSimulatedVersion);
  ram.set_word(sys::kPageNow, page_.value);
  ram.set_word(sys::kBacklightNow, sys::kGo << 8 | backlight());
  ram.write(sys::kScreenSize, ByteWriter(Endian::kBig).u16(glass_.width).u16(glass_.height).view());
  ram.set_word(sys::kSettings, static_cast<std::uint8_t>(config_.touch_sensitivity));
  // A host may write the flags first, and the 5A that applies them in another frame.
  if (ram.word(kSettingsFlagsVp) == shown_settings_) {
    shown_settings_ = settings_;
    ram.set_word(kSettingsFlagsVp, shown_settings_);
  }
  ram.set_part(vp_plus(sys::kSound, 1), Part::kLowByte, now_ < sound_until_ ? kSoundPlaying : 0);
}

/// Whether the command at `vp` has been started, by 5A or by 5AA5. If so, that is cleared.
bool Machine::take_command(Address vp, std::size_t bytes) {
  if (ram.number(vp, bytes) != (bytes == 1 ? sys::kGo : sys::kGoWord)) return false;
  ram.set_number(vp, 0, bytes);
  return true;
}

void Machine::run_clock_commands() {
  if (ram.read(sys::kClock, shown_calendar_.size()) != shown_calendar_)
    set_calendar(calendar_from(ram.read(sys::kClock, 8), true));
  if (!take_command(sys::kSetClock, 2)) return;
  if (!has_clock_chip) return note("VP 009C needs a clock chip; this module takes the time at VP 0010");
  set_calendar(calendar_from(ram.read(vp_plus(sys::kSetClock, 1), 6), false));
}

void Machine::run_curve_command() {
  Address next = vp_plus(sys::kCurveWrite, 2);
  const int blocks = std::min(ram.part(vp_plus(sys::kCurveWrite, 1), Part::kHighByte), kCurveChannels);
  for (int block = 0; block < blocks; ++block) {
    const int channel = ram.part(next, Part::kHighByte);
    const int count = ram.part(next, Part::kLowByte);
    if (channel >= kCurveChannels || count > sys::kMostCurveSamples) {
      return note(fmt::format("{} samples for curve channel {}: the limits are {} and {}", count, channel,
                              sys::kMostCurveSamples, kCurveChannels - 1));
    }
    const Address position = vp_plus(sys::kCurveState, 2 * channel);
    const Address length = vp_plus(position, 1);
    for (int i = 1; i <= count; ++i) {
      ram.set_word(vp_plus(curve_buffer(channel), ram.word(position) % kCurveWords), ram.word(vp_plus(next, i)));
      ram.set_word(position, (ram.word(position) + 1) % kCurveWords);
      ram.set_word(length, std::min<int>(ram.word(length) + 1, kCurveWords));
    }
    next = vp_plus(next, 1 + count);
  }
}

void Machine::run_sound_command() {
  const int clip = ram.part(sys::kSound, Part::kHighByte);
  ram.set_part(sys::kSound, Part::kLowByte, 0);
  // With the buzzer, the same command beeps.
  if (!config_.wae_sound) return;
  try {
    const Wae library = read_wae(flash.from(Slot(static_cast<std::uint8_t>(config_.sounds_slot))));
    const auto found = library.clips.find(clip);
    if (found == library.clips.end()) return note(fmt::format("there is no sound {}", clip));
    last_sound_ = clip;
    sound_until_ =
        now_ + system::Duration(system::seconds(std::ssize(decode_clip(found->second, library.coding)))) / kWaeRate;
  } catch (const FormatError& error) {
    note(fmt::format("slot {}: {}", config_.sounds_slot, error.what()));
  }
}

void Machine::run_touch_access() {
  const PageId page(ram.word(vp_plus(sys::kTouchAccess, 1)));
  const int position = ram.part(vp_plus(sys::kTouchAccess, 2), Part::kHighByte);
  const Address record = vp_plus(sys::kTouchAccess, 4);
  int seen = 0;
  for (std::size_t i = 0; i < touches_.controls.size(); ++i) {
    TouchControl& control = touches_.controls[i];
    if (control.page != page || std::holds_alternative<Key>(control.kind) || ++seen != position) continue;
    const Bytes bytes = write_touch_control(control);
    switch (static_cast<TouchAccess>(ram.word(vp_plus(sys::kTouchAccess, 3)))) {
      case TouchAccess::kOff: switched_off_.insert(i); break;
      case TouchAccess::kOn: switched_off_.erase(i); break;
      case TouchAccess::kRead:
        ram.write(record, bytes);
        ram.set_word(record, page.value);
        break;
      case TouchAccess::kReplace:
        control = read_touch_control(ram.read(record, bytes.size()));
        control.page = page;
        break;
    }
    return;
  }
  note(fmt::format("page {} has no touch control {}; basic keys are not counted", page.value, position));
}

void Machine::run_commands() {
  if (ram.number(sys::kRestart, 4) == sys::kKey) return boot();
  flash.start_commands(now_, ram, outputs_.note);
  run_clock_commands();
  if (take_command(sys::kSettings)) {
    shown_settings_ = ram.word(kSettingsFlagsVp);
    settings_ = (settings_ & ~kWritableFlags) | (shown_settings_ & kWritableFlags);
  }
  if (take_command(sys::kSetPage) && ram.word(sys::kSetPage) == 1) {
    const PageId wanted(ram.word(vp_plus(sys::kSetPage, 1)));
    if (std::ranges::binary_search(art_->pages(), wanted)) {
      show_page(wanted);
    } else {
      note(fmt::format("page {} has no background, so the page stays", wanted.value));
    }
  }
  if (take_command(sys::kCurveWrite, 2)) run_curve_command();
  if (take_command(sys::kTouchAccess, 2)) run_touch_access();
  if (ram.part(sys::kSound, Part::kLowByte) != 0) run_sound_command();
  for (const auto& [vp, what] : kUnsimulatedCommands) {
    if (take_command(vp)) note(fmt::format("VP {:04X}: {} is not simulated", vp.value, what));
  }
  refresh_status();
}

}  // namespace panelc::dgus2
