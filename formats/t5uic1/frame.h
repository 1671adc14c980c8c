#pragma once

#include <array>

#include "formats/bytes.h"

// A frame is AA, a command, its data and a tail. It has no length and no escapes, so a tail inside it ends it early.

namespace panelc::t5uic1 {

inline constexpr std::uint8_t kFrameHead = 0xAA;
inline constexpr std::array<std::uint8_t, 4> kFrameTail{0xCC, 0x33, 0xC3, 0x3C};
inline constexpr std::size_t kMaxFrameData = 248;

enum class Opcode : std::uint8_t {
  kHandshake = 0x00,
  kClear = 0x01,
  kPoints = 0x02,
  kLines = 0x03,
  kRectangle = 0x05,
  kBitmap = 0x08,
  kMoveArea = 0x09,
  kText = 0x11,
  kNumber = 0x14,
  kQrCode = 0x21,
  kShowPicture = 0x22,
  kIcons = 0x23,
  kSramIcon = 0x24,
  kCachePicture = 0x25,
  kPasteCached = 0x26,
  kPaste = 0x27,
  kAnimation = 0x28,
  kSwitchAnimations = 0x29,
  kBacklight = 0x30,
  kWriteMemory = 0x31,
  kReadMemory = 0x32,
  kStorePicture = 0x33,
  kDirection = 0x34,
  kSecondPortBaud = 0x38,
  kSecondPortSend = 0x39,
  kSecondPortReceived = 0x3A,
  kRefresh = 0x3D,
  kCrcError = 0xFF,
};

struct Frame {
  Opcode opcode = Opcode::kHandshake;
  Bytes data;
};

/// Whether CRC-16/MODBUS of command and data precedes the tail. That its low byte comes first is a guess.
enum class Checksum { kNone, kCrc };

Bytes encode_frame(const Frame& frame, Checksum checksum);
/// Whether the first tail in an encoded frame is the one at its end.
bool arrives_whole(ByteView encoded);

/// Finds frames as the display does: it skips to AA, and ends at the first tail.
class FrameSplitter {
 public:
  enum class Fault { kNone, kTooLong, kBadCrc };
  struct Found {
    Frame frame;
    Fault fault = Fault::kNone;
  };

  explicit FrameSplitter(Checksum checksum) : checksum_(checksum) {}

  std::optional<Found> push(std::uint8_t byte);
  void reset() { pending_.clear(); }

 private:
  Checksum checksum_;
  Bytes pending_;
};

}  // namespace panelc::t5uic1
