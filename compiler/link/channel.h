#pragma once

#include "compiler/system/port.h"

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
  Channel(system::Port& port, system::Clock& clock, int baud) : port_(port), clock_(clock), baud_(baud) {}

  void send(ByteView bytes);

  /// The moment by which a reply of `reply_size` bytes is overdue, if the display needs `work` before it answers.
  system::Duration deadline(std::size_t reply_size, system::Duration work = {}) const;
  /// Adds at least one byte to pending(). Returns false if `deadline` passes first, however much keeps arriving.
  bool wait(system::Duration deadline);
  /// Received, and not yet consumed. The view lasts until the next call that is not const.
  ByteView pending() const { return pending_; }
  void consume(std::size_t count);
  /// Throws away input until the line has been quiet for `quiet`, so that a late reply cannot be taken for the next
  /// one. Gives up on a display that never stops talking.
  void settle(system::Duration quiet = kLatency);

  system::Duration now() const { return clock_.now(); }
  void sleep(system::Duration time) { clock_.sleep(time); }
  int baud() const { return baud_; }
  system::Duration wire_time(std::size_t count) const { return system::wire_time(count, baud_); }
  std::uint64_t bytes_sent() const { return sent_; }
  std::uint64_t bytes_received() const { return received_; }

  /// Allowed for a USB adapter, the scheduler and a display's ordinary work.
  static constexpr system::Duration kLatency = system::milliseconds(300);

 private:
  system::Port& port_;
  system::Clock& clock_;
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
