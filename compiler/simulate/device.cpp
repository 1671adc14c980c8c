#include "compiler/simulate/device.h"

namespace panelc::simulate {

std::string KeypadKey::name_of(char character) {
  if (character == '-') return "sign";
  if (character == '.') return "point";
  if (character == ' ') return "key_space";
  return std::string(character >= '0' && character <= '9' ? "digit_" : "key_") + character;
}

bool KeypadKey::is_name(std::string_view name) {
  return name.starts_with("digit_") || name.starts_with("key_") || name.starts_with("item_") || name == "sign" ||
         name == "point" || name == "delete" || name == "caps" || name == "cancel" || name == "ok";
}

void Device::advance_to(system::Duration time) {
  if (time <= now_) return;
  const system::Duration elapsed = time - now_;
  now_ = time;
  tick(elapsed);
}

Bytes Device::take_output() {
  Bytes bytes;
  for (; !output_.empty() && output_.front().due <= now_; output_.pop_front()) append(bytes, output_.front().bytes);
  return bytes;
}

std::optional<system::Duration> Device::next_output() const {
  return output_.empty() ? std::nullopt : std::optional(output_.front().due);
}

void Device::send(ByteView bytes, system::Duration delay) {
  output_.push_back({now_ + delay, to_bytes(bytes)});
}

void Device::note(std::string_view text) const {
  if (log_) log_(text);
}

}  // namespace panelc::simulate
