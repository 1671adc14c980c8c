#include "formats/image/jpeg_search.h"

#include <algorithm>
#include <climits>
#include <cmath>

#include "formats/image/jpeg_scan.h"

// The model proposes, and whatever is returned has been decoded by libjpeg and measured. Only the operations that IEEE
// 754 defines exactly are used, so the bytes are the same everywhere.

namespace panelc::image {
namespace {

constexpr float kLowestPrice = 1 / 16.0F;
/// Steps of about 16, at which the noise around text is hard to find on 16-bit glass.
constexpr int kLegibleRung = 168;
/// Levels are best chosen a little more generously than steps, as measured on interface art and photographs.
constexpr float kLevelPriceShare = 0.8F;
/// Where the aim is out of reach, the last tenth of a decibel, one part in this many, would often double the size.
constexpr std::uint64_t kUnreachableSlack = 43;
/// By how much the way that pixels happen to round can lower an error.
constexpr double kLuckyRounding = 1.3;
/// How the error of 4:2:0 grows with the model's, near the least that it can have.
constexpr double kHalvedSlope = 1.3;
constexpr int kUsualHeadBytes = 350;

struct Effort {
  int fits;             ///< How often steps may be chosen for one trial.
  int fitting_trials;   ///< Those for which steps are chosen anew. The rest only change the price.
  int trials;           ///< More are made only until one is good enough.
  double close_enough;  ///< A gain of this part of the bytes is not worth another trial.
  double few_bytes;     ///< Nor is one of so many.
  float reach;          ///< For JpegModel::fitted_steps().
};
constexpr Effort kShortSearch{1, 2, 3, 0.02, 300, 1.6F};
constexpr Effort kLongSearch{3, 4, 8, 0.002, 0, 16};

float price_at(int rung) {
  constexpr float kRungRatio = 1.04427378F;
  float price = std::ldexp(kLowestPrice, rung / kRungsPerOctave);
  for (int i = 0; i < rung % kRungsPerOctave; ++i) price *= kRungRatio;
  return price;
}

/// A value for a rung, from those for the first rung of each octave.
template <class OfOctave>
double between_octaves(int rung, OfOctave of_octave) {
  const int octave = std::min(rung / kRungsPerOctave, kOctaves - 1);
  const double part = static_cast<double>(rung - octave * kRungsPerOctave) / kRungsPerOctave;
  return of_octave(octave) * (1 - part) + of_octave(octave + 1) * part;
}

/// The largest squared error that reaches `least_psnr`, by the arithmetic of psnr() itself.
std::uint64_t allowed_error(Size size, double least_psnr) {
  std::uint64_t allowed = 0;
  for (std::uint64_t bit = std::uint64_t{1} << 50; bit != 0; bit /= 2) {
    if (psnr(allowed + bit, size) >= least_psnr) allowed += bit;
  }
  return allowed;
}

FoundJpeg measured(const Image& picture, JpegTrial trial, Bytes file) {
  trial.bytes = file.size();
  trial.error = squared_error(picture, decode_jpeg_as_stored(file));
  return {trial, std::move(file)};
}

/// One picture in one style.
class JpegEncoder {
 public:
  JpegEncoder(const Image& picture, JpegStyle style, Quantisers quantisers)
      : picture_(picture), style_(style), quantisers_(quantisers), blocks_(picture, style.chroma), model_(blocks_) {}

  const JpegModel& model() const { return model_; }

  JpegSteps steps_at(int rung, float reach) const {
    return quantisers_ == Quantisers::kFitted ? model_.fitted_steps(price_at(rung), reach)
                                              : model_.best_libjpeg_steps(price_at(rung));
  }

