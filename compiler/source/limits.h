#pragma once

#include <cstddef>

// Limits on a description with all its includes. A UI of 1,000 pages with 20 widgets each uses about a quarter of the
// first three. docs/language.md lists them.

namespace panelc::source {

inline constexpr std::size_t kMaxDescriptionBytes = std::size_t{16} << 20;
/// Counted before parsing, by the punctuation between values, because the YAML library needs seconds to read so many.
inline constexpr std::size_t kMaxWrittenValues = 2'000'000;
/// After aliases are expanded.
inline constexpr std::size_t kMaxExpandedValues = 4'000'000;
inline constexpr int kMaxNesting = 64;
inline constexpr std::size_t kMaxIncludeDepth = 32;

}  // namespace panelc::source
