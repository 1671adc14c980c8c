#pragma once

#include "compiler/link/port.h"

namespace panelc::link {

/// What an uploader talks through: a port and its clock, with a buffer of received bytes and time-outs that follow
/// the baud rate. A request and its reply go like this:
///
///   channel.send(frame);
///   const Duration deadline = channel.deadline(reply_size);
///   while (!parse(channel.pending())) if (!channel.wait(deadline)) return std::nullopt;
///   channel.consume(size);
class Channel {
 public:
  Channel(Port& port, Clock& clock, int baud) : port_(port), clock_(clock), baud_(baud) {}

  void send(ByteView bytes);

  /// The moment by which a reply of `reply_size` bytes is overdue, if the display needs `work` before it answers.
  Duration deadline(std::size_t reply_size, Duration work = {}) const;
  /// Adds at least one byte to pending(). Returns false if `deadline` passes first, however much keeps arriving.
  bool wait(Duration deadline);
  /// Received, and not yet consumed. The view lasts until the next call that is not const.
  ByteView pending() const { return pending_; }
  void consume(std::size_t count);
  /// Throws away input until the line has been quiet for `quiet`, so that a late reply cannot be taken for the next
  /// one. Gives up on a display that never stops talking.
  void settle(Duration quiet = kLatency);

  Duration now() const { return clock_.now(); }
  void sleep(Duration time) { clock_.sleep(time); }
  int baud() const { return baud_; }
  Duration wire_time(std::size_t count) const { return link::wire_time(count, baud_); }
  std::uint64_t bytes_sent() const { return sent_; }
  std::uint64_t bytes_received() const { return received_; }

  /// Allowed for a USB adapter, the scheduler and a display's ordinary work.
  static constexpr Duration kLatency = milliseconds(300);

 private:
  Port& port_;
  Clock& clock_;
  int baud_;
  Bytes pending_;
  std::uint64_t sent_ = 0;
  std::uint64_t received_ = 0;
  std::size_t sent_since_reply_ = 0;
};

/// The error for a display that failed the handshake. It tells silence from noise, and names the likely causes.
/// `settings` lists what the family lets a project choose, such as "baud rate and framing".
Error no_answer(const Channel& channel, std::string_view settings);

}  // namespace panelc::link
