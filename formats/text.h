#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace panelc {

// Only ASCII letters change, whatever the locale.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view name);

/// 1234 with two decimals is `12.34`.
std::string decimal_text(std::int64_t value, int decimals);
/// Such as `812 B`, `20.0 KiB` or `1.2 MiB`.
std::string byte_count_text(std::uint64_t bytes);

}  // namespace panelc
