#pragma once

#include <cstddef>

// Limits on a description with all its includes. A UI of 1,000 pages with 20 widgets each is well within them.
// docs/language.md lists them.

namespace panelc::source {

inline constexpr std::size_t kMaxDescriptionBytes = std::size_t{16} << 20;
/// Counted before parsing, by the punctuation between values, because the YAML library needs seconds to read so many.
inline constexpr std::size_t kMaxWrittenValues = 2'000'000;
/// Counted in the same way, within one outermost `[ ]` or `{ }`.
inline constexpr std::size_t kMaxBracketedValues = 400'000;
/// After aliases are expanded.
inline constexpr std::size_t kMaxExpandedValues = 4'000'000;
/// What constants, styles, components, `repeat` and layout add.
inline constexpr std::size_t kMaxMadeValues = 1'000'000;
/// A long text counts as one more value for each this many bytes, so that it cannot be multiplied either.
inline constexpr std::size_t kBytesPerValue = 32;
inline constexpr int kMaxNesting = 64;
inline constexpr std::size_t kMaxIncludeDepth = 32;

}  // namespace panelc::source
