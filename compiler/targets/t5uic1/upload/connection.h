#pragma once

#include "compiler/link/channel.h"
#include "compiler/model/display.h"
#include "formats/t5uic1/commands.h"

namespace panelc::t5uic1 {

/// Requests to a display, each tried a bounded number of times.
class Connection {
 public:
  Connection(link::Channel& channel, Checksum checksum) : channel_(channel), checksum_(checksum) {}

  /// Waits for a display that may just have been switched on. Throws Error if it does not answer.
  void shake_hands();
  void stop_animations();
  /// Sends `bytes` in as many frames as it takes to keep a tail out of each. Only reading back shows what arrived.
  void write(Memory memory, Address address, ByteView bytes);
  /// At most kMaxReadBytes. Nothing if the display does not answer.
  std::optional<Bytes> read(Memory memory, Address address, std::size_t count);
  /// Copies SRAM to a slot. Throws Error if the display does not confirm it.
  void store(Slot slot);

  /// Whether the display has confirmed more writes to data flash than were asked for. It does when the line turns the
  /// memory byte of an SRAM write into that of the flash.
  bool wrote_flash_unasked() const { return flash_confirmed_ > flash_asked_; }
  std::uint64_t bytes_sent() const { return channel_.bytes_sent(); }
  link::Channel& channel() { return channel_; }
  Checksum checksum() const { return checksum_; }

 private:
  /// A reply that begins with `start`, and has `more` data bytes after that.
  struct Expected {
    Frame start;
    std::size_t more = 0;
  };

  /// Returns the `more` bytes of the first such reply. Replies are found by their length, as they may hold a tail.
  std::optional<Bytes> ask(const Frame& request, std::span<const Expected> replies, system::Duration work, int tries);
  std::optional<Bytes> take_reply(const Expected& expected);
  void discard(std::size_t count);

  link::Channel& channel_;
  Checksum checksum_;
  int flash_asked_ = 0;
  int flash_confirmed_ = 0;
};

/// The display has no command that tells more.
std::string identity_of(Checksum checksum);

/// Throws Error with the check `bad-option` if the link asks for framing or flow control that the display lacks.
Checksum checksum_of(const model::Link& link);

}  // namespace panelc::t5uic1
