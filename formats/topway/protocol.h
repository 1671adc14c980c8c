#pragma once

#include <array>

#include "formats/bytes.h"

// The packets of TOPWAY's command manuals V5.04 and V6.12, for both ends of the line. Numbers are high byte first.

namespace panelc::topway::protocol {

enum class Framing {
  kBasic,   ///< `AA`, command, data, `CC 33 C3 3C`. The first tail ends it, even one inside the data.
  kLength,  ///< With a count of all that follows it, after `AA`.
  kCrc,     ///< As kLength, with a CRC in place of `C3 3C`, low byte first.
};

enum class Command : std::uint8_t {
  kHandshake = 0x30,
  kReadVersion = 0x31,
  kReadPage = 0x32,
  kWriteRegister = 0x3B,
  kReadRegister = 0x3C,
  kWriteN16 = 0x3D,
  kReadN16 = 0x3E,
  kFillN16 = 0x3F,
  kWriteString = 0x42,
  kReadString = 0x43,
  kWriteN32 = 0x44,
  kReadN32 = 0x45,
  kFillStrings = 0x46,
  kFillN32 = 0x47,
  kWriteN64 = 0x48,
  kReadN64 = 0x49,
  kFillN64 = 0x4A,
  kWriteBitmap = 0x4B,
  kWriteCompressedBitmap = 0x4C,
  kWriteGraph = 0x4D,
  kRotateGraph = 0x4E,
  kScreenSaver = 0x5E,
  kBacklight = 0x5F,
  kShowPage = 0x70,
  kTouchSound = 0x79,
  kBuzzer = 0x7A,
  kForeground = 0x7E,
  kBackground = 0x7F,
  kWriteNumbers = 0x82,
  kReadNumbers = 0x83,
  kWriteFlash = 0x90,
  kReadFlash = 0x91,
  kReadUserData = 0x93,
  kBackup = 0x94,       ///< Not in V5.04.
  kPreload = 0x95,      ///< Not in V5.04.
  kStartLoader = 0x96,  ///< In no manual. With kGuard; YMODEM follows.
  kReadClock = 0x9B,
  kSetClock = 0x9C,
  kConfigure = 0xE0,
  kSelectProject = 0xE1,
  kFormatDrive = 0xE2,
  kUnlockDrive = 0xE3,
  kCalibrate = 0xE4,
  kSetCodePage = 0xE7,  ///< Not in V5.04.
  kSuspend = 0xE8,
  kRestart = 0xEE,  ///< In no manual. With kRestartGuard.

  // What a module sends unasked. From the host, 0x79 is kTouchSound.
  kReleasedAt = 0x72,
  kPressedAt = 0x73,
  kVariableChanged = 0x77,
  kKeyReleased = 0x78,
  kKeyPressed = 0x79,
};

inline constexpr std::uint8_t kHeader = 0xAA;
inline constexpr std::array<std::uint8_t, 4> kTail{0xCC, 0x33, 0xC3, 0x3C};
inline constexpr std::string_view kDoneText = ":>";
inline constexpr std::string_view kRefusedText = "!>";
inline constexpr std::string_view kGreeting = "Topway HMT Ready";
/// Begins the data of the commands that must not run by accident: 0xE0, 0xE2, 0xE4 and 0xE8.
inline constexpr std::uint32_t kGuard = 0x55AA5AA5;
inline constexpr std::uint32_t kRestartGuard = 0xAA55A55A;

/// The lowest of the limits that the manuals give, for both the raw flash and usr.bin.
inline constexpr std::uint32_t kFlashBytes = 256 << 10;
// The most in one command.
inline constexpr std::size_t kMostFlashBytes = 1024;
inline constexpr std::size_t kMostNumbers = 255;
inline constexpr std::size_t kMostSamples = 1024;
inline constexpr std::size_t kMostCopied = 0x8000;
/// A full 0x4D with its header, count, command, address, size and tail.
inline constexpr std::size_t kLongestPacket = 1 + 2 + 1 + 4 + 2 + 2 * kMostSamples + kTail.size();

// The first data byte of kBackup, and of kPreload.
inline constexpr std::uint8_t kToFlash = 0;
inline constexpr std::uint8_t kToVariables = 1;
/// The clock counts years from here.
inline constexpr int kFirstYear = 2000;

struct Packet {
  Command command{};
  Bytes data;
  friend bool operator==(const Packet&, const Packet&) = default;
};

Bytes encode(const Packet& packet, Framing framing);
/// Whether a module would take the packet whole: under basic framing, its data may not hold the tail.
bool can_carry(Framing framing, const Packet& packet);
/// The offset of the first kTail; the size if there is none.
std::size_t find_tail(ByteView bytes);

/// What lies at the start of some received bytes.
struct Token {
  enum class Kind { kIncomplete, kNoise, kPacket, kDone, kRefused };

  Kind kind = Kind::kIncomplete;
  std::size_t size = 0;
  Packet packet;
};

/// Reads as a module does. A damaged packet is noise, all of it.
Token read_request(ByteView bytes, Framing framing);

/// The reply that a host waits for.
struct Expected {
  Command command{};
  std::optional<std::size_t> size;  ///< Of the data. Nothing for a string, which ends with its zero.
};

/// Reads as a host does. Under basic framing the expected reply and the touch reports are read by their length, so
/// their data may hold the tail; any other packet is noise there.
Token read_reply(ByteView bytes, Framing framing, const std::optional<Expected>& expected);

}  // namespace panelc::topway::protocol
