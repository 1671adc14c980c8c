#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "formats/image/geometry.h"
#include "formats/strong.h"

namespace panelc {

/// sRGB with straight (not premultiplied) alpha.
struct Color {
  std::uint8_t r = 0;
  std::uint8_t g = 0;
  std::uint8_t b = 0;
  std::uint8_t a = 255;
  friend bool operator==(Color, Color) = default;
};

inline constexpr Color kBlack{0, 0, 0};
inline constexpr Color kWhite{255, 255, 255};
inline constexpr Color kClear{0, 0, 0, 0};

/// Red in the top five bits.
using Rgb565 = Strong<struct Rgb565Tag, std::uint16_t>;

/// Truncates, as the vendors' editors do.
constexpr Rgb565 to_rgb565(Color c) {
  return Rgb565(static_cast<std::uint16_t>((c.r >> 3) << 11 | (c.g >> 2) << 5 | c.b >> 3));
}

/// Repeats the top bits below, so that white stays white and to_rgb565 undoes it.
constexpr Color to_color(Rgb565 packed) {
  const int r = packed.value >> 11;
  const int g = packed.value >> 5 & 63;
  const int b = packed.value & 31;
  return {static_cast<std::uint8_t>(r << 3 | r >> 2), static_cast<std::uint8_t>(g << 2 | g >> 4),
          static_cast<std::uint8_t>(b << 3 | b >> 2)};
}

/// Rows from the top, without padding.
template <class Pixel>
class Raster {
 public:
  Raster() = default;
  explicit Raster(Size size, Pixel fill = {}) : Raster(uninitialized(size)) {
    if (count() == 0) return;
    std::fill_n(pixels_.get(), size.width, fill);
    for (int y = 1; y < size.height; ++y) std::memcpy(&at(0, y), pixels_.get(), size.width * sizeof(Pixel));
  }
  Raster(const Raster& other) : Raster(uninitialized(other.size_)) {
    if (count() != 0) std::memcpy(pixels_.get(), other.pixels_.get(), count() * sizeof(Pixel));
  }
  Raster(Raster&& other) noexcept : size_(std::exchange(other.size_, {})), pixels_(std::move(other.pixels_)) {}
  Raster& operator=(Raster other) noexcept {
    std::swap(size_, other.size_);
    std::swap(pixels_, other.pixels_);
    return *this;
  }

  /// For a caller that goes on to write every pixel.
  static Raster uninitialized(Size size) {
    Raster raster;
    raster.size_ = {std::max(size.width, 0), std::max(size.height, 0)};
    raster.pixels_.reset(static_cast<Pixel*>(::operator new(raster.count() * sizeof(Pixel))));
    return raster;
  }

  Size size() const { return size_; }
  int width() const { return size_.width; }
  int height() const { return size_.height; }
  Rect bounds() const { return Rect::of(size_); }
  std::span<Pixel> pixels() { return {pixels_.get(), count()}; }
  std::span<const Pixel> pixels() const { return {pixels_.get(), count()}; }
  std::span<Pixel> row(int y) { return pixels().subspan(index(0, y), size_.width); }
  std::span<const Pixel> row(int y) const { return pixels().subspan(index(0, y), size_.width); }
  Pixel& at(int x, int y) { return pixels()[index(x, y)]; }
  const Pixel& at(int x, int y) const { return pixels()[index(x, y)]; }
  friend bool operator==(const Raster& a, const Raster& b) {
    return a.size_ == b.size_ && std::equal(a.pixels_.get(), a.pixels_.get() + a.count(), b.pixels_.get());
  }

 private:
  struct Release {
    void operator()(Pixel* pixels) const { ::operator delete(pixels); }
  };

  std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * size_.width + x; }
  std::size_t count() const { return index(0, size_.height); }

  Size size_;
  std::unique_ptr<Pixel, Release> pixels_;  ///< Not a vector, which would fill what a decoder is about to overwrite.
};

using Image = Raster<Color>;
/// Coverage: 0 is none and 255 is full ink.
using Mask = Raster<std::uint8_t>;

}  // namespace panelc
