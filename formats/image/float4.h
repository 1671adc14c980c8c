#pragma once

#include <bit>

#include "formats/image/image.h"

// Four lanes in the compiler's own vector notation: SSE2 or NEON where there is one, and the same results anywhere.

namespace panelc::image {

using Float4 = float __attribute__((vector_size(16)));
using Int4 = std::int32_t __attribute__((vector_size(16)));

[[gnu::always_inline]] inline Float4 to_float4(Int4 lanes) {
  return __builtin_convertvector(lanes, Float4);
}

/// Toward zero.
[[gnu::always_inline]] inline Int4 to_int4(Float4 lanes) {
  return __builtin_convertvector(lanes, Int4);
}

/// Four pixels, with a vector for each channel.
struct Pixels4 {
  Int4 r, g, b, a;
};

[[gnu::always_inline]] inline Pixels4 load_pixels4(const Color* pixels) {
  Int4 packed;
  std::memcpy(&packed, pixels, sizeof packed);
  if constexpr (std::endian::native == std::endian::big) {
    return {packed >> 24 & 255, packed >> 16 & 255, packed >> 8 & 255, packed & 255};
  }
  return {packed & 255, packed >> 8 & 255, packed >> 16 & 255, packed >> 24 & 255};
}

/// The nearest of 0 to 255; halves go up.
[[gnu::always_inline]] inline Int4 nearest_level(Float4 lanes) {
  constexpr Float4 kLow{0, 0, 0, 0};
  constexpr Float4 kHigh{255, 255, 255, 255};
  lanes += 0.5F;
  lanes = lanes > kLow ? lanes : kLow;
  return to_int4(lanes < kHigh ? lanes : kHigh);
}

}  // namespace panelc::image
