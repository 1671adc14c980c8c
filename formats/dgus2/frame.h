#pragma once

#include "formats/bytes.h"
#include "formats/strong.h"

// Serial frames: 5A A5, a count of the bytes that follow, a command, its data and perhaps a CRC.

namespace panelc::dgus2 {

enum class Command : std::uint8_t {
  kWriteRegisters = 0x80,
  kReadRegisters = 0x81,
  kWrite = 0x82,
  kRead = 0x83,
};

inline constexpr std::size_t kLongestFrame = 3 + 255;
/// What the vendor's own transcript puts in one write.
inline constexpr std::size_t kWriteFrameBytes = 240;
/// With more, the count byte of a reply with a CRC would come near overflowing.
inline constexpr std::size_t kMostReadWords = 0x7C;

struct Frame {
  Command command = Command::kWrite;
  Bytes data;
  friend bool operator==(const Frame&, const Frame&) = default;
};

/// The data must fit the count byte.
Bytes encode_frame(const Frame& frame, bool crc);

Frame write_request(Address vp, ByteView bytes);
Frame read_request(Address vp, std::size_t words);
/// The reply to a read. A touch report looks the same.
Frame read_reply(Address vp, ByteView words);
/// `OK`, the reply to a write.
Frame acknowledgement();

/// The words in `frame`, if it is a whole reply to read_request(vp, words).
std::optional<Bytes> reply_words(const Frame& frame, Address vp, std::size_t words);

struct FrameScan {
  std::size_t consumed = 0;    ///< What to drop from the front of the input; 0 if more input is needed.
  std::optional<Frame> frame;  ///< None if what was consumed is noise, or a frame with a wrong CRC.
  bool bad_crc = false;
};

/// Takes one frame, or one run of noise, from the front of `input`.
FrameScan scan_frame(ByteView input, bool crc);

}  // namespace panelc::dgus2
