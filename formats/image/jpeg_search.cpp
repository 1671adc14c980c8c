#include "formats/image/jpeg_search.h"

#include <cmath>

#include "formats/image/jpeg_blocks.h"

// Neither size nor error is monotonic in quality: a flat colour falls on a quantiser step at one quality and between
// two at the next, and art that was once a JPEG is nearly exact at its old quality. So no quality is passed over unless
// the ErrorModel rules it out, and whatever is returned has been measured through libjpeg.

namespace panelc::image {
namespace {

constexpr int kFinestQuality = 100;
/// 4:2:0 has more error than the 4:4:4 of the model, or little less, so the model still rules qualities out.
constexpr double kSubsampledMargin = 1.3;
/// Thrift pays best with steps about this much finer than plain rounding needs.
constexpr int kFinerStepPercent = 80;
/// At quality 100 a little thrift lowers the error, by up to 1 dB: it keeps flat parts of a block from rounding off.
constexpr std::array kFinestThrifts{1 / 16.0F, 1 / 8.0F, 1 / 4.0F};
constexpr int kThriftHalvings = 7;
/// How far to either side of the usual thrift a search looks.
constexpr float kThriftRange = 32;
constexpr int kThriftTrials = 4;
/// An error within this part of what is allowed leaves too little to gain by another trial.
constexpr double kCloseEnough = 0.015;

/// The largest squared error that reaches `least_psnr`, by the arithmetic of psnr() itself.
std::uint64_t allowed_error(Size size, double least_psnr) {
  std::uint64_t allowed = 0;
  for (std::uint64_t bit = std::uint64_t{1} << 50; bit != 0; bit /= 2) {
    if (psnr(allowed + bit, size) >= least_psnr) allowed += bit;
  }
  return allowed;
}

/// The thrift that gives the least error for the bytes, as measured on interface art and photographs.
float usual_thrift(int quality) {
  const float step = static_cast<float>(step_percent(quality)) / 10 + 1;
  return 3 * step * step;
}

int finer_quality(int quality) {
  const int percent = step_percent(quality) * kFinerStepPercent / 100;
  while (quality < kFinestQuality && step_percent(quality) > percent) ++quality;
  return quality;
}

/// Halves the ratio between `good` and `bad`, whichever is larger, and returns the last thrift that passed.
template <class Passes>
float bisect_thrift(float good, float bad, Passes passes) {
  for (int i = 0; i < kThriftHalvings; ++i) {
    const float middle = std::sqrt(good * bad);
    (passes(middle) ? good : bad) = middle;
  }
  return good;
}

JpegTrial measure_jpeg(const Image& picture, const JpegSetting& setting, ByteView file) {
  return {setting, file.size(), squared_error(picture, decode_jpeg_as_stored(file))};
}

/// The search for the smallest encoding in one style.
class StyleSearch {
 public:
  StyleSearch(const Image& picture, const ErrorModel& model, JpegStyle style, std::uint64_t allowed)
      : picture_(picture), model_(model), style_(style), allowed_(allowed) {}

  std::optional<FoundJpeg> run() {
    if (style_.chroma == Chroma::k444) {
      scan_plain(allowed_);
    } else if (plain_might_reach()) {
      scan_plain(allowed_ * kSubsampledMargin);
    }
    const JpegCoefficients coefficients(picture_, style_.chroma);
    for (const float thrift : kFinestThrifts) {
      if (!best_) offer({style_, kFinestQuality, thrift}, coefficients.encode(style_.huffman, kFinestQuality, thrift));
    }
    if (!best_) return std::nullopt;
    const JpegTrial plain = best_->trial;
    const int quality = plain.setting.quality;
    const double goal = model_.estimate(quality, plain.setting.thrift) + (allowed_ - plain.error);
    if (quality < kFinestQuality) try_thrift(coefficients, finer_quality(quality), goal);
    // Finer steps suit detail. Where they gained little, the picture is mostly flat colour and sharp edges.
    if (best_->trial.bytes > plain.bytes - plain.bytes / 25) try_thrift(coefficients, quality, goal);
    return std::move(best_);
  }

 private:
  /// Keeps an encoding if it is good enough and the smallest so far. Returns its error.
  std::uint64_t offer(const JpegSetting& setting, Bytes file) {
    const JpegTrial trial = measure_jpeg(picture_, setting, file);
    if (trial.error <= allowed_ && improves(file)) best_ = {trial, std::move(file)};
    return trial.error;
  }

  bool improves(const Bytes& file) const { return !best_ || file.size() < best_->trial.bytes; }

  /// The model cannot see what subsampling loses, and would let every quality be tried in vain.
  bool plain_might_reach() const {
    const JpegSetting finest{style_, kFinestQuality};
    return measure_jpeg(picture_, finest, encode_jpeg(picture_, finest)).error <= allowed_ * kSubsampledMargin;
  }

