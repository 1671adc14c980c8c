#pragma once

#include <array>

#include "formats/image/float4.h"
#include "formats/image/jpeg.h"

// The arithmetic of JPEG's 8x8 blocks, for choosing coefficients and for foreseeing their error without an encode.

namespace panelc::image {

inline constexpr int kBlockSide = 8;
inline constexpr int kJpegComponents = 3;

/// Samples or coefficients, row by row.
using Block = std::array<Float4, kBlockSide * kBlockSide / 4>;
using BlockPixels = std::array<Color, kBlockSide * kBlockSide>;
using ComponentBlocks = std::array<Block, kJpegComponents>;

/// The pixels of the block at `origin`. Past the picture's edge the last row and column repeat.
BlockPixels block_at(const Image& picture, Point origin);
/// Y, Cb and Cr, each less 128, rounded as libjpeg does.
ComponentBlocks to_ycbcr(const BlockPixels& pixels);
Block forward_dct(const Block& samples);

/// How libjpeg scales its quantiser tables for a quality of 1 to 100.
constexpr int step_percent(int quality) {
  return quality < 50 ? 5000 / quality : 200 - 2 * quality;
}

/// Turns one component's coefficients into whole numbers of steps.
class Quantiser {
 public:
  /// `thrift` is the squared error that one coefficient must save to be kept. At 0 this is plain rounding.
  Quantiser(int component, int quality, float thrift);

  Block levels(const Block& coefficients) const;
  /// The samples, 0 to 255, that a decoder makes of the coefficients once they are quantised.
  Block decoded(const Block& coefficients) const;

 private:
  Block steps_{};
  Block inverse_steps_{};
  Block least_gain_{};
};

/// Foresees the squared error of a 4:4:4 encoding, to within the rounding of libjpeg's transforms.
/// Equal blocks are worked out once, and the busiest first, so that most qualities are ruled out by a few blocks.
class ErrorModel {
 public:
  explicit ErrorModel(const Image& picture);
  ErrorModel(const ErrorModel&) = delete;
  ErrorModel& operator=(const ErrorModel&) = delete;

  /// Whether plain libjpeg's error is past `limit` by more than the model could be wrong.
  bool rules_out(int quality, double limit) const;
  /// From a few hundred blocks, so good to a few percent.
  double estimate(int quality, float thrift) const;

 private:
  struct Distinct {
    BlockPixels pixels;
    Size visible;
    std::uint32_t count = 0;
    ComponentBlocks coefficients;
  };

  /// A block, and how many of the picture's it stands for.
  struct Term {
    const Distinct* block = nullptr;
    double weight = 0;
    double doubt = 0;  ///< The part of its error by which it may misstate theirs.
  };

  void find_distinct_blocks(const Image& picture);
  static double error_of(const Term& term, const Quantiser& luma, const Quantiser& chroma);
  static bool exceeds(std::span<const Term> terms, int quality, double limit);

  std::vector<Distinct> blocks_;
  std::vector<Term> all_;
  std::vector<Term> sample_;
};

/// A picture after the DCT, from which any number of encodings can be written.
class JpegCoefficients {
 public:
  JpegCoefficients(const Image& picture, Chroma chroma);

  /// With the segments and quantiser tables of encode_jpeg().
  Bytes encode(Huffman huffman, int quality, float thrift) const;

 private:
  Size size_;
  Chroma chroma_;
  std::array<Raster<Block>, kJpegComponents> planes_;
};

}  // namespace panelc::image
