#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace panelc::expand {

/// Whole numbers, names, `+ - * / %` and brackets. Division rounds down. Throws Error for anything else, for a
/// division by zero, and for a result past 64 bits.
std::int64_t calculate(std::string_view sum, const std::function<std::int64_t(std::string_view name)>& value_of);

/// The length of the name that `text` starts with; 0 if it starts with none.
std::size_t name_length(std::string_view text);

}  // namespace panelc::expand
