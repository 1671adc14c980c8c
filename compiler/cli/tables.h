#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace panelc::cli {

/// Rows with their columns lined up, each after `indent` spaces.
std::string format_table(const std::vector<std::vector<std::string>>& rows, int indent);
/// Such as `512 B`, `3.4 KiB` or `16.0 MiB`.
std::string format_bytes(std::uint64_t bytes);

}  // namespace panelc::cli
