#include "formats/image/jpeg_blocks.h"

#include <bit>
#include <unordered_map>

namespace panelc::image {
namespace {

constexpr int kBlockSamples = kBlockSide * kBlockSide;

constexpr std::size_t kSampledBlocks = 256;
/// How far one block's error may be from libjpeg's, when a rounding falls the other way.
constexpr double kRoundingDoubt = 0.3;
/// How far a sampled block's error may be from the mean of those it stands for: about three standard deviations.
constexpr double kSamplingDoubt = 1.5;
/// What is left of the model's error once its bias, under 1%, is allowed for.
constexpr double kUnbiasedPart = 0.99;

/// ITU-T T.81 annex K, which libjpeg scales for a quality.
constexpr std::array<std::uint8_t, kBlockSamples> kLumaSteps{
    16, 11,  10,  16, 24, 40, 51, 61, 12,  12,  14,  19,  26, 58, 60, 55,  14,  13,  16,  24, 40, 57,
    69, 56,  14,  17, 22, 29, 51, 87, 80,  62,  18,  22,  37, 56, 68, 109, 103, 77,  24,  35, 55, 64,
    81, 104, 113, 92, 49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98,  112, 100, 103, 99};
constexpr std::array<std::uint8_t, kBlockSamples> kChromaSteps{
    17, 18, 24, 47, 99, 99, 99, 99, 18, 21, 26, 66, 99, 99, 99, 99, 24, 26, 56, 99, 99, 99,
    99, 99, 47, 66, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99};

using DctMatrix = std::array<std::array<float, kBlockSide>, kBlockSide>;

/// Scaled so that the first row is all ones, which keeps flat blocks exact. Two passes then need a division by 8.
constexpr DctMatrix dct_matrix(bool inverse) {
  // The square root of 2 times cos(k pi / 16).
  constexpr std::array kCosines{1.41421356F, 1.38703985F, 1.30656296F, 1.17587560F, 1.0F,
                                0.78569496F, 0.54119610F, 0.27589938F, 0.0F};
  DctMatrix matrix{};
  for (int frequency = 0; frequency < kBlockSide; ++frequency) {
    for (int position = 0; position < kBlockSide; ++position) {
      const int turn = (2 * position + 1) * frequency % 32;
      const int half = std::min(turn, 32 - turn);
      const float cosine = half <= 8 ? kCosines[half] : -kCosines[16 - half];
      (inverse ? matrix[frequency][position] : matrix[position][frequency]) = frequency == 0 ? 1 : cosine;
    }
  }
  return matrix;
}

constexpr auto kForwardDct = std::bit_cast<Block>(dct_matrix(false));
constexpr auto kInverseDct = std::bit_cast<Block>(dct_matrix(true));

bool all_zero(Float4 a, Float4 b) {
  const auto set = std::bit_cast<std::array<std::uint64_t, 2>>((a != 0) | (b != 0));
  return (set[0] | set[1]) == 0;
}

/// The matrix applied along both axes. Rows of zeros, which most quantised rows are, cost nothing.
Block transform_block(const Block& block, const Block& matrix) {
  Block result{};
  const Float4* in = block.data();
  const Float4* by = matrix.data();
  Float4* out = result.data();
  for (int row = 0; row < kBlockSide; ++row) {
    if (all_zero(in[2 * row], in[2 * row + 1])) continue;
    Float4 left{};
    Float4 right{};
    for (int i = 0; i < kBlockSide; ++i) {
      left += in[2 * row + i / 4][i % 4] * by[2 * i];
      right += in[2 * row + i / 4][i % 4] * by[2 * i + 1];
    }
    left *= 0.125F;
    right *= 0.125F;
    for (int i = 0; i < kBlockSide; ++i) {
      out[2 * i] += by[2 * row + i / 4][i % 4] * left;
      out[2 * i + 1] += by[2 * row + i / 4][i % 4] * right;
    }
  }
  return result;
}

double block_error(const BlockPixels& pixels, Size visible, const ComponentBlocks& decoded) {
  Float4 sum{};  // Whole numbers below 2^24, so it is exact.
  for (int i = 0; i < 2 * visible.height; ++i) {
    const Float4 y = decoded[0][i];
    const Float4 cb = decoded[1][i] - 128;
    const Float4 cr = decoded[2][i] - 128;
    const Pixels4 source = load_pixels4(&pixels[4 * i]);
    const Float4 r = to_float4(nearest_level(y + 1.402F * cr) - source.r);
    const Float4 g = to_float4(nearest_level(y - 0.34414F * cb - 0.71414F * cr) - source.g);
    const Float4 b = to_float4(nearest_level(y + 1.772F * cb) - source.b);
    sum += Int4{0, 1, 2, 3} + 4 * (i % 2) < visible.width ? r * r + g * g + b * b : Float4{};
  }
  return sum[0] + sum[1] + sum[2] + sum[3];
}

Block libjpeg_dct(const Block& samples) {
  // libjpeg keeps eighths. Adding and taking away this much leaves no finer bits.
  constexpr float kKeepEighths = 1.5F * (1 << 20);
  Block coefficients = forward_dct(samples);
  for (Float4& value : coefficients) value = (value + kKeepEighths) - kKeepEighths;
  return coefficients;
}

/// Roughly the error of a block at a middling quality.
float busyness(const ComponentBlocks& coefficients) {
  constexpr Float4 kCap{100, 100, 100, 100};
  Float4 sum{};
  for (const Block& block : coefficients) {
    for (const Float4 value : block) sum += value * value < kCap ? value * value : kCap;
  }
  return sum[0] + sum[1] + sum[2] + sum[3];
}

}  // namespace

BlockPixels block_at(const Image& picture, Point origin) {
  BlockPixels pixels;
  for (int y = 0; y < kBlockSide; ++y) {
    const std::span<const Color> row = picture.row(std::min(origin.y + y, picture.height() - 1));
    Color* to = &pixels[y * kBlockSide];
    if (origin.x + kBlockSide <= picture.width()) {
      std::memcpy(to, &row[origin.x], kBlockSide * sizeof(Color));
    } else {
      for (int x = 0; x < kBlockSide; ++x) to[x] = row[std::min(origin.x + x, picture.width() - 1)];
    }
  }
  return pixels;
}

ComponentBlocks to_ycbcr(const BlockPixels& pixels) {
  ComponentBlocks samples;
  for (std::size_t i = 0; i < samples[0].size(); ++i) {
    const auto [r, g, b, alpha] = load_pixels4(&pixels[4 * i]);
    samples[0][i] = to_float4(((19595 * r + 38470 * g + 7471 * b + 32768) >> 16) - 128);
    samples[1][i] = to_float4((32768 * b - 11059 * r - 21709 * g + 32767) >> 16);
    samples[2][i] = to_float4((32768 * r - 27439 * g - 5329 * b + 32767) >> 16);
  }
  return samples;
}

Block forward_dct(const Block& samples) {
  return transform_block(samples, kForwardDct);
}

Quantiser::Quantiser(int component, int quality, float thrift) {
  const int percent = step_percent(quality);
  const std::uint8_t* base = component == 0 ? kLumaSteps.data() : kChromaSteps.data();
  for (int i = 0; i < std::ssize(steps_); ++i) {
    const Int4 scaled = (Int4{base[4 * i], base[4 * i + 1], base[4 * i + 2], base[4 * i + 3]} * percent + 50) / 100;
    steps_[i] = to_float4(nearest_level(to_float4(scaled > 0 ? scaled : 1)));
    inverse_steps_[i] = 1 / steps_[i];
    least_gain_[i] = Float4{i == 0 ? 0 : thrift, thrift, thrift, thrift};  // The block's mean is always kept.
  }
}

Block Quantiser::levels(const Block& coefficients) const {
  // The little over a half takes exact ties away from zero, whichever way the reciprocal was rounded.
  constexpr float kRounding = 0.5003F;
  Block levels;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const Int4 sign = std::bit_cast<Int4>(coefficients[i]) & INT32_MIN;
    const auto size = std::bit_cast<Float4>(std::bit_cast<Int4>(coefficients[i]) ^ sign);
    const Float4 level = to_float4(to_int4(size * inverse_steps_[i] + kRounding));
    const Float4 kept = level * steps_[i];
    levels[i] =
        std::bit_cast<Float4>((std::bit_cast<Int4>(level) | sign) & (kept * (2 * size - kept) >= least_gain_[i]));
  }
  return levels;
}