  void scan_plain(double limit) {
    // Size does grow with quality, but for a few bytes of padding. Those matter only to a small picture, and a large
    // flat one would be encoded a hundred times for them.
    const std::size_t patience = std::max<std::size_t>(4, 1'000'000 / picture_.pixels().size());
    std::size_t no_better = 0;
    for (int quality = 1; quality <= kFinestQuality && no_better < patience; ++quality) {
      if (quality < kFinestQuality && model_.rules_out(quality, limit)) continue;
      Bytes file = encode_jpeg(picture_, style_, quality);
      if (improves(file)) {
        no_better = 0;
        offer({style_, quality}, std::move(file));
      } else if (file.size() > best_->trial.bytes + best_->trial.bytes / 200 + 16) {
        break;
      } else {
        ++no_better;
      }
    }
  }

  /// Drops as many coefficients as the allowed error pays for. `goal` is that error as the model would put it, and each
  /// trial corrects it.
  void try_thrift(const JpegCoefficients& coefficients, int quality, double goal) {
    const double slack = kCloseEnough * allowed_;
    const float least = usual_thrift(quality) / kThriftRange;
    goal -= slack / 2;
    float tried = least;
    for (int trial = 0; trial < kThriftTrials; ++trial) {
      const float thrift = bisect_thrift(least, usual_thrift(quality) * kThriftRange,
                                         [&](float t) { return model_.estimate(quality, t) <= goal; });
      if (thrift == least || thrift == std::exchange(tried, thrift)) return;
      const double error = offer({style_, quality, thrift}, coefficients.encode(style_.huffman, quality, thrift));
      if (error <= allowed_ && error + slack >= allowed_) return;
      goal = model_.estimate(quality, thrift) + (allowed_ - slack / 2 - error);
    }
  }

  const Image& picture_;
  const ErrorModel& model_;
  JpegStyle style_;
  std::uint64_t allowed_;
  std::optional<FoundJpeg> best_;
};

/// The qualities at which the error has fallen by about half a decibel since the one before.
std::vector<int> rung_qualities(const Image& picture) {
  constexpr double kRungRatio = 0.89;
  const ErrorModel model(picture);
  std::vector<int> qualities;
  double last = 0;
  for (int quality = 1; quality <= kFinestQuality; ++quality) {
    const double error = model.estimate(quality, usual_thrift(quality));
    if (quality > 1 && quality < kFinestQuality && error >= last * kRungRatio) continue;
    qualities.push_back(quality);
    last = error;
  }
  return qualities;
}

void add_rungs(const Image& picture, JpegStyle style, std::span<const int> qualities, std::uint64_t most_bytes,
               std::vector<JpegTrial>& ladder) {
  const JpegCoefficients coefficients(picture, style.chroma);
  for (const int quality : qualities) {
    const auto encode = [&](float thrift) { return coefficients.encode(style.huffman, quality, thrift); };
    float thrift = usual_thrift(quality);
    Bytes file = encode(thrift);
    const bool last = file.size() > most_bytes;
    if (last) {
      thrift = bisect_thrift(thrift * kThriftRange, thrift, [&](float t) { return encode(t).size() <= most_bytes; });
      file = encode(thrift);
    }
    ladder.push_back(measure_jpeg(picture, {style, quality, thrift}, file));
    if (last) return;
  }
  ladder.push_back(finest_jpeg(picture, {&style, 1}));
}

}  // namespace

Bytes encode_jpeg(const Image& picture, const JpegSetting& setting) {
  if (setting.thrift == 0) return encode_jpeg(picture, setting.style, setting.quality);
  return JpegCoefficients(picture, setting.style.chroma).encode(setting.style.huffman, setting.quality, setting.thrift);
}

std::optional<FoundJpeg> smallest_jpeg(const Image& picture, std::span<const JpegStyle> styles, double least_psnr) {
  if (picture.pixels().empty()) throw Error("limit", "a JPEG cannot hold a picture that has no pixels");
  const ErrorModel model(picture);
  const std::uint64_t allowed = allowed_error(picture.size(), least_psnr);
  std::optional<FoundJpeg> best;
  for (const JpegStyle style : styles) {
    std::optional<FoundJpeg> found = StyleSearch(picture, model, style, allowed).run();
    if (found && (!best || found->trial.bytes < best->trial.bytes)) best = std::move(found);
  }
  return best;
}

JpegTrial finest_jpeg(const Image& picture, std::span<const JpegStyle> styles) {
  JpegTrial finest{.error = UINT64_MAX};
  const auto consider = [&](const JpegSetting& setting) {
    const JpegTrial trial = measure_jpeg(picture, setting, encode_jpeg(picture, setting));
    if (trial.error < finest.error) finest = trial;
  };
  for (const JpegStyle style : styles) {
    consider({style, kFinestQuality});
    for (const float thrift : kFinestThrifts) consider({style, kFinestQuality, thrift});
  }
  return finest;
}

std::vector<JpegTrial> jpeg_ladder(const Image& picture, std::span<const JpegStyle> styles, std::uint64_t most_bytes) {
  const std::vector<int> qualities = rung_qualities(picture);
  std::vector<JpegTrial> ladder;
  for (const JpegStyle style : styles) add_rungs(picture, style, qualities, most_bytes, ladder);
  return ladder;
}

}  // namespace panelc::image
