#pragma once

#include <array>

#include "formats/bytes.h"
#include "formats/image/image.h"

namespace panelc::image {

/// What the numbers in a Color stand for.
enum class Samples {
  kRgb,
  kGrey,          ///< The same in red, green and blue.
  kInks,          ///< Cyan, magenta, yellow, and black in place of alpha.
  kInvertedInks,  ///< The same with 255 for no ink, as Adobe's programs store them.
};

/// A colour space as PNG's gAMA and cHRM chunks give it.
struct Calibration {
  double gamma = 0;  ///< Of the encoding, such as 1 / 2.2.
  /// x and y of white, red, green and blue. These are sRGB's.
  std::array<double, 8> chromaticities{0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06};
};

/// Converts a file's colours to sRGB. It is false, and does nothing, if they are sRGB already to within rounding.
/// As in browsers, so is one made from a profile that is damaged or is for other samples.
class ToSrgb {
 public:
  ToSrgb() = default;
  ToSrgb(ByteView icc_profile, Samples samples);
  explicit ToSrgb(const Calibration& calibration);

  explicit operator bool() const { return transform_ != nullptr; }
  void convert(Image& picture) const;

 private:
  class Transform;
  std::shared_ptr<const Transform> transform_;
};

/// Whether a JPEG has a profile that changes its colours. A display ignores it, and so would show other colours.
bool needs_color_conversion(ByteView jpeg);

}  // namespace panelc::image
