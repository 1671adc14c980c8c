#pragma once

#include <cstdint>
#include <span>
#include <string_view>

/// Up to three bytes as one number. A leading 1 keeps their count.
inline std::uint32_t packed(std::string_view bytes) {
  std::uint32_t number = 1;
  for (const unsigned char byte : bytes) number = number << 8 | byte;
  return number;
}

/// A character and its packed bytes, or the other way round.
struct Pair {
  std::uint32_t from;
  std::uint32_t to;
};

/// Both lists are sorted.
struct Encoding {
  std::string_view name;
  std::span<const Pair> encoder;
  std::span<const Pair> decoder;
};
