#pragma once

#include "compiler/model/display.h"
#include "compiler/system/clock.h"
#include "compiler/targets/family_option.h"
#include "formats/topway/protocol.h"

// What the uploader and the simulator share: their options, and a few conversions.

namespace panelc::topway {

constexpr targets::FamilyOption upload_option(std::string_view name, std::string_view value, std::string_view help) {
  return {targets::FamilyOption::Command::kUpload, name, value, help};
}
constexpr targets::FamilyOption simulate_option(std::string_view name, std::string_view value, std::string_view help) {
  return {targets::FamilyOption::Command::kSimulate, name, value, help};
}

inline constexpr auto kCheckUsrOption =
    upload_option("--check-usr", "", "Upload, after comparing the module's usr.bin with the build");
inline constexpr auto kPreloadOption =
    upload_option("--preload", "", "Upload, and load the initial values from usr.bin");
inline constexpr auto kBackupOption =
    upload_option("--backup", "OFFSET", "Upload, after saving the variables here in the user flash");
inline constexpr auto kRestoreOption =
    upload_option("--restore", "OFFSET", "Upload, and load the variables that --backup saved");
inline constexpr auto kUnlockOption =
    upload_option("--unlock", "", "Upload, and unlock the drive with PANELC_PASSWORD or a password typed at a prompt");
inline constexpr auto kSelectOption =
    upload_option("--select", "", "Upload, after making the module run this project's folder");
inline constexpr auto kSetClockOption =
    upload_option("--set-clock", "TIME", "Upload, and set the clock to `now` or to a time such as 2031-12-24T18:30:00");
inline constexpr auto kYmodemOption =
    upload_option("--ymodem", "", "Also send the pages and pictures, by a loader that only one model is known to have");
inline constexpr auto kFormatOption =
    upload_option("--format-drive", "ERASE", "Erase every file on the module's drive; confirm with the word ERASE");

inline constexpr auto kProtocolOption =
    simulate_option("--protocol", "VERSION", "V5.04 or V6.12, instead of the model's");
inline constexpr auto kByteOrderOption = simulate_option(
    "--byte-order", "ORDER", "Of numbers in usr.bin and backups: big or little, instead of the build's");
inline constexpr auto kPacketTimeoutOption =
    simulate_option("--packet-timeout", "SECONDS", "Drop an unfinished packet after this time");

/// The protocol that has only basic framing, and lacks commands 0x94, 0x95 and 0xE7.
inline constexpr std::string_view kOldProtocol = "V5.04";
inline constexpr std::string_view kNewProtocol = "V6.12";

/// Throws Error with the check `bad-option` if a module of this protocol lacks the framing.
protocol::Framing wire_framing(model::Framing framing, std::string_view version);

/// The six bytes of commands 0x9B and 0x9C.
Bytes clock_bytes(const system::DateTime& time);
system::DateTime clock_from_bytes(ByteView bytes);

/// Values of `width` bytes each, with the bytes of every one reversed.
Bytes in_other_byte_order(Bytes values, std::size_t width);

}  // namespace panelc::topway
