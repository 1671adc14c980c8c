#include "formats/image/kernels.h"

namespace panelc::image {
namespace {

void pack_565_portable(std::span<const Color> from, ChannelOrder order, std::uint8_t* to) {
  for (Color pixel : from) {
    if (order == ChannelOrder::kBgr) std::swap(pixel.r, pixel.b);
    const std::uint16_t packed = to_rgb565(pixel).value;
    *to++ = packed & 0xFF;
    *to++ = packed >> 8;
  }
}

bool is_opaque_portable(std::span<const Color> pixels) {
  return std::ranges::all_of(pixels, [](Color pixel) { return pixel.a == 255; });
}

void blend_portable(std::span<Color> bottom, const Color* top) {
  for (Color& pixel : bottom) pixel = over(pixel, *top++);
}

void blend_color_portable(std::span<Color> bottom, Color top, const std::uint8_t* coverage) {
  for (Color& pixel : bottom) pixel = over(pixel, top, *coverage++);
}

std::uint64_t squared_error_portable(std::span<const Color> a, const Color* b) {
  std::uint64_t sum = 0;
  for (const Color p : a) {
    const Color q = *b++;
    sum += (p.r - q.r) * (p.r - q.r) + (p.g - q.g) * (p.g - q.g) + (p.b - q.b) * (p.b - q.b);
  }
  return sum;
}

/// Whichever neighbour is nearest to left + above - corner, in a form with no absolute values.
int paeth(int left, int above, int corner) {
  const int low = std::min(left, above);
  const int high = std::max(left, above);
  const int down = corner - low;
  const int up = high - corner;
  const int low_or_corner = 2 * up <= down ? low : corner;
  return 2 * down <= up ? high : low_or_corner;
}

template <class Predict>
void unfilter_png_row(const PngRows& rows, Predict predict) {
  const int channels = rows.channels;
  const int green = png_channel_of(1, channels);
  const int blue = png_channel_of(2, channels);
  const std::uint8_t* stored = rows.stored + 1;
  const Color* next_above = rows.above;
  Color left = kClear;
  Color corner = kClear;
  for (Color& pixel : std::span(rows.to, rows.width)) {
    const Color above = *next_above++;
    left.r = stored[0] + predict(left.r, above.r, corner.r);
    left.g = stored[green] + predict(left.g, above.g, corner.g);
    left.b = stored[blue] + predict(left.b, above.b, corner.b);
    left.a = channels % 2 != 0 ? 255 : stored[channels - 1] + predict(left.a, above.a, corner.a);
    pixel = left;
    corner = above;
    stored += channels;
  }
}

void unfilter_png_portable(PngRows rows) {
  for (; rows.count > 0; rows.advance(1)) {
    switch (rows.stored[0]) {
      case kPngNone: unfilter_png_row(rows, [](int, int, int) { return 0; }); break;
      case kPngSub: unfilter_png_row(rows, [](int left, int, int) { return left; }); break;
      case kPngUp: unfilter_png_row(rows, [](int, int above, int) { return above; }); break;
      case kPngAverage: unfilter_png_row(rows, [](int left, int above, int) { return (left + above) / 2; }); break;
      default: unfilter_png_row(rows, [](int left, int above, int corner) { return paeth(left, above, corner); });
    }
  }
}

}  // namespace

Color over(Color bottom, Color top, std::uint8_t coverage) {
  const unsigned alpha = (top.a * coverage + 127U) / 255;
  if (alpha == 0) return bottom;
  if (alpha == 255) return top;
  const unsigned top_weight = alpha * 255;
  const unsigned bottom_weight = bottom.a * (255 - alpha);
  const unsigned total = top_weight + bottom_weight;
  const auto mix = [&](unsigned under, unsigned above) {
    if (bottom.a == 255) return static_cast<std::uint8_t>((above * alpha + under * (255 - alpha) + 127) / 255);
    return static_cast<std::uint8_t>((above * top_weight + under * bottom_weight + total / 2) / total);
  };
  return {mix(bottom.r, top.r), mix(bottom.g, top.g), mix(bottom.b, top.b),
          static_cast<std::uint8_t>((total + 127) / 255)};
}

const Kernels& portable_kernels() {
  static constexpr Kernels kPortable{pack_565_portable,    is_opaque_portable,     blend_portable,
                                     blend_color_portable, squared_error_portable, unfilter_png_portable};
  return kPortable;
}

}  // namespace panelc::image
