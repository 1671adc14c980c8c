#pragma once

#include "formats/image/pixels.h"

namespace panelc::image {

/// The inner loops, over one run of pixels. Every set gives the same bytes.
struct Kernels {
  void (*pack_565)(std::span<const Color> from, ChannelOrder order, std::uint8_t* to);
  bool (*is_opaque)(std::span<const Color> pixels);
  /// over() for each pixel of `bottom`.
  void (*blend)(std::span<Color> bottom, const Color* top);
  /// over() with one colour and a coverage for each pixel of `bottom`.
  void (*blend_color)(std::span<Color> bottom, Color top, const std::uint8_t* coverage);
  /// Over red, green and blue, for at most kMaxSide pixels.
  std::uint64_t (*squared_error)(std::span<const Color> a, const Color* b);
};

const Kernels& portable_kernels();
/// The fastest set that this processor runs.
const Kernels& kernels();

}  // namespace panelc::image
