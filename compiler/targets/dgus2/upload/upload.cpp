#include "compiler/targets/dgus2/upload/upload.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/targets/dgus2/read/loaded_set.h"
#include "compiler/targets/dgus2/upload/flash_update.h"
#include "compiler/targets/serial_upload.h"

namespace panelc::dgus2 {
namespace {

using Outcome = targets::UploadOutcome;

constexpr int kRestartAttempts = 4;
constexpr system::Duration kBootTime = system::milliseconds(500);
constexpr system::Duration kLongestBoot = system::seconds(8);
/// Left in RAM before a restart, which forgets it. An upload has used that place anyway.
constexpr Address kRestartMarkVp{0x8000};
constexpr std::string_view kRestartMark = "panelc?!";
constexpr std::int64_t kLargestFlashKib = 1 << 22;

DwinSet in_upload_order(DwinSet set) {
  // The controls refer to everything else, so they come last.
  std::ranges::stable_sort(set.files, {}, [](const SetFile& file) {
    return std::pair(file.kind == FileKind::kTouch || file.kind == FileKind::kDisplay, file.slot);
  });
  return set;
}

void identify(Connection& connection, targets::SerialUpload& job) {
  const auto [size, text] = ask_identity(connection);
  job.outcome.display = text;
  const Size wanted = job.compiled.manifest->display.size;
  if (size == wanted) return;
  if (size == Size{}) {
    job.outcome.warnings.emplace_back("the display does not tell its resolution, so that was not checked");
  } else if (size == Size{wanted.height, wanted.width}) {
    job.outcome.warnings.push_back(fmt::format(
        "the display's glass is {}x{} and the build's is {}x{}; if pages come out sideways, change 'rotation'",
        size.width, size.height, wanted.width, wanted.height));
  } else {
    throw Error("wrong-display",
                fmt::format("the display is {}x{}, but this build is for {}x{}; nothing was written", size.width,
                            size.height, wanted.width, wanted.height),
                fmt::format("check the port, or build with '--display dgus2:{}x{}'", size.width, size.height));
  }
}

/// What the CFG would change, as far as the display tells; and what it sets that a display does not tell.
std::vector<std::string> config_differences(Connection& connection, const Config& config, const SetFile& file) {
  std::vector<std::string> found;
  const int flags = connection.read(sys::kSettings, 2).back() ^ file.bytes.at(sys::kConfigFlagsAt);
  constexpr std::pair<int, std::string_view> kFlagNames[] = {
      {sys::kCrcFlag, "frame CRC"},         {sys::kInitialValuesFlag, "initial values"},
      {sys::kReportsFlag, "touch reports"}, {sys::kTouchSoundFlag, "touch sound"},
      {sys::kDimmingFlag, "dimming"},       {sys::kRotationFlags, "rotation"}};
  for (const auto& [mask, name] : kFlagNames) {
    if ((flags & mask) != 0) found.emplace_back(name);
  }
  if (config.baud_divider != (kBaudClock + connection.channel().baud() / 2) / connection.channel().baud())
    found.emplace_back("baud rate");
  if (connection.read(sys::kBacklight, 1).front() != config.brightness) found.emplace_back("backlight");
  if (config.backgrounds_slot != kUsualBackgroundsSlot.value)
    found.push_back(fmt::format("backgrounds in slot {}", config.backgrounds_slot));
  if (config.wae_sound) found.push_back(fmt::format("sounds in slot {}", config.sounds_slot));
  if (config.set_panel) found.emplace_back("panel timing");
  if (config.set_touch) found.emplace_back("touch panel");
  if (config.set_buzzer) found.emplace_back("buzzer");
  return found;
}

void report_config(Connection& connection, const DwinSet& set, Outcome& outcome) {
  const std::optional<Config> config = config_of(set);
  if (!config) return;
  const SetFile& file = *set.find(FileKind::kConfig);
  std::string list;
  for (const std::string& item : config_differences(connection, *config, file))
    list += (list.empty() ? "" : ", ") + item;
  if (!list.empty()) {
    outcome.needs_drive = fmt::format("{}, which loads only from a card ({})", file.name, list);
  } else if (std::ranges::any_of(outcome.parts,
                                 [](const Outcome::Part& part) { return part.state != Outcome::State::kUnchanged; })) {
    outcome.warnings.push_back(fmt::format(
        "{} loads only from a card. What the display tells of its settings agrees with it; if pages have no "
        "background, the display looks for them in another slot than {}, and needs the card once",
        file.name, config->backgrounds_slot));
  }
}

Bytes key_bytes() {
  return ByteWriter(Endian::kBig).u32(sys::kKey).finish();
}

/// Whether the display was seen to restart.
bool restart(Connection& connection) {
  link::Channel& channel = connection.channel();
  const link::Channel::Uninterrupted hold(channel);
  for (int attempt = 0; attempt < kRestartAttempts; ++attempt) {
    if (!connection.write_checked(kRestartMarkVp, as_bytes(kRestartMark))) return false;
    // It may restart before it acknowledges.
    channel.send(encode_frame(write_request(sys::kRestart, key_bytes()), connection.crc()));
    channel.sleep(kBootTime);
    for (const system::Duration limit = channel.now() + kLongestBoot; !connection.try_read(sys::kVersion, 1);) {
      if (channel.now() > limit) return false;
      connection.send_filler();
      channel.settle();
    }
    // Both halves must be gone, since a request with a damaged VP may have landed on one.
    const Bytes mark = connection.read(kRestartMarkVp, kRestartMark.size() / 2);
    const bool forgotten =
        as_text(mark).substr(4) != kRestartMark.substr(4) && as_text(mark).substr(0, 4) != kRestartMark.substr(0, 4);
    if (forgotten && connection.read(sys::kStopDrawing, 2) != key_bytes()) return true;
  }
  return false;
}

/// After a failure: restarts a display that we stopped, unless it would then draw from a half-written file. Returns the
/// state that it is left in.
std::string tidy_up(Connection& connection, const UpdateEnd& end, bool found_stopped) {
  if (!end.unfinished.empty()) {
    return fmt::format(
        "The display has stopped drawing, and is left so because it holds only part of {}. Run an upload to its end "
        "before you switch it off: it skips what has arrived. If the display no longer starts, load the build "
        "from a card.",
        fmt::join(end.unfinished, ", "));
  }
  if (found_stopped) {
    return "The display is still stopped by an earlier upload, and may hold half-written files. Run an upload to its "
           "end before you switch it off.";
  }
  const std::string_view files =
      end.changed ? "No file of the build is half written, but some may be old; run the command again."
                  : "Nothing was written to its flash.";
  if (!end.stopped) return fmt::format("The display runs as before. {}", files);
  const link::Channel::Uninterrupted hold(connection.channel());
  bool restarted = false;
  try {
    connection.recover();
    restarted = restart(connection);
  } catch (const Error&) {
    restarted = false;
  }
  return fmt::format("{} {}",
                     restarted ? "The display was restarted, and is drawing."
                               : "The display may have stopped drawing: switch it off and on.",
                     files);
}

/// Whether the user has said how large the flash is. Throws Error if that is too small for the set.
bool flash_size_is_stated(const targets::SerialUpload& job, const DwinSet& set) {
  const std::optional<std::int64_t> kib = job.options.number(kFlashSizeOption, 1, kLargestFlashKib);
  for (const SetFile& file : set.files) {
    if (!kib || !file.slot || file.end_slot() * kSlotBytes <= static_cast<std::uint64_t>(*kib) << 10) continue;
    throw Error("flash-too-small", fmt::format("{} lies past the first {} KiB of flash", file.name, *kib),
                fmt::format("build with 'flash_kib: {}' under 'display'", *kib));
  }
  // A size that equals the default may be no more than that.
  const model::Display& display = job.compiled.manifest->display;
  return kib || !display.model.empty() || (display.flash_bytes != 0 && display.flash_bytes != kSlotCount * kSlotBytes);
}

}  // namespace

void upload(targets::SerialUpload& job) {
  const bool crc = uses_crc(job.link);
  const DwinSet set = in_upload_order(load_set(job.compiled).set);
  const bool size_is_stated = flash_size_is_stated(job, set);
  if (job.dry_run) {
    job.outcome.parts = plan_update(set);
    if (const SetFile* config = set.find(FileKind::kConfig))
      job.outcome.needs_drive = config->name + ", which loads only from a card";
    return;
  }

  Connection connection(job.connect(), crc);
  identify(connection, job);
  const bool found_stopped = connection.read(sys::kStopDrawing, 2) == key_bytes();
  const UpdateEnd end = update_flash(connection, set, job, size_is_stated);
  if (end.failure) {
    job.outcome.display_state = tidy_up(connection, end, found_stopped);
    throw Error(*end.failure);
  }
  job.outcome.display_state = "The display holds every file, but may have stopped drawing: switch it off and on.";
  // Even if nothing was written: an upload that was cut short may have left the display stopped.
  if (!restart(connection)) {
    throw Error("no-restart", "the files are written, but the display was not seen to restart", "switch it off and on");
  }
  job.outcome.display_state = "The display holds every file, and has restarted.";
  report_config(connection, set, job.outcome);
}

std::vector<targets::ReplacedFont> replaced_fonts(const output::Manifest& manifest) {
  std::vector<targets::ReplacedFont> fonts;
  for (const std::string& name : set_file_names(manifest)) {
    const std::optional<Slot> slot = role_of(name).slot;
    if (slot && *slot < kDictionarySlot)
      fonts.push_back({name, *slot == kFontZeroSlot ? "font 0" : "font 0 in part", true});
  }
  return fonts;
}

}  // namespace panelc::dgus2
