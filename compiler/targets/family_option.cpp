#include "compiler/targets/family_option.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "formats/error.h"
#include "formats/text.h"

namespace panelc::targets {

void GivenOptions::set(const FamilyOption& option, std::string value) {
  std::erase_if(values_, [&](const auto& given) { return given.first == option.name; });
  values_.emplace_back(option.name, std::move(value));
}

std::optional<std::string> GivenOptions::text(const FamilyOption& option) const {
  for (const auto& [name, value] : values_) {
    if (name == option.name) return value;
  }
  return std::nullopt;
}

std::optional<std::int64_t> GivenOptions::number(const FamilyOption& option, std::int64_t least,
                                                 std::int64_t most) const {
  const std::optional<std::string> given = text(option);
  if (!given) return std::nullopt;
  const bool hex = given->starts_with("0x") || given->starts_with("0X");
  const char* last = given->data() + given->size();
  std::int64_t value = 0;
  const auto [end, code] = std::from_chars(given->data() + (hex ? 2 : 0), last, value, hex ? 16 : 10);
  if (code == std::errc() && end == last && value >= least && value <= most) return value;
  throw Error("bad-option", fmt::format("{} needs a number from {} to {}, not '{}'", option.name, least, most, *given));
}

std::optional<std::size_t> GivenOptions::choice(const FamilyOption& option,
                                                std::initializer_list<std::string_view> words) const {
  const std::optional<std::string> given = text(option);
  if (!given) return std::nullopt;
  const auto* found = std::ranges::find(words, lower_case(*given), lower_case);
  if (found != words.end()) return found - words.begin();
  throw Error("bad-option", fmt::format("{} cannot be '{}'", option.name, *given),
              fmt::format("use one of: {}", fmt::join(words, ", ")));
}

}  // namespace panelc::targets
