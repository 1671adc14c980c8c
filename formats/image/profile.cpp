#include "formats/image/profile.h"

#include <lcms2.h>

#include <cmath>

namespace panelc::image {
namespace {

using CmsProfile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using CmsTransform = std::unique_ptr<void, decltype(&cmsDeleteTransform)>;

/// The many profiles that call themselves sRGB differ by this many levels.
constexpr int kSrgbTolerance = 2;
/// Red as the only channel of a pixel of four bytes.
constexpr cmsUInt32Number kGreyInRgba = COLORSPACE_SH(PT_GRAY) | CHANNELS_SH(1) | EXTRA_SH(3) | BYTES_SH(1);

CmsTransform transform_to_srgb(const CmsProfile& from, cmsUInt32Number layout, cmsUInt32Number flags) {
  const CmsProfile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
  return {cmsCreateTransform(from.get(), layout, srgb.get(), TYPE_RGBA_8, INTENT_PERCEPTUAL, flags),
          cmsDeleteTransform};
}

bool changes_colors(const CmsProfile& from, cmsUInt32Number layout) {
  constexpr std::array<std::uint8_t, 6> kLevels{0, 12, 64, 128, 192, 255};
  std::vector<Color> trial;
  for (const std::uint8_t r : kLevels) {
    for (const std::uint8_t g : kLevels) {
      for (const std::uint8_t b : kLevels) trial.push_back(layout == kGreyInRgba ? Color{r, r, r} : Color{r, g, b});
    }
  }
  // Optimising would take far longer than converting these few.
  const CmsTransform transform = transform_to_srgb(from, layout, cmsFLAGS_NOOPTIMIZE);
  if (!transform) return false;
  std::vector<Color> result = trial;
  cmsDoTransform(transform.get(), trial.data(), result.data(), trial.size());
  return !std::ranges::equal(trial, result, [](Color a, Color b) {
    return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)}) <= kSrgbTolerance;
  });
}

/// Within this, browsers take a gamma for sRGB's own curve.
bool is_usual_gamma(double gamma) {
  return std::abs(gamma * 2.2 - 1) < 0.05;
}

}  // namespace

class ToSrgb::Transform {
 public:
  Transform(CmsTransform handle, bool inks) : handle_(std::move(handle)), inks_(inks) {}

  /// Null if there is nothing to convert, or no way to.
  static std::shared_ptr<const Transform> make(const CmsProfile& from, cmsUInt32Number layout) {
    const bool inks = T_COLORSPACE(layout) == PT_CMYK;
    if (!from || (!inks && !changes_colors(from, layout))) return nullptr;
    // The table that Little CMS would make for grey is too coarse near black.
    CmsTransform handle = transform_to_srgb(from, layout, layout == kGreyInRgba ? cmsFLAGS_NOOPTIMIZE : 0);
    return handle ? std::make_shared<const Transform>(std::move(handle), inks) : nullptr;
  }

  void apply(std::span<Color> pixels) const {
    // In place, the fourth byte stays as it is.
    cmsDoTransform(handle_.get(), pixels.data(), pixels.data(), pixels.size());
    if (!inks_) return;
    for (Color& pixel : pixels) pixel.a = 255;
  }

 private:
  CmsTransform handle_;
  bool inks_;
};

ToSrgb::ToSrgb(ByteView icc_profile, Samples samples) {
  if (icc_profile.empty()) return;
  const CmsProfile from(cmsOpenProfileFromMem(icc_profile.data(), icc_profile.size()), cmsCloseProfile);
  if (!from) return;
  const cmsColorSpaceSignature space = cmsGetColorSpace(from.get());
  if (samples == Samples::kInks || samples == Samples::kInvertedInks) {
    if (space != cmsSigCmykData) return;
    transform_ = Transform::make(from, samples == Samples::kInks ? TYPE_CMYK_8 : TYPE_CMYK_8_REV);
  } else if (space == cmsSigRgbData) {
    transform_ = Transform::make(from, TYPE_RGBA_8);
  } else if (space == cmsSigGrayData && samples == Samples::kGrey) {
    transform_ = Transform::make(from, kGreyInRgba);
  }
}

ToSrgb::ToSrgb(const Calibration& calibration) {
  const std::array<double, 8>& xy = calibration.chromaticities;
  const bool usual_colors =
      std::ranges::equal(xy, Calibration().chromaticities, [](double a, double b) { return std::abs(a - b) < 0.001; });
  if (calibration.gamma <= 0 || (usual_colors && is_usual_gamma(calibration.gamma))) return;
  const std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)> curve(cmsBuildGamma(nullptr, 1 / calibration.gamma),
                                                                         cmsFreeToneCurve);
  if (!curve) return;
  const cmsCIExyY white{xy[0], xy[1], 1};
  const cmsCIExyYTRIPLE primaries{{xy[2], xy[3], 1}, {xy[4], xy[5], 1}, {xy[6], xy[7], 1}};
  const std::array curves{curve.get(), curve.get(), curve.get()};
  transform_ = Transform::make({cmsCreateRGBProfile(&white, &primaries, curves.data()), cmsCloseProfile}, TYPE_RGBA_8);
}

void ToSrgb::convert(Image& picture) const {
  if (transform_) transform_->apply(picture.pixels());
}

}  // namespace panelc::image
