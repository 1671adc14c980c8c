#pragma once

#include <functional>

#include "formats/error.h"
#include "formats/image/image.h"

namespace panelc::test {

inline constexpr Color kRed{255, 0, 0};
inline constexpr Color kGreen{0, 255, 0};
inline constexpr Color kBlue{0, 0, 255};

/// The same numbers on every system.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : state_(seed) {}
  /// From 0 to `sides` - 1.
  int roll(int sides);
  std::uint8_t byte() { return static_cast<std::uint8_t>(roll(256)); }

 private:
  std::uint64_t state_;
};

Image picture_of(int width, std::initializer_list<Color> pixels);
/// Random colours; with `translucent`, in stretches that are clear, opaque and in between.
Image noise(Size size, std::uint32_t seed, bool translucent = false);
/// Like a page: a flat colour, a gradient, hard edges and a patch of grain.
Image interface_art(Size size, std::uint32_t seed);
/// In any channel of any pixel; 256 if the sizes differ.
int largest_difference(const Image& a, const Image& b);

}  // namespace panelc::test