  /// The levels depend on the Huffman tables, and those on the levels, so each encoding learns from the one before.
  FoundJpeg encode(const JpegSteps& steps, float price, int rung) {
    constexpr std::size_t kSampledUnits = 16;
    constexpr std::size_t kSparsestSample = 11;
    const bool fitted = style_.huffman == Huffman::kFitted;
    price *= kLevelPriceShare;
    if (fitted && !std::exchange(learnt_, true)) {
      const std::size_t stride = std::clamp<std::size_t>(blocks_.counts.size() / kSampledUnits | 1, 1, kSparsestSample);
      bits_ = fitted_symbol_bits(choose_levels(blocks_, steps, price, bits_, stride));
    }
    const JpegScan scan = choose_levels(blocks_, steps, price, bits_);
    if (fitted) bits_ = fitted_symbol_bits(scan);
    return measured(picture_, {style_, steps.quality, rung}, write_jpeg(blocks_, steps, scan, style_.huffman));
  }

 private:
  const Image& picture_;
  JpegStyle style_;
  Quantisers quantisers_;
  JpegBlocks blocks_;
  JpegModel model_;
  SymbolBits bits_ = standard_symbol_bits();
  bool learnt_ = false;
};

/// The search for the smallest encoding in one style.
class StyleSearch {
 public:
  /// `best` is shared with the searches in other styles.
  StyleSearch(const Image& picture, JpegStyle style, JpegAim aim, std::optional<FoundJpeg>& best)
      : picture_(picture),
        style_(style),
        aim_(aim),
        effort_(aim.exact ? kLongSearch : kShortSearch),
        coarsest_(aim.exact ? kCoarsestRung : kLegibleRung),
        encoder_(picture, style, aim.quantisers),
        best_(best) {
    if (style.chroma == Chroma::k420) floor_ = static_cast<double>(finest_plain(Huffman::kStandard).trial.error);
  }

  /// run() always reaches this.
  std::uint64_t least_error() {
    return floor_ > 0 && !aim_.exact ? static_cast<std::uint64_t>(floor_) : finest().trial.error;
  }

  void run(std::uint64_t allowed) {
    allowed_ = allowed;
    if (floor_ > static_cast<double>(allowed) * (aim_.exact ? kLuckyRounding : 1)) return;
    approach();
    if (!best_) offer(finest());
    if (aim_.exact) scan_plain();
  }

  /// Completes the best encoding's trial, if it is in this style.
  void add_outlook() {
    JpegTrial& trial = best_->trial;
    if (trial.style != style_) return;
    for (int octave = trial.rung / kRungsPerOctave; octave < std::ssize(trial.outlook); ++octave) {
      trial.outlook[octave] = static_cast<float>(outlook(octave).bits / CHAR_BIT + kUsualHeadBytes);
    }
  }

 private:
  FoundJpeg finest_plain(Huffman huffman) const {
    return measured(picture_, {style_, kFinestJpegQuality},
                    encode_jpeg(picture_, {style_.chroma, huffman}, kFinestJpegQuality));
  }

  const FoundJpeg& finest() {
    if (finest_) return *finest_;
    finest_ = finest_plain(style_.huffman);
    // A small price lowers the error, by up to 1 dB: it keeps flat parts of a block from rounding off.
    for (int rung = 0; aim_.exact && rung <= 2 * kRungsPerOctave; rung += kRungsPerOctave) {
      FoundJpeg found = encoder_.encode(libjpeg_steps(kFinestJpegQuality), price_at(rung), rung);
      if (found.trial.error < finest_->trial.error) finest_ = std::move(found);
    }
    return *finest_;
  }

  bool improves(const Bytes& file) const { return !best_ || file.size() < best_->trial.bytes; }

  void offer(FoundJpeg found) {
    if (found.trial.error <= allowed_ && improves(found.file)) best_ = std::move(found);
  }

  /// Steps, and what they last gave.
  struct Attempt {
    int rung = -1;  ///< That for which they were chosen.
    JpegSteps steps;
    float price = 0;
    double foreseen = 0;  ///< The model's error.
    double error = 0;
    double bytes = 0;
    double slope = 0;  ///< Of the error against the model's.
  };

