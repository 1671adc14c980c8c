#include <algorithm>
#include <limits>

#include "formats/image/jpeg_scan.h"

namespace panelc::image {
namespace {

using Short8 = std::int16_t __attribute__((vector_size(16)));

constexpr int kLargestLevel = 1023;
constexpr int kLastCoefficient = kBlockSamples - 1;

/// Finds the cheapest way through a block's coefficients, where each may be rounded, lowered or dropped, and the cost
/// of one depends on the zeros before it.
class Trellis {
 public:
  /// `price` is in the squared error of this table's coefficients.
  Trellis(std::span<const std::uint8_t, kBlockSamples> steps, float price, std::span<const float, kJpegSymbols> bits)
      : mean_step_(steps[0]) {
    price *= kCoefficientScale * kCoefficientScale;
    for (int symbol = 0; symbol < kJpegSymbols; ++symbol) {
      costs_[symbol] = price * (bits[symbol] + static_cast<float>(symbol & 15));
    }
    for (int k = 0; k < kBlockSamples; ++k) {
      steps_[k] = static_cast<float>(steps[k] * kCoefficientScale);
      inverse_steps_[k] = 1 / steps_[k];
      negligible_[k] = static_cast<std::int16_t>(k == 0 ? INT16_MAX : steps[k] * kCoefficientScale / 2);
    }
  }

  /// Adds the block to the scan, and leaves in `block` what its levels do not hold.
  JpegScan::Block quantise(Coefficients& block, std::vector<JpegToken>& tokens) {
    int last = 0;
    if (const std::uint64_t candidates = candidates_in(block); candidates != 0) last = find_path(block, candidates);
    std::array<std::uint8_t, kBlockSamples> path;
    int length = 0;
    for (int k = last; k != 0; k = nodes_[k].from) path[length++] = k;

    const std::size_t first = tokens.size();
    while (length > 0) {
      const int k = path[--length];
      const int level = block[k] < 0 ? -nodes_[k].level : nodes_[k].level;
      int zeros = k - nodes_[k].from - 1;
      for (; zeros >= 16; zeros -= 16) tokens.push_back({kSixteenZeros});
      tokens.push_back(JpegToken::of(zeros, level));
      block[k] = static_cast<std::int16_t>(block[k] - level * static_cast<int>(steps_[k]));
    }
    if (last != kLastCoefficient) tokens.push_back({kEndOfBlock});
    const int mean = mean_level(block[0], mean_step_);
    block[0] = static_cast<std::int16_t>(block[0] - mean * mean_step_ * kCoefficientScale);
    return {static_cast<std::uint32_t>(first), static_cast<std::uint16_t>(tokens.size() - first),
            static_cast<std::int16_t>(mean)};
  }

 private:
  /// The best path that ends with a level at this coefficient.
  struct Node {
    float cost = 0;  ///< Against dropping everything.
    int from = 0;
    int level = 0;
  };

  /// A bit for each coefficient that may be worth keeping.
  std::uint64_t candidates_in(const Coefficients& block) const {
    std::uint64_t found = 0;
    for (int k = 0; k < kBlockSamples; k += 8) {
      Short8 values;
      Short8 limits;
      std::memcpy(&values, &block[k], sizeof values);
      std::memcpy(&limits, &negligible_[k], sizeof limits);
      const Short8 bits = ((values > limits) | (-values > limits)) & Short8{1, 2, 4, 8, 16, 32, 64, 128};
      const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(bits);
      constexpr std::uint64_t kSumOfLanes = 0x0001'0001'0001'0001;
      found |= (halves[0] | halves[1]) * kSumOfLanes >> 48 << k;
    }
    return found;
  }

