#include "formats/image/jpeg_steps.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

namespace panelc::image {
namespace {

constexpr int kLargestStep = 255;

/// ITU-T T.81 annex K, which libjpeg scales for a quality.
constexpr std::array<std::array<std::uint8_t, kBlockSamples>, kJpegTables> kAnnexSteps{
    {{16, 11,  10,  16, 24, 40, 51, 61, 12,  12,  14,  19,  26, 58, 60, 55,  14,  13,  16,  24, 40, 57,
      69, 56,  14,  17, 22, 29, 51, 87, 80,  62,  18,  22,  37, 56, 68, 109, 103, 77,  24,  35, 55, 64,
      81, 104, 113, 92, 49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98,  112, 100, 103, 99},
     {17, 18, 24, 47, 99, 99, 99, 99, 18, 21, 26, 66, 99, 99, 99, 99, 24, 26, 56, 99, 99, 99,
      99, 99, 47, 66, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99,
      99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99}}};

/// A bin holds its count above these bits and its sum in them, so that one addition keeps both.
constexpr int kBinSumBits = 38;
constexpr int kBinWidth = kCoefficientScale / 2;
/// The mean of a block of value 0, and of one of 255.
constexpr int kDarkestMean = -128 * kBlockSide * kCoefficientScale;
constexpr int kLightestMean = 127 * kBlockSide * kCoefficientScale;

// What a coefficient costs with its Huffman code, as fitted to interface art and photographs: at one step, and for each
// doubling. Then the same for a change of the mean, and what every block costs.
constexpr float kFirstLevelBits = 5;
constexpr float kDoublingBits = 1.4F;
constexpr float kMeanChangeBits = 3;
constexpr float kEmptyBlockBits = 2.5F;
/// An error in a flat colour shows as a box where two images meet, or as a band, so it counts this many times.
constexpr float kFlatEmphasis = 8;

constexpr std::uint64_t bin_entry(int magnitude) {
  return (std::uint64_t{1} << kBinSumBits) + magnitude;
}

double count_in(std::uint64_t bins) {
  return static_cast<double>(static_cast<std::int64_t>(bins >> kBinSumBits));
}

double sum_in(std::uint64_t bins) {
  return static_cast<double>(static_cast<std::int64_t>(bins % bin_entry(0))) / kCoefficientScale;
}

/// Rounding leaves a twelfth of the squared step, and each bit quarters that. So the two balance near this step.
float usual_step(float price, float weight) {
  constexpr float kStepPerRootPrice = 2.9F;
  return std::clamp(kStepPerRootPrice * std::sqrt(price / weight), 1.0F, float{kLargestStep});
}

}  // namespace

JpegSteps libjpeg_steps(int quality) {
  const int percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  JpegSteps steps{.quality = quality};
  for (int t = 0; t < kJpegTables; ++t) {
    for (int k = 0; k < kBlockSamples; ++k) {
      steps.tables[t][k] = std::clamp((kAnnexSteps[t][kZigzag[k]] * percent + 50) / 100, 1, kLargestStep);
    }
  }
  return steps;
}

int mean_level(int mean, int step) {
  const int scaled = step * kCoefficientScale;
  const int level =
      (std::abs(mean) + (mean == kDarkestMean || mean == kLightestMean ? scaled - 1 : scaled / 2)) / scaled;
  return mean < 0 ? -level : level;
}

JpegModel::JpegModel(const JpegBlocks& blocks) {
  lay_out_bins(blocks);
  count_blocks(blocks);
  count_mean_changes(blocks);
  const auto accumulate = [&](const Histogram& histogram) {
    const auto bins = std::span(bins_).subspan(histogram.first, histogram.size);
    std::exclusive_scan(bins.begin(), bins.end(), bins.begin(), std::uint64_t{0});
  };
  for (const Table& table : tables_) {
    std::ranges::for_each(table.coefficients, accumulate);
    accumulate(table.mean_changes);
  }
}

void JpegModel::lay_out_bins(const JpegBlocks& blocks) {
  std::array<Coefficients, kJpegTables> largest{};
  const Coefficients* block = blocks.blocks.data();
  for (std::size_t unit = 0; unit < blocks.counts.size(); ++unit) {
    for (int b = 0; b < blocks.unit_blocks(); ++b, ++block) {
      Coefficients& most = largest[blocks.table_of(b)];
      for (int k = 0; k < kBlockSamples; ++k) {
        most[k] = std::max({most[k], (*block)[k], static_cast<std::int16_t>(-(*block)[k])});
      }
    }
  }
  std::size_t total = 0;
  const auto histogram_up_to = [&](int magnitude) {
    const std::size_t size = magnitude / kBinWidth + 2;
    return Histogram{std::exchange(total, total + size), size};
  };
  for (int t = 0; t < kJpegTables; ++t) {
    tables_[t].weight = blocks.weight(t);
    std::ranges::transform(largest[t], tables_[t].coefficients.begin(), histogram_up_to);
    tables_[t].mean_changes = histogram_up_to(2 * largest[t][0]);
  }
  bins_.resize(total);
}

void JpegModel::count_blocks(const JpegBlocks& blocks) {
  constexpr int kMeanOfOne = kBlockSide * kCoefficientScale;
  std::array<std::array<double, UINT8_MAX + 1>, kJpegTables> flats{};
  std::array<std::array<std::uint64_t*, kBlockSamples>, kJpegTables> bins{};
  for (int t = 0; t < kJpegTables; ++t) {
    for (int k = 0; k < kBlockSamples; ++k) bins[t][k] = &bins_[tables_[t].coefficients[k].first];
  }
  std::size_t at = 0;
  for (const std::uint64_t count : blocks.counts) {
    for (int b = 0; b < blocks.unit_blocks(); ++b, ++at) {
      const int t = blocks.table_of(b);
      const Coefficients& block = blocks.blocks[at];
      tables_[t].blocks += static_cast<double>(count);
      if (blocks.flat[at]) {
        flats[t][(block[0] - kDarkestMean) / kMeanOfOne] += static_cast<double>(count);
        continue;
      }
      for (int k = 0; k < kBlockSamples; ++k) {
        const int magnitude = std::abs(block[k]);
        bins[t][k][static_cast<unsigned>(magnitude) / kBinWidth] += count * bin_entry(magnitude);
      }
    }
  }
  for (int t = 0; t < kJpegTables; ++t) {
    for (int value = 0; value <= UINT8_MAX; ++value) {
      if (flats[t][value] > 0) tables_[t].flats.push_back({kDarkestMean + value * kMeanOfOne, flats[t][value]});
    }
    // From the bins, so that it agrees with what quantised() takes away from it.
    for (Histogram& histogram : tables_[t].coefficients) {
      for (const std::uint64_t bin : std::span(bins_).subspan(histogram.first, histogram.size)) {
        if (bin != 0) histogram.energy += sum_in(bin) * sum_in(bin) / count_in(bin);
      }
    }
  }
}

void JpegModel::count_mean_changes(const JpegBlocks& blocks) {
  std::array<int, 3> last{};
  for (const std::size_t unit : blocks.order) {
    for (int b = 0; b < blocks.unit_blocks(); ++b) {
      const int mean = blocks.blocks[unit * blocks.unit_blocks() + b][0];
      const int change = std::abs(mean - std::exchange(last[blocks.component_of(b)], mean));
      if (change != 0) bins_[tables_[blocks.table_of(b)].mean_changes.first + change / kBinWidth] += bin_entry(change);
    }
  }
}

std::uint64_t JpegModel::below(const Histogram& histogram, float magnitude) const {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and lround is slow.
  const int bin = static_cast<int>(magnitude * (float{kCoefficientScale} / kBinWidth) + 0.5F);
  return bins_[histogram.first + std::min<std::size_t>(bin, histogram.size - 1)];
}

/// A magnitude takes the level below its nearest if that saves bits that are worth more than the error.
JpegForecast JpegModel::quantised(const Histogram& histogram, float step, float price) const {
  const std::uint64_t all = bins_[histogram.first + histogram.size - 1];
  const float shift_per_bit = price / (2 * step);
  JpegForecast result{histogram.energy, 0};
  float floor = 0;
  for (unsigned level = 1;; ++level) {
    const float more_bits = level == 1 ? kFirstLevelBits : (level & (level - 1)) == 0 ? kDoublingBits : 0;
    const float midway = (static_cast<float>(level) - 0.5F) * step;
    floor = std::max(floor, midway + more_bits * shift_per_bit);
    const std::uint64_t raised = all - below(histogram, floor);
    if (raised == 0) return result;
    result.error -= 2 * step * (sum_in(raised) - midway * count_in(raised));
    result.bits += more_bits * count_in(raised);
  }
}

/// A change of less than a step crosses to another level that part of the time.
double JpegModel::mean_bits(const Table& table, float step) const {
  const Histogram& changes = table.mean_changes;
  const std::uint64_t all = bins_[changes.first + changes.size - 1];
  std::uint64_t passed = below(changes, step);
  double bits = kMeanChangeBits * (sum_in(passed) / step + count_in(all - passed));
  for (float low = step; passed != all; low *= 2) {
    const std::uint64_t next = below(changes, 2 * low);
    bits += kDoublingBits * (sum_in(next - passed) / low - count_in(next - passed) + count_in(all - next));
    passed = next;
  }
  return bits + kEmptyBlockBits * table.blocks;
}

double JpegModel::flat_error(const Table& table, int step) {
  double error = 0;
  for (const auto [mean, count] : table.flats) {
    const int shown = std::clamp(mean_level(mean, step) * step * kCoefficientScale, kDarkestMean, kLightestMean);
    const int miss = std::abs(shown - mean) / kCoefficientScale;
    const int rounded = (miss + kBlockSide / 2) / kBlockSide * kBlockSide;
    error += count * rounded * rounded;
  }
  return table.weight * error;
}

/// Without the error of flat blocks.
JpegForecast JpegModel::of_coefficient(const Table& table, int k, float step, float price) const {
  JpegForecast result = quantised(table.coefficients[k], step, k == 0 ? 0 : price / table.weight);
  return {table.weight * std::max(result.error, 0.0), k == 0 ? mean_bits(table, step) : result.bits};
}

double JpegModel::cost(const Table& table, int k, int step, float price) const {
  const auto [error, bits] = of_coefficient(table, k, static_cast<float>(step), price);
  return error + price * bits + (k == 0 ? kFlatEmphasis * flat_error(table, step) : 0);
}

JpegForecast JpegModel::forecast(const JpegSteps& steps, float price) const {
  JpegForecast sum;
  for (int t = 0; t < kJpegTables; ++t) {
    sum.error += flat_error(tables_[t], steps.tables[t][0]);
    for (int k = 0; k < kBlockSamples; ++k) {
      const auto [error, bits] = of_coefficient(tables_[t], k, steps.tables[t][k], price);
      sum = {sum.error + error, sum.bits + bits};
    }
  }
  return sum;
}

JpegForecast JpegModel::forecast(float price) const {
  JpegForecast sum;
  for (const Table& table : tables_) {
    const float step = usual_step(price, table.weight);
    for (int k = 0; k < kBlockSamples; ++k) {
      const auto [error, bits] = of_coefficient(table, k, step, price);
      sum = {sum.error + error, sum.bits + bits};
    }
  }
  return sum;
}

JpegSteps JpegModel::fitted_steps(float price, float reach) const {
  constexpr float kFinestShare = 0.7F;
  JpegSteps steps;
  for (int t = 0; t < kJpegTables; ++t) {
    const Table& table = tables_[t];
    const float usual = usual_step(price, table.weight);
    const int finest = std::max(1, static_cast<int>(usual * kFinestShare));
    const int coarsest = static_cast<int>(std::min<float>(usual * reach + 1, kLargestStep));
    for (int k = 0; k < kBlockSamples; ++k) {
      // Flat colours are exact at a step of 8. Past a histogram's end, all steps drop everything.
      const int first = k == 0 ? std::min(finest, kBlockSide) : finest;
      const int last = k == 0 ? coarsest : std::clamp(static_cast<int>(table.coefficients[k].size), first, coarsest);
      double least = std::numeric_limits<double>::max();
      for (int step = first; step <= last; ++step) {
        const double now = cost(table, k, step, price);
        if (now < least) steps.tables[t][k] = step;
        least = std::min(least, now);
      }
    }
  }
  return steps;
}

JpegSteps JpegModel::best_libjpeg_steps(float price) const {
  JpegSteps best;
  double least = std::numeric_limits<double>::max();
  for (int quality = 1; quality <= kFinestJpegQuality; ++quality) {
    const JpegSteps steps = libjpeg_steps(quality);
    double sum = 0;
    for (int k = 0; k < kBlockSamples && sum < least; ++k) {
      for (int t = 0; t < kJpegTables; ++t) sum += cost(tables_[t], k, steps.tables[t][k], price);
    }
    if (sum < least) best = steps;
    least = std::min(least, sum);
  }
  return best;
}

}  // namespace panelc::image
