#include <fmt/core.h>

#include "formats/image/kernels.h"

namespace panelc::image {
namespace {

/// Floyd-Steinberg for one channel. Call carried() and then keep() for each pixel, in reading order.
class Diffuser {
 public:
  explicit Diffuser(int width) : errors_(width + 2) {}

  void start_row() { left_ = above_left_ = 0; }
  /// What the neighbours pass to the pixel in column `x`, rounded down.
  int carried(int x) const { return (7 * left_ + above_left_ + 5 * errors_[x] + 3 * errors_[x + 1]) >> 4; }
  void keep(int x, int error) {
    above_left_ = errors_[x];
    errors_[x] = left_ = error;
  }

 private:
  std::vector<int> errors_;  ///< Of this row up to the current column, and of the row above from there on.
  int left_ = 0;
  int above_left_ = 0;
};

/// TOPWAY's editor rounds the level down, and measures the error before clamping.
template <int kTopLevel>
int diffused_level(Diffuser& diffuser, int x, int source) {
  const unsigned value = source + diffuser.carried(x);
  const unsigned level = std::min(value, 255U) * kTopLevel / 255;
  diffuser.keep(x, static_cast<int>(value - level * 255 / kTopLevel));
  return static_cast<int>(level);
}

void pack_565_diffused(const Image& picture, ChannelOrder order, std::uint8_t* to) {
  Diffuser red(picture.width());
  Diffuser green(picture.width());
  Diffuser blue(picture.width());
  for (int y = 0; y < picture.height(); ++y) {
    red.start_row();
    green.start_row();
    blue.start_row();
    const std::span<const Color> row = picture.row(y);
    for (int x = 0; x < std::ssize(row); ++x) {
      const int r = diffused_level<31>(red, x, row[x].r);
      const int g = diffused_level<63>(green, x, row[x].g);
      const int b = diffused_level<31>(blue, x, row[x].b);
      const int packed = order == ChannelOrder::kRgb ? r << 11 | g << 5 | b : b << 11 | g << 5 | r;
      *to++ = packed & 0xFF;
      *to++ = packed >> 8;
    }
  }
}

/// ITU-R BT.601 weights, in 16 bits.
int luminance(Color color) {
  return (color.r * 19595 + color.g * 38470 + color.b * 7471 + 32768) >> 16;
}

std::size_t bit_row_size(Size size) {
  return (static_cast<std::size_t>(size.width) + 7) / 8;
}

}  // namespace

Bytes pack_565(const Image& picture, ChannelOrder order, Dither dither) {
  Bytes packed(picture.pixels().size() * 2);
  if (dither == Dither::kDiffusion) {
    pack_565_diffused(picture, order, packed.data());
  } else {
    kernels().pack_565(picture.pixels(), order, packed.data());
  }
  return packed;
}

Image unpack_565(ByteView pixels, Size size, ChannelOrder order) {
  const std::int64_t needed = std::int64_t{2} * size.width * size.height;
  if (size.width < 0 || size.height < 0 || std::ssize(pixels) != needed) {
    throw FormatError(
        fmt::format("{}x{} pixels take {} bytes, but there are {}", size.width, size.height, needed, pixels.size()));
  }
  Image picture = Image::uninitialized(size);
  const std::uint8_t* from = pixels.data();
  for (Color& pixel : picture.pixels()) {
    const Color color = to_color(Rgb565(static_cast<std::uint16_t>(from[0] | from[1] << 8)));
    pixel = order == ChannelOrder::kRgb ? color : Color{color.b, color.g, color.r};
    from += 2;
  }
  return picture;
}

Mask dark_pixels(const Image& picture, int threshold, Dither dither) {
  Mask ink = Mask::uninitialized(picture.size());
  Diffuser diffuser(picture.width());
  for (int y = 0; y < picture.height(); ++y) {
    diffuser.start_row();
    for (int x = 0; x < picture.width(); ++x) {
      const int value = luminance(over(kWhite, picture.at(x, y))) + diffuser.carried(x);
      const bool dark = value < threshold;
      ink.at(x, y) = dark ? 255 : 0;
      if (dither == Dither::kDiffusion) diffuser.keep(x, dark ? value : value - 255);
    }
  }
  return ink;
}

std::size_t packed_size(Size size) {
  return bit_row_size(size) * size.height;
}

Bytes pack_bits(const Mask& ink) {
  const std::size_t stride = bit_row_size(ink.size());
  Bytes bits(stride * ink.height());
  for (int y = 0; y < ink.height(); ++y) {
    const std::span<const std::uint8_t> row = ink.row(y);
    for (std::size_t x = 0; x < row.size(); ++x) bits[y * stride + x / 8] |= (row[x] & 0x80) >> x % 8;
  }
  return bits;
}

Mask unpack_bits(ByteView bits, Size size) {
  if (size.width < 0 || size.height < 0) throw FormatError("a bitmap's size is negative");
  const std::size_t stride = bit_row_size(size);
  const ByteView rows = ByteReader(bits, Endian::kBig).take(stride * size.height);
  Mask ink = Mask::uninitialized(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) ink.at(x, y) = (rows[y * stride + x / 8] & 0x80 >> x % 8) != 0 ? 255 : 0;
  }
  return ink;
}

}  // namespace panelc::image
