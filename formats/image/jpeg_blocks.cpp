#include "formats/image/jpeg_blocks.h"

#include <algorithm>
#include <bit>

#include "formats/image/float4.h"

namespace panelc::image {
namespace {

/// Samples row by row, so two vectors to a row.
using SampleBlock = std::array<Float4, kBlockSamples / 4>;
using ComponentSamples = std::array<SampleBlock, 3>;
using BlockPixels = std::array<Color, kBlockSamples>;

/// The pixels of the block at `origin`. Past the picture's edge the last row and column repeat.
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

/// Y less 128, Cb and Cr. They are not rounded, which would add an error of its own.
ComponentSamples to_ycbcr(const BlockPixels& pixels) {
  ComponentSamples samples;
  for (std::size_t i = 0; i < samples[0].size(); ++i) {
    const Pixels4 four = load_pixels4(&pixels[4 * i]);
    const Float4 red = to_float4(four.r - four.g);
    const Float4 blue = to_float4(four.b - four.g);
    const Float4 above_green = 0.299F * red + 0.114F * blue;
    samples[0][i] = to_float4(four.g - 128) + above_green;
    samples[1][i] = (blue - above_green) * (1 / 1.772F);
    samples[2][i] = (red - above_green) * (1 / 1.402F);
  }
  return samples;
}

/// Averages a block down into one quarter of another.
void shrink_into_quarter(const SampleBlock& from, Point quarter, SampleBlock& to) {
  for (int y = 0; y < kBlockSide / 2; ++y) {
    const Float4 left = from[4 * y] + from[4 * y + 2];
    const Float4 right = from[4 * y + 1] + from[4 * y + 3];
    to[2 * (4 * quarter.y + y) + quarter.x] =
        0.25F * (__builtin_shufflevector(left, right, 0, 2, 4, 6) + __builtin_shufflevector(left, right, 1, 3, 5, 7));
  }
}

/// The DCT of Arai, Agui and Nakajima down each column. Frequency k comes out kDctGains[k] times too large.
void transform_columns(SampleBlock& block) {
  for (int half = 0; half < 2; ++half) {
    const auto row = [&](int y) -> Float4& { return block[2 * y + half]; };
    const Float4 outer = (row(0) + row(7)) + (row(3) + row(4));
    const Float4 inner = (row(1) + row(6)) + (row(2) + row(5));
    const Float4 outer_slope = (row(0) + row(7)) - (row(3) + row(4));
    const Float4 even = ((row(1) + row(6)) - (row(2) + row(5)) + outer_slope) * 0.707106781F;
    const Float4 edge = row(0) - row(7);
    const Float4 inward = (row(3) - row(4)) + (row(2) - row(5));
    const Float4 middle = ((row(2) - row(5)) + (row(1) - row(6))) * 0.707106781F;
    const Float4 outward = (row(1) - row(6)) + edge;
    const Float4 shared = (inward - outward) * 0.382683433F;
    const Float4 low = 1.306562965F * outward + shared;
    const Float4 high = 0.541196100F * inward + shared;
    row(0) = outer + inner;
    row(1) = (edge + middle) + low;
    row(2) = outer_slope + even;
    row(3) = (edge - middle) - high;
    row(4) = outer - inner;
    row(5) = (edge - middle) + high;
    row(6) = outer_slope - even;
    row(7) = (edge + middle) - low;
  }
}

/// 1, and then the square root of 2 times cos(k pi / 16).
constexpr std::array kDctGains{1.0F, 1.38703985F, 1.30656296F, 1.17587560F,
                               1.0F, 0.78569496F, 0.54119610F, 0.27589938F};

constexpr auto kDctScales = [] {
  std::array<float, kBlockSamples> scales{};
  for (int i = 0; i < kBlockSamples; ++i) scales[i] = 1 / (kDctGains[i / kBlockSide] * kDctGains[i % kBlockSide]);
  return std::bit_cast<SampleBlock>(scales);
}();

SampleBlock transposed(const SampleBlock& block) {
  SampleBlock result;
  for (int quarter = 0; quarter < 4; ++quarter) {
    const Float4* from = &block[quarter / 2 * kBlockSide + quarter % 2];
    Float4* to = &result[quarter % 2 * kBlockSide + quarter / 2];
    const Float4 a = __builtin_shufflevector(from[0], from[2], 0, 4, 1, 5);
    const Float4 b = __builtin_shufflevector(from[0], from[2], 2, 6, 3, 7);
    const Float4 c = __builtin_shufflevector(from[4], from[6], 0, 4, 1, 5);
    const Float4 d = __builtin_shufflevector(from[4], from[6], 2, 6, 3, 7);
    to[0] = __builtin_shufflevector(a, c, 0, 1, 4, 5);
    to[2] = __builtin_shufflevector(a, c, 2, 3, 6, 7);
    to[4] = __builtin_shufflevector(b, d, 0, 1, 4, 5);
    to[6] = __builtin_shufflevector(b, d, 2, 3, 6, 7);
  }
  return result;
}

Coefficients forward_dct(SampleBlock& samples) {
  transform_columns(samples);
  SampleBlock turned = transposed(samples);
  transform_columns(turned);
  constexpr int kAboveAll = 1 << 14;  // Makes truncation round.
  std::array<std::int32_t, kBlockSamples> whole;
  for (std::size_t i = 0; i < turned.size(); ++i) {
    const Int4 four = to_int4(turned[i] * kDctScales[i] + (kAboveAll + 0.5F)) - kAboveAll;
    std::memcpy(&whole[4 * i], &four, sizeof four);
  }
  Coefficients block;
#pragma GCC unroll 64
  for (int k = 0; k < kBlockSamples; ++k) {
    block[k] = static_cast<std::int16_t>(whole[kZigzag[k] % kBlockSide * kBlockSide + kZigzag[k] / kBlockSide]);
  }
  return block;
}

void add_flat_block(JpegBlocks& to, int mean) {
  to.blocks.push_back({static_cast<std::int16_t>(mean)});
  to.flat.push_back(true);
}

void add_block(JpegBlocks& to, SampleBlock& samples) {
  Int4 differs{};
  for (const Float4 four : samples) differs |= four != samples[0][0];
  if ((differs[0] | differs[1] | differs[2] | differs[3]) == 0) {
    // A decoder can only give it a whole value.
    return add_flat_block(to, (nearest_level(samples[0] + 128)[0] - 128) * kBlockSide * kCoefficientScale);
  }
  to.blocks.push_back(forward_dct(samples));
  to.flat.push_back(false);
}

void add_unit(JpegBlocks& to, const Image& picture, Point origin) {
  to.counts.push_back(0);
  if (to.chroma != Chroma::k420) {
    for (SampleBlock& samples : to_ycbcr(block_at(picture, origin))) add_block(to, samples);
    return;
  }
  std::array<SampleBlock, 2> halved;
  for (const Point quarter : {Point{0, 0}, Point{1, 0}, Point{0, 1}, Point{1, 1}}) {
    const Point corner{origin.x + quarter.x * kBlockSide, origin.y + quarter.y * kBlockSide};
    ComponentSamples samples = to_ycbcr(block_at(picture, corner));
    for (int c = 0; c < 2; ++c) shrink_into_quarter(samples[c + 1], quarter, halved[c]);
    if (corner.x < picture.width() && corner.y < picture.height()) {
      add_block(to, samples[0]);
    } else {
      // It is never seen, so it repeats the mean before it, which costs least.
      const bool flat = to.flat.back();
      add_flat_block(to, to.blocks.back()[0]);
      to.flat.back() = flat;
    }
  }
  for (SampleBlock& samples : halved) add_block(to, samples);
}

/// Finds the first unit that has the same pixels as another. Units that the picture's edge cuts are left alone.
template <int kSide>
class UnitIndex {
 public:
  UnitIndex(const Image& picture, std::size_t units) : picture_(picture), entries_(std::bit_ceil(2 * units)) {}

