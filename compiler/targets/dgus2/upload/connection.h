#pragma once

#include "compiler/link/channel.h"
#include "compiler/model/display.h"
#include "formats/dgus2/frame.h"

namespace panelc::dgus2 {

/// Reads and writes a display's variables over a line that may lose, damage or delay bytes. Retries are bounded; past
/// them a call throws Error with the check `link-failed`.
class Connection {
 public:
  /// Finds out whether the display wants a CRC, trying `expect_crc` first, and whether it acknowledges writes.
  /// Throws link::no_answer().
  Connection(link::Channel& channel, bool expect_crc);

  bool crc() const { return crc_; }
  bool acknowledges() const { return acknowledges_; }
  /// Whether anything has gone wrong since the handshake.
  bool troubled() const { return troubled_; }
  void note_trouble() { troubled_ = true; }
  link::Channel& channel() { return channel_; }

  /// One attempt. Without a CRC the words may have been damaged on the way.
  std::optional<Bytes> try_read(Address vp, std::size_t words);
  /// Without a CRC, reads until two replies agree.
  Bytes read(Address vp, std::size_t words);
  /// Whether the display holds these words, at most kMostReadWords. Without a CRC, a difference is read again.
  bool holds(Address vp, ByteView words);

  /// Sends at most kWriteFrameBytes, once. False if the acknowledgement is missing; the write may still have happened.
  bool try_write(Address vp, ByteView bytes);
  /// Repeats until it is acknowledged. Only reading back proves a write.
  void write(Address vp, ByteView bytes);
  /// Writes words and reads them back until they agree. False if they never do.
  bool write_checked(Address vp, ByteView words);

  /// Waits for the display to clear the first byte of a command, and returns the command's words then. Nothing if it is
  /// still set after `patience`.
  std::optional<Bytes> await_done(Address vp, std::size_t words, system::Duration patience);

  /// Ends any frame that the display has open.
  void send_filler();
  /// Returns when no reply to an earlier request is still on its way.
  void recover();

 private:
  template <class Accept>
  bool await_frame(system::Duration deadline, const Accept& accept);
  Bytes read_somehow(Address vp, std::size_t words);

  link::Channel& channel_;
  bool crc_;
  bool acknowledges_ = false;
  bool troubled_ = false;
  std::size_t unanswered_bytes_ = 0;
  std::uint8_t recoveries_ = 0;
};

/// What a display tells of itself.
struct Identity {
  Size glass;  ///< Zero if it does not tell.
  std::string text;
};
Identity ask_identity(Connection& connection);

/// The error for a line that is too bad to go on with.
Error link_failed(std::string_view what);

/// Throws Error with the check `bad-option` if the link asks for framing that the display lacks.
bool uses_crc(const model::Link& link);

}  // namespace panelc::dgus2