  /// The model's forecast with one step for all coefficients, on the first rung of an octave.
  const JpegForecast& outlook(int octave) {
    std::optional<JpegForecast>& known = outlook_.at(octave);
    if (!known) known = encoder_.model().forecast(price_at(octave * kRungsPerOctave));
    return *known;
  }

  double usual_error(int rung) {
    return between_octaves(rung, [&](int octave) { return outlook(octave).error; });
  }

  /// Steps for which the model foresees about this error.
  Attempt steps_for(double goal) {
    constexpr double kNearGoal = 0.05;
    Attempt attempt;
    for (int fit = 0; fit < effort_.fits && std::abs(attempt.foreseen - goal) >= kNearGoal * goal; ++fit) {
      // From the coarse end, where forecasts are quick.
      int rung = coarsest_;
      while (rung > 0 && fitted_share_ * usual_error(rung) > goal) --rung;
      if (rung == attempt.rung) break;
      attempt = {rung, encoder_.steps_at(rung, effort_.reach), price_at(rung)};
      attempt.foreseen = encoder_.model().forecast(attempt.steps, attempt.price).error;
      fitted_share_ = (attempt.foreseen + 1) / (usual_error(rung) + 1);
    }
    return attempt;
  }

  /// About the price at which the model foresees this error with an attempt's steps.
  float price_for(const Attempt& attempt, double goal) const {
    constexpr float kRange = 3;
    const float usual = price_at(attempt.rung);
    const float end = goal < attempt.foreseen ? usual / kRange : std::min(usual * kRange, price_at(coarsest_));
    if (end == attempt.price) return end;
    const double change = encoder_.model().forecast(attempt.steps, end).error - attempt.foreseen;
    if (std::abs(goal - attempt.foreseen) >= std::abs(change)) return end;
    return attempt.price + (end - attempt.price) * static_cast<float>(std::abs((goal - attempt.foreseen) / change));
  }

  void make(Attempt& attempt, float price) {
    FoundJpeg found = encoder_.encode(attempt.steps, price, attempt.rung);
    attempt.price = price;
    attempt.foreseen = encoder_.model().forecast(attempt.steps, price).error;
    attempt.error = static_cast<double>(found.trial.error);
    attempt.bytes = static_cast<double>(found.trial.bytes);
    attempt.slope = floor_ > 0 ? kHalvedSlope : std::clamp(attempt.error / (attempt.foreseen + 1), 0.5, 2.0);
    offer(std::move(found));
  }

  /// The bytes that an attempt would have with just the error that is allowed.
  double promise(const Attempt& attempt) const {
    return attempt.bytes + (attempt.error - static_cast<double>(allowed_)) / (CHAR_BIT * price_at(attempt.rung));
  }

  /// Encodes for an error as the model would put it, and corrects that goal by what each trial measures. The error
  /// jumps where a step changes, so the last trials keep the steps that promise most.
  void approach() {
    constexpr int kMostTrials = 14;
    const auto allowed = static_cast<double>(allowed_);
    double goal = allowed;
    if (floor_ > 0) {
      goal = std::max(allowed - floor_, 0.0) / kHalvedSlope + outlook(0).error;
    }
    Attempt leader;
    for (int trial = 1; trial <= (best_ ? effort_.trials : kMostTrials); ++trial) {
      const bool fitting = trial <= effort_.fitting_trials || !best_;
      Attempt attempt = fitting ? steps_for(goal) : leader;
      const float price = price_for(attempt, goal);
      if (!fitting && price == attempt.price) return;
      make(attempt, price);
      if (!fitting || trial == 1 || promise(attempt) < promise(leader)) leader = attempt;
      last_ = attempt;
      const double slack = effort_.close_enough * attempt.bytes;
      if (best_ && promise(leader) + std::max(slack, effort_.few_bytes) >= static_cast<double>(best_->trial.bytes))
        return;
      if (attempt.error <= allowed ? price == price_at(coarsest_) : attempt.rung == 0) return;

      const Attempt& base = trial < effort_.fitting_trials || !best_ ? attempt : leader;
      // It aims a little low, and lower with each miss.
      const double margin = slack / 2 * CHAR_BIT * price_at(base.rung) * (best_ ? 1 : trial * trial);
      goal = std::max(base.foreseen + (allowed - margin - base.error) / base.slope, base.foreseen / 4);
      if (!best_ && trial >= effort_.trials) goal *= 0.9;
    }
  }

