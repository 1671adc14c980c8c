#pragma once

#include <array>

#include "formats/image/jpeg.h"

namespace panelc::image {

inline constexpr int kBlockSide = 8;
inline constexpr int kBlockSamples = kBlockSide * kBlockSide;
/// Luma has the first quantiser and Huffman tables, and both chroma components the second.
inline constexpr int kJpegTables = 2;
/// Coefficients are held in eighths.
inline constexpr int kCoefficientScale = 8;

/// Where each coefficient of the zigzag order lies in a block, row by row.
inline constexpr std::array<std::uint8_t, kBlockSamples> kZigzag{
    0,  1,  8,  16, 9,  2,  3,  10, 17, 24, 32, 25, 18, 11, 4,  5,  12, 19, 26, 33, 40, 48,
    41, 34, 27, 20, 13, 6,  7,  14, 21, 28, 35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23,
    30, 37, 44, 51, 58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63};

/// In zigzag order, so the first is the block's mean.
using Coefficients = std::array<std::int16_t, kBlockSamples>;

/// A picture after the DCT, from which any number of encodings can be made. A unit is JPEG's MCU: one or four blocks
/// of luma, then one each of Cb and Cr. Interface art repeats most of its units, so each is held and worked on once.
struct JpegBlocks {
  JpegBlocks(const Image& picture, Chroma sampling);

  int luma_blocks() const { return chroma == Chroma::k420 ? 4 : 1; }
  int unit_blocks() const { return luma_blocks() + 2; }
  /// Of a unit's block: 0 for Y, 1 for Cb and 2 for Cr.
  int component_of(int block) const { return std::max(0, block - luma_blocks() + 1); }
  int table_of(int block) const { return block < luma_blocks() ? 0 : 1; }
  /// The squared error in red, green and blue that comes of a squared error of 1 in a coefficient.
  float weight(int table) const;

  Size size;
  Chroma chroma;
  std::vector<Coefficients> blocks;   ///< Those of each distinct unit in turn.
  std::vector<bool> flat;             ///< Whether each of those has one value throughout.
  std::vector<std::uint32_t> counts;  ///< How often each distinct unit occurs.
  std::vector<std::uint32_t> order;   ///< The distinct unit at each place, row by row.
};

}  // namespace panelc::image