  /// Returns the last coefficient that is kept, or 0.
  int find_path(const Coefficients& block, std::uint64_t candidates) {
    // The nodes that a later one may follow. One that costs more than a later one is out, since its run is longer too.
    std::array<int, kBlockSamples> open;
    open[0] = 0;
    int count = 1;
    for (; candidates != 0; candidates &= candidates - 1) {
      const int k = std::countr_zero(candidates);
      const auto magnitude = static_cast<float>(std::abs(block[k]));
      Node best{std::numeric_limits<float>::max()};
      const auto consider = [&](int level) {
        const float kept = static_cast<float>(level) * steps_[k];
        const float gain = kept * (2 * magnitude - kept);
        const int size = std::bit_width(static_cast<unsigned>(level));
        for (int i = 0; i < count; ++i) {
          const int zeros = k - open[i] - 1;
          const float cost = nodes_[open[i]].cost + static_cast<float>(zeros >> 4) * costs_[kSixteenZeros] +
                             costs_[(zeros & 15) << 4 | size] - gain;
          if (cost < best.cost) best = {cost, open[i], level};
        }
      };
      // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and lround is slow.
      const int nearest = std::clamp(static_cast<int>(magnitude * inverse_steps_[k] + 0.5F), 1, kLargestLevel);
      consider(nearest);
      if (nearest > 1 && (nearest & (nearest - 1)) == 0) consider(nearest - 1);
      nodes_[k] = best;
      while (count > 0 && nodes_[open[count - 1]].cost >= best.cost) --count;
      open[count++] = k;
    }
    const bool ends_full = open[count - 1] == kLastCoefficient &&
                           nodes_[kLastCoefficient].cost < nodes_[open[0]].cost + costs_[kEndOfBlock];
    return ends_full ? kLastCoefficient : open[0];
  }

  int mean_step_;
  std::array<float, kJpegSymbols> costs_{};
  std::array<float, kBlockSamples> steps_{};
  std::array<float, kBlockSamples> inverse_steps_{};
  Coefficients negligible_{};
  std::array<Node, kBlockSamples> nodes_{};
};

}  // namespace

JpegScan choose_levels(const JpegBlocks& blocks, const JpegSteps& steps, float price, const SymbolBits& bits,
                       std::size_t stride) {
  std::array trellises{Trellis(steps.tables[0], price / blocks.weight(0), bits[0]),
                       Trellis(steps.tables[1], price / blocks.weight(1), bits[1])};
  JpegScan scan;
  scan.blocks.resize(blocks.blocks.size());
  scan.tokens.reserve(8 * blocks.blocks.size() / stride);
  const int luma_blocks = blocks.luma_blocks();
  for (std::size_t unit = 0; unit < blocks.counts.size(); ++unit) {
    const std::uint32_t count = blocks.counts[unit];
    const bool sampled = count < stride;
    if (sampled && unit % stride != 0) continue;
    const std::size_t first = unit * blocks.unit_blocks();
    const auto add = [&](int b, Coefficients& block) {
      const int table = blocks.table_of(b);
      const JpegScan::Block& added = scan.blocks[first + b] = trellises[table].quantise(block, scan.tokens);
      for (const JpegToken token : std::span(scan.tokens).subspan(added.first)) {
        scan.counts[table][token.symbol] += sampled ? count * stride : count;
      }
    };
    Coefficients cb = blocks.blocks[first + luma_blocks];
    Coefficients cr = blocks.blocks[first + luma_blocks + 1];
    add(luma_blocks, cb);
    add(luma_blocks + 1, cr);
    for (int b = 0; b < luma_blocks; ++b) {
      Coefficients luma = blocks.blocks[first + b];
      // An error in Cb or Cr moves the mean of red, green and blue by 0.48 or 0.23 of itself, which luma can take back.
      if (luma_blocks == 1 && !blocks.flat[first]) {
        for (int k = 0; k < kBlockSamples; ++k)
          luma[k] = static_cast<std::int16_t>(luma[k] + (cb[k] >> 1) + (cr[k] >> 2));
      }
      add(b, luma);
    }
  }
  return scan;
}

}  // namespace panelc::image