  /// The number under which these pixels were first seen, which is `next` if that is now.
  std::uint32_t number(Point origin, std::uint32_t next) {
    if (origin.x + kSide > picture_.width() || origin.y + kSide > picture_.height()) return next;
    const Color* pixels = &picture_.at(origin.x, origin.y);
    if (last_.pixels != nullptr && same(pixels, last_.pixels)) return last_.number;
    const std::uint32_t hash = hash_of(pixels);
    for (std::size_t at = hash;; ++at) {
      Entry& entry = entries_[at & (entries_.size() - 1)];
      if (entry.pixels == nullptr) entry = {pixels, hash, next};
      if (entry.pixels == pixels || (entry.hash == hash && same(pixels, entry.pixels))) return (last_ = entry).number;
    }
  }

 private:
  struct Entry {
    const Color* pixels = nullptr;
    std::uint32_t hash = 0;
    std::uint32_t number = 0;
  };

  bool same(const Color* a, const Color* b) const {
    for (std::ptrdiff_t y = 0; y < kSide; ++y) {
      if (std::memcmp(a + y * picture_.width(), b + y * picture_.width(), kSide * sizeof(Color)) != 0) return false;
    }
    return true;
  }

  std::uint32_t hash_of(const Color* pixels) const {
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    std::uint64_t hash = 0;
    for (std::ptrdiff_t y = 0; y < kSide; ++y) {
      std::array<std::uint64_t, kSide / 2> pairs;
      std::memcpy(pairs.data(), pixels + y * picture_.width(), sizeof pairs);
      std::uint64_t row = 0;
      for (const std::uint64_t pair : pairs) row = (std::rotl(row, 29) ^ pair) * kGoldenRatio;
      hash = (std::rotl(hash, 29) ^ row) * kGoldenRatio;
    }
    return static_cast<std::uint32_t>(hash >> 32);
  }

  const Image& picture_;
  std::vector<Entry> entries_;
  Entry last_;
};

template <int kSide>
void add_units(JpegBlocks& to, const Image& picture) {
  const auto units =
      static_cast<std::size_t>((picture.width() + kSide - 1) / kSide) * ((picture.height() + kSide - 1) / kSide);
  to.blocks.reserve(units * to.unit_blocks());  // Pages that stay unused cost nothing.
  to.order.reserve(units);
  UnitIndex<kSide> index(picture, units);
  for (int y = 0; y < picture.height(); y += kSide) {
    for (int x = 0; x < picture.width(); x += kSide) {
      const std::uint32_t unit = index.number({x, y}, static_cast<std::uint32_t>(to.counts.size()));
      if (unit == to.counts.size()) add_unit(to, picture, {x, y});
      ++to.counts[unit];
      to.order.push_back(unit);
    }
  }
}

}  // namespace

JpegBlocks::JpegBlocks(const Image& picture, Chroma sampling) : size(picture.size()), chroma(sampling) {
  chroma == Chroma::k420 ? add_units<2 * kBlockSide>(*this, picture) : add_units<kBlockSide>(*this, picture);
}

float JpegBlocks::weight(int table) const {
  // Luma moves all three channels alike. Cb and Cr weigh 3.26 and 2.48, less what luma makes up for in 4:4:4. A
  // halved sample covers four pixels, but is blurred.
  return table == 0 ? 3 : chroma == Chroma::k420 ? 10 : 2.4F;
}

}  // namespace panelc::image
