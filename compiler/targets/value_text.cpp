#include "compiler/targets/value_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "formats/text.h"

namespace panelc::targets {
namespace {

std::int64_t fixed_point_from(const VariableElement& element, std::string_view text) {
  const int decimals = element.variable->decimals;
  const std::size_t point = std::min(text.find('.'), text.size());
  std::string fraction(text.substr(std::min(point + 1, text.size())));
  fraction.erase(fraction.find_last_not_of('0') + 1);
  const bool fits = std::ssize(fraction) <= decimals;
  fraction.resize(decimals, '0');

  const std::string digits = std::string(text.substr(0, point)) + fraction;
  const std::int64_t most = model::width_of(element.variable->type) == 2 ? INT16_MAX : INT32_MAX;
  std::int64_t value = 0;
  const auto [end, code] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  const bool is_number =
      code == std::errc() && end == digits.data() + digits.size() && text.find_first_of("0123456789") <= point + 1;
  if (fits && is_number && value >= -most - 1 && value <= most) return value;
  throw Error("bad-option", fmt::format("'{}' takes a number from {} to {} in steps of {}, not '{}'", element.name(),
                                        decimal_text(-most - 1, decimals), decimal_text(most, decimals),
                                        decimal_text(1, decimals), text));
}

}  // namespace

VariableValue value_from_text(const VariableElement& element, std::string_view text) {
  if (element.variable->real) return fixed_point_from(element, text);
  const std::vector<std::string>& names = element.variable->values;
  if (const auto found = std::ranges::find(names, text); found != names.end()) return found - names.begin();
  if (names.empty() || text.find_first_of("-0123456789") == 0) return parse_value(element, text);
  throw Error("bad-option", fmt::format("'{}' has no value '{}'", element.name(), text),
              fmt::format("it has {}", fmt::join(names, ", ")));
}

std::string value_text(const VariableElement& element, const VariableValue& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  const std::int64_t number = std::get<std::int64_t>(value);
  const std::vector<std::string>& names = element.variable->values;
  if (number >= 0 && number < std::ssize(names)) return names[number];
  return decimal_text(number, element.variable->real ? element.variable->decimals : 0);
}

}  // namespace panelc::targets
