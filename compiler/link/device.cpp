#include "compiler/link/device.h"

namespace panelc::link {

void Device::advance_to(Duration time) {
  if (time <= now_) return;
  const Duration elapsed = time - now_;
  now_ = time;
  tick(elapsed);
}

Bytes Device::take_output() {
  Bytes bytes;
  for (; !output_.empty() && output_.front().due <= now_; output_.pop_front()) append(bytes, output_.front().bytes);
  return bytes;
}

std::optional<Duration> Device::next_output() const {
  return output_.empty() ? std::nullopt : std::optional(output_.front().due);
}

void Device::send(ByteView bytes, Duration delay) {
  output_.push_back({now_ + delay, to_bytes(bytes)});
}

void Device::note(std::string_view text) const {
  if (log_) log_(text);
}

}  // namespace panelc::link
