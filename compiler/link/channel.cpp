#include "compiler/link/channel.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::link {
namespace {

/// An adapter may still hold this much after the system reports that it was sent.
constexpr std::size_t kAdapterBufferBytes = 4096;
constexpr int kMostQuietPeriods = 10;

}  // namespace

void Channel::send(ByteView bytes) {
  port_.write(bytes);
  sent_ += bytes.size();
  sent_since_reply_ += bytes.size();
}

system::Duration Channel::deadline(std::size_t reply_size, system::Duration work) const {
  return now() + wire_time(std::min(sent_since_reply_, kAdapterBufferBytes) + 2 * reply_size) + work + kLatency;
}

bool Channel::wait(system::Duration deadline) {
  const system::Duration left = deadline - now();
  if (left < system::Duration::zero()) return false;
  const Bytes more = port_.read(left);
  if (more.empty()) return false;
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
    return {"no-answer", fmt::format("the display does not answer at {} baud", channel.baud()),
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
