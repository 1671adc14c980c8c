#pragma once

#include <functional>

#include "compiler/system/port.h"

namespace panelc::link {

/// What an uploader talks through: a port and its clock, with a buffer of received bytes and time-outs that follow
/// the baud rate. A request and its reply go like this:
///
///   channel.send(frame);
///   const Duration deadline = channel.deadline(reply_size);
///   while (!parse(channel.pending())) if (!channel.wait(deadline)) return std::nullopt;
///   channel.consume(size);
///
/// A two-wire RS-485 adapter returns all that is sent. The channel finds that out from the first requests, none of
/// which may be part of its own reply, and then takes the echo out.
class Channel {
 public:
  Channel(system::Port& port, system::Clock& clock, int baud) : port_(port), clock_(clock), baud_(baud) {}

  /// While it lives, a request to stop waits: for steps that must not be left half done.
  class Uninterrupted {
   public:
    explicit Uninterrupted(Channel& channel) : channel_(channel) { ++channel_.holds_; }
    ~Uninterrupted() { --channel_.holds_; }
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;

   private:
    Channel& channel_;
  };

  /// Each time that `requested` returns true, send() or wait() throws Error with the check `interrupted`. No frame is
  /// cut short, and the channel can still be used to tidy up.
  void stop_when(std::function<bool()> requested) { stop_requested_ = std::move(requested); }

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
  bool echoes() const { return echoes_; }

  /// Allowed for a USB adapter, the scheduler and a display's ordinary work.
  static constexpr system::Duration kLatency = system::milliseconds(300);

 private:
  void heed_stop();
  void take_echo(ByteView sent);

  system::Port& port_;
  system::Clock& clock_;
  int baud_;
  std::function<bool()> stop_requested_;
  int holds_ = 0;
  bool echoes_ = false;
  int echo_probes_ = 0;
  Bytes early_;  ///< Came while an echo was awaited, and is for the next wait().
  Bytes pending_;
  std::uint64_t sent_ = 0;
  std::uint64_t received_ = 0;
  std::size_t sent_since_reply_ = 0;
};

/// The error for a display that failed the handshake. It tells silence from noise, and names the likely causes.
/// `settings` lists what the family lets a project choose, such as "baud rate and framing".
Error no_answer(const Channel& channel, std::string_view settings);

}  // namespace panelc::link