  /// Plain libjpeg can win where rounding happens to favour it: on flat colours, tiny pictures, and art that it made.
  void scan_plain() {
    constexpr double kFewPixels = 20'000;
    // The model counts the rounding of each pixel as an error, which it is not if the pixel came from such a file. It
    // also counts the padding past the edges, which can be most of a small picture.
    const auto pixels = static_cast<double>(picture_.pixels().size());
    const double doubtful = kLuckyRounding * std::max(static_cast<double>(allowed_) - floor_, last_.foreseen) + pixels;
    const double hopeless = doubtful * (1 + kFewPixels / pixels);
    for (int quality = 1; quality <= kFinestJpegQuality; ++quality) {
      if (encoder_.model().forecast(libjpeg_steps(quality), 0).error > hopeless) continue;
      Bytes file = encode_jpeg(picture_, style_, quality);
      if (improves(file)) {
        offer(measured(picture_, {style_, quality, last_.rung}, std::move(file)));
      } else if (file.size() > best_->trial.bytes + best_->trial.bytes / 200 + 16) {
        return;  // Size grows with quality, but for a few bytes of padding.
      }
    }
  }

  const Image& picture_;
  JpegStyle style_;
  JpegAim aim_;
  Effort effort_;
  int coarsest_;
  JpegEncoder encoder_;
  std::optional<FoundJpeg>& best_;
  double floor_ = 0;  ///< What halving the chroma loses, which the model does not see.
  std::uint64_t allowed_ = 0;
  std::optional<FoundJpeg> finest_;
  Attempt last_;
  std::array<std::optional<JpegForecast>, kOctaves + 1> outlook_;
  double fitted_share_ = 1;  ///< The error with chosen steps, against that with one step for all.
};

void require_pixels(const Image& picture) {
  if (picture.pixels().empty()) throw Error("limit", "a JPEG cannot hold a picture that has no pixels");
}

}  // namespace

FoundJpeg smallest_jpeg(const Image& picture, std::span<const JpegStyle> styles, JpegAim aim) {
  require_pixels(picture);
  std::optional<FoundJpeg> best;
  std::vector<StyleSearch> searches;
  searches.reserve(styles.size());
  const std::uint64_t allowed = allowed_error(picture.size(), aim.psnr);
  for (const JpegStyle style : styles) searches.emplace_back(picture, style, aim, best).run(allowed);
  if (!best) {
    std::uint64_t least = UINT64_MAX;
    for (StyleSearch& search : searches) least = std::min(least, search.least_error());
    for (StyleSearch& search : searches) search.run(aim.exact ? least : least + least / kUnreachableSlack);
  }
  for (StyleSearch& search : searches) search.add_outlook();
  return std::move(best).value();
}

FoundJpeg jpeg_at_rung(const Image& picture, JpegStyle style, Quantisers quantisers, int rung) {
  require_pixels(picture);
  JpegEncoder encoder(picture, style, quantisers);
  return encoder.encode(encoder.steps_at(rung, kShortSearch.reach), price_at(rung), rung);
}

double foreseen_bytes(const JpegTrial& aim, const JpegTrial& known, int rung) {
  const auto outlook = [&](int octave) { return aim.outlook.at(octave); };
  return static_cast<double>(known.bytes) * between_octaves(rung, outlook) / between_octaves(known.rung, outlook);
}

}  // namespace panelc::image