Block Quantiser::decoded(const Block& coefficients) const {
  Block block = levels(coefficients);
  for (std::size_t i = 0; i < block.size(); ++i) block[i] *= steps_[i];
  block = transform_block(block, kInverseDct);
  for (Float4& sample : block) sample = to_float4(nearest_level(sample + 128));
  return block;
}

void ErrorModel::find_distinct_blocks(const Image& picture) {
  // Reserved in full, since the keys point into it. Pages that stay unused cost nothing.
  blocks_.reserve(std::size_t{1} * (picture.width() / kBlockSide + 1) * (picture.height() / kBlockSide + 1));
  std::unordered_map<std::string_view, Distinct*> whole_blocks;
  const auto key = [](const BlockPixels& pixels) {
    return std::string_view(reinterpret_cast<const char*>(pixels.data()), sizeof pixels);
  };
  for (int y = 0; y < picture.height(); y += kBlockSide) {
    for (int x = 0; x < picture.width(); x += kBlockSide) {
      const BlockPixels pixels = block_at(picture, {x, y});
      const Size visible = intersection({x, y, kBlockSide, kBlockSide}, picture.bounds()).size();
      const bool whole = visible == Size{kBlockSide, kBlockSide};
      if (const auto found = whole_blocks.find(key(pixels)); whole && found != whole_blocks.end()) {
        ++found->second->count;
        continue;
      }
      Distinct& added = blocks_.emplace_back(Distinct{pixels, visible, 1, to_ycbcr(pixels)});
      for (Block& block : added.coefficients) block = libjpeg_dct(block);
      if (whole) whole_blocks.emplace(key(added.pixels), &added);
    }
  }
}

