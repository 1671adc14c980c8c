#include "compiler/targets/dgus2/upload/upload.h"

#include <fmt/core.h>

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

DwinSet in_upload_order(DwinSet set) {
  // The controls refer to everything else, so they come last.
  std::ranges::stable_sort(set.files, {}, [](const SetFile& file) {
    return std::pair(file.kind == FileKind::kTouch || file.kind == FileKind::kDisplay, file.slot);
  });
  return set;
}

void identify(Connection& connection, targets::SerialUpload& job) {
  const Bytes version = connection.read(sys::kVersion, 1);
  const Bytes size_words = connection.read(sys::kScreenSize, 2);
  ByteReader reader(size_words, Endian::kBig);
  const Size size{reader.u16(), reader.u16()};
  job.outcome.display =
      fmt::format("DGUS II {}x{}, kernel {:X}.{:X}, OS {:X}.{:X}, {} CRC{}", size.width, size.height, version[0] >> 4,
                  version[0] & 0xF, version[1] >> 4, version[1] & 0xF, connection.crc() ? "with" : "without",
                  connection.acknowledges() ? "" : ", no acknowledgements");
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

/// Whether the display came back, and is drawing again.
bool restart(Connection& connection) {
  const Bytes key = ByteWriter(Endian::kBig).u32(sys::kKey).finish();
  link::Channel& channel = connection.channel();
  for (int attempt = 0; attempt < kRestartAttempts; ++attempt) {
    // It may restart before it acknowledges.
    channel.send(encode_frame(write_request(sys::kRestart, key), connection.crc()));
    channel.sleep(kBootTime);
    for (const system::Duration limit = channel.now() + kLongestBoot; !connection.try_read(sys::kVersion, 1);) {
      if (channel.now() > limit) return false;
      channel.settle();
    }
    if (connection.read(sys::kStopDrawing, 2) != key) return true;
  }
  return false;
}

}  // namespace

void upload(targets::SerialUpload& job) {
  const bool crc = uses_crc(job.link);
  const DwinSet set = in_upload_order(load_set(job.compiled).set);
  if (job.dry_run) {
    job.outcome.parts = plan_update(set);
    if (const SetFile* config = set.find(FileKind::kConfig))
      job.outcome.needs_drive = config->name + ", which loads only from a card";
    return;
  }

  Connection connection(job.connect(), crc);
  identify(connection, job);
  update_flash(connection, set, job);
  // Even if nothing was written: an upload that was cut short may have left the display stopped.
  if (restart(connection)) {
    report_config(connection, set, job.outcome);
  } else {
    throw Error("no-restart", "the files are written, but the display was not seen to restart", "switch it off and on");
  }
}

}  // namespace panelc::dgus2
