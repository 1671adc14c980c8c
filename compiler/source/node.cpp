#include "compiler/source/node.h"

#include <charconv>
#include <cmath>

#include "formats/text.h"

namespace panelc::source {

const Node& Node::absent() {
  static const Node nothing;
  return nothing;
}

const Node& Node::operator[](std::string_view key) const {
  for (const Entry& entry : entries) {
    if (entry.key->text == key) return *entry.value;
  }
  return absent();
}

const Node& Node::at(std::size_t index) const {
  return index < items.size() ? *items[index] : absent();
}

std::vector<const Node*> Node::as_list() const {
  if (is_scalar() || is_map()) return {this};
  return items;
}

std::optional<std::int64_t> Node::integer() const {
  std::string_view digits = text;
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) digits.remove_prefix(1);
  int base = 10;
  if (digits.starts_with("0x") || digits.starts_with("0X")) base = 16;
  if (digits.starts_with("0b")) base = 2;
  if (base != 10) digits.remove_prefix(2);
  std::uint64_t magnitude = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), magnitude, base);
  if (failure != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  if (magnitude > std::uint64_t{INT64_MAX} + (negative ? 1 : 0)) return std::nullopt;
  return static_cast<std::int64_t>(negative ? 0 - magnitude : magnitude);
}

std::optional<double> Node::number() const {
  if (const auto whole = integer()) return static_cast<double>(*whole);
  double value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<bool> Node::boolean() const {
  const std::string word = lower_case(text);
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  return std::nullopt;
}

}  // namespace panelc::source
