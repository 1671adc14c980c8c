#pragma once

#include "formats/image/pixels.h"

namespace panelc::image {

/// What a PNG row's first byte says that each later byte is the difference from.
enum PngFilter : std::uint8_t { kPngNone, kPngSub, kPngUp, kPngAverage, kPngPaeth };

/// Which of a stored pixel's channels gives red (0), green, blue or alpha (3). One or two channels mean grey.
constexpr int png_channel_of(int rgba, int channels) {
  return rgba == 3 ? channels - 1 : channels < 3 ? 0 : rgba;
}

/// Inflated rows of 8-bit channels, and where their pixels go.
struct PngRows {
  /// Bytes that must be readable before and after the stored rows.
  static constexpr std::size_t kPadding = 96;

  const std::uint8_t* stored = nullptr;  ///< Each row is a valid PngFilter and then its bytes.
  int channels = 0;
  int width = 0;
  int count = 0;
  const Color* above = nullptr;  ///< The row before; zeros for the first.
  Color* to = nullptr;

  std::size_t stride() const { return 1 + static_cast<std::size_t>(width) * channels; }
  void advance(int rows) {
    stored += rows * stride();
    count -= rows;
    to += static_cast<std::size_t>(rows) * width;
    above = to - width;
  }
};

/// The inner loops. Every set gives the same bytes.
struct Kernels {
  void (*pack_565)(std::span<const Color> from, ChannelOrder order, std::uint8_t* to);
  bool (*is_opaque)(std::span<const Color> pixels);
  /// over() for each pixel of `bottom`.
  void (*blend)(std::span<Color> bottom, const Color* top);
  /// over() with one colour and a coverage for each pixel of `bottom`.
  void (*blend_color)(std::span<Color> bottom, Color top, const std::uint8_t* coverage);
  /// Over red, green and blue, for at most kMaxSide pixels.
  std::uint64_t (*squared_error)(std::span<const Color> a, const Color* b);
  void (*unfilter_png)(PngRows rows);
};

const Kernels& portable_kernels();
/// The fastest set that this processor runs.
const Kernels& kernels();

}  // namespace panelc::image
