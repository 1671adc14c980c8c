#include "compiler/link/channel.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace panelc::link {
namespace {

/// An adapter may still hold this much after the system reports that it was sent.
constexpr std::size_t kAdapterBufferBytes = 4096;
constexpr int kMostQuietPeriods = 10;
constexpr int kEchoProbes = 3;
/// Anything shorter could be a display's own words.
constexpr std::size_t kShortestEchoProbe = 6;
/// The echo of this much fits the system's input buffer.
constexpr std::size_t kEchoPieceBytes = 1024;
constexpr system::Duration kStopPoll = system::milliseconds(100);

}  // namespace

void Channel::heed_stop() {
  if (holds_ == 0 && stop_requested_ && stop_requested_()) throw Error("interrupted", "stopped by a signal");
}

/// An echo that is damaged or late stays in the input, as the noise that it is.
void Channel::take_echo(ByteView sent) {
  const std::size_t start = early_.size();
  const system::Duration limit = now() + wire_time(sent.size()) + kLatency;
  while (now() < limit) {
    append(early_, port_.read(limit - now()));
    const std::string_view heard = as_text(early_).substr(start);
    if (const std::size_t at = heard.find(as_text(sent)); at != std::string_view::npos) {
      const auto first = early_.begin() + static_cast<std::ptrdiff_t>(start + at);
      early_.erase(first, first + std::ssize(sent));
      echoes_ = true;
      return;
    }
    if (!echoes_ && !as_text(sent).starts_with(heard)) return;
  }
}

void Channel::send(ByteView bytes) {
  heed_stop();
  const bool listen = echoes_ || (echo_probes_ < kEchoProbes && bytes.size() >= kShortestEchoProbe);
  if (listen && !echoes_) ++echo_probes_;
  if (!listen) port_.write(bytes);
  for (std::size_t at = 0; listen && at < bytes.size(); at += kEchoPieceBytes) {
    const ByteView piece = bytes.subspan(at, std::min(kEchoPieceBytes, bytes.size() - at));
    port_.write(piece);
    if (echoes_ || at == 0) take_echo(piece);
  }
  sent_ += bytes.size();
  sent_since_reply_ += bytes.size();
}

system::Duration Channel::deadline(std::size_t reply_size, system::Duration work) const {
  return now() + wire_time(std::min(sent_since_reply_, kAdapterBufferBytes) + 2 * reply_size) + work + kLatency;
}

bool Channel::wait(system::Duration deadline) {
  heed_stop();
  Bytes more = std::exchange(early_, {});
  while (more.empty()) {
    const system::Duration left = deadline - now();
    if (left < system::Duration::zero()) return false;
    more = port_.read(std::min(left, kStopPoll));
    if (!more.empty()) break;
    if (left <= kStopPoll) return false;
    heed_stop();
  }
  append(pending_, more);
  received_ += more.size();
  sent_since_reply_ = 0;
  return true;
}

void Channel::consume(std::size_t count) {
  pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(std::min(count, pending_.size())));
}

void Channel::settle(system::Duration quiet) {
  const system::Duration limit = deadline(kAdapterBufferBytes, quiet * kMostQuietPeriods);
  while (now() < limit && wait(now() + quiet + wire_time(2))) pending_.clear();
  pending_.clear();
}

Error no_answer(const Channel& channel, std::string_view settings) {
  if (channel.bytes_received() == 0) {
    return {"no-answer",
            fmt::format("the display does not answer at {} baud{}", channel.baud(),
                        channel.echoes() ? "; only our own bytes come back" : ""),
            fmt::format("check the power and the wiring (TX to RX, RX to TX, ground; RS-232 or TTL levels), then the "
                        "{} of the project that the display runs now",
                        settings)};
  }
  return {"no-answer",
          fmt::format("{} bytes came back at {} baud, but no valid reply", channel.bytes_received(), channel.baud()),
          fmt::format("check the {} of the project that the display runs now, then the ground wire and the signal "
                      "levels (RS-232 or TTL)",
                      settings)};
}

}  // namespace panelc::link