ErrorModel::ErrorModel(const Image& picture) {
  find_distinct_blocks(picture);
  std::vector<std::pair<float, const Distinct*>> ranked;
  ranked.reserve(blocks_.size());
  for (const Distinct& block : blocks_) ranked.emplace_back(busyness(block.coefficients) * block.count, &block);
  std::ranges::sort(ranked, std::greater{});

  // The sample takes a block at even steps through this order. One that fills a step counts in full.
  const std::size_t step = ranked.size() < 2 * kSampledBlocks ? 1 : ranked.size() / kSampledBlocks;
  std::size_t passed = step / 2;
  for (const auto& [rank, block] : ranked) {
    all_.push_back({block, static_cast<double>(block->count), kRoundingDoubt});
    if (block->count >= step) {
      sample_.push_back(all_.back());
      continue;
    }
    passed += block->count;
    if (passed >= step) {
      passed -= step;
      sample_.push_back({block, static_cast<double>(step), kSamplingDoubt});
    }
  }
}

double ErrorModel::error_of(const Term& term, const Quantiser& luma, const Quantiser& chroma) {
  const auto& [y, cb, cr] = term.block->coefficients;
  return term.weight * block_error(term.block->pixels, term.block->visible,
                                   {luma.decoded(y), chroma.decoded(cb), chroma.decoded(cr)});
}

bool ErrorModel::exceeds(std::span<const Term> terms, int quality, double limit) {
  const Quantiser luma(0, quality, 0);
  const Quantiser chroma(1, quality, 0);
  double excess = -limit;
  double squared_doubt = 0;  // Blocks go wrong independently.
  for (const Term& term : terms) {
    const double error = error_of(term, luma, chroma);
    excess += kUnbiasedPart * error;
    squared_doubt += term.doubt * error * term.doubt * error;
    if (excess > 0 && excess * excess > squared_doubt) return true;
  }
  return false;
}

bool ErrorModel::rules_out(int quality, double limit) const {
  return exceeds(sample_, quality, limit) || (sample_.size() < all_.size() && exceeds(all_, quality, limit));
}

double ErrorModel::estimate(int quality, float thrift) const {
  const Quantiser luma(0, quality, thrift);
  const Quantiser chroma(1, quality, thrift);
  double sum = 0;
  for (const Term& term : sample_) sum += error_of(term, luma, chroma);
  return sum;
}

}  // namespace panelc::image
