#include "compiler/simulate/faults.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace panelc::simulate {
namespace {

constexpr std::uint64_t kLongestDelayMs = 3'600'000;

template <class T>
T fault_value(std::string_view item, std::string_view text, T most, std::string_view wanted) {
  T value{};
  const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (code == std::errc() && end == text.data() + text.size() && value >= T{} && value <= most) return value;
  throw Error("bad-option", fmt::format("the fault '{}' needs {}", item, wanted));
}

void set_fault(Faults& faults, std::string_view item) {
  const std::size_t equals = item.find('=');
  const std::string_view name = item.substr(0, equals);
  const std::string_view text = equals == std::string_view::npos ? "" : item.substr(equals + 1);
  const auto chance = [&] { return fault_value(item, text, 1.0, "a chance from 0 to 1"); };
  if (name == "lose") {
    faults.lose = chance();
  } else if (name == "corrupt") {
    faults.corrupt = chance();
  } else if (name == "late") {
    faults.late = chance();
  } else if (name == "refuse") {
    faults.refuse = chance();
  } else if (name == "delay") {
    faults.delay = system::milliseconds(fault_value(item, text, kLongestDelayMs, "milliseconds, up to an hour"));
  } else if (name == "disconnect") {
    faults.disconnect = fault_value(item, text, UINT64_MAX, "a number of bytes");
  } else if (name == "echo") {
    faults.echo = equals == std::string_view::npos || fault_value(item, text, 1, "no value, or 0 or 1") == 1;
  } else if (name == "seed") {
    faults.seed = fault_value(item, text, UINT64_MAX, "a whole number");
  } else {
    throw Error("bad-option", fmt::format("there is no fault named '{}'", name),
                "choose from lose, corrupt, late, delay, refuse, disconnect, echo and seed");
  }
}

}  // namespace

Faults parse_faults(std::string_view list) {
  Faults faults;
  while (!list.empty()) {
    const std::string_view item = list.substr(0, list.find(','));
    set_fault(faults, item);
    list.remove_prefix(std::min(item.size() + 1, list.size()));
  }
  return faults;
}

std::uint64_t Random::next() {
  std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
  mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
  mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
  return mixed ^ mixed >> 31;
}

bool Random::chance(double probability) {
  return probability > 0 && static_cast<double>(next() >> 11) * 0x1p-53 < probability;
}

}  // namespace panelc::simulate
