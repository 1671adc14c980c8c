#pragma once

#include <bit>

#include "formats/image/jpeg_steps.h"

// From coefficients to the symbols of a baseline scan, and from those to a file.

namespace panelc::image {

inline constexpr int kJpegSymbols = 256;
/// An AC symbol has the zeros before its coefficient in its high half, and the bits of the coefficient in its low.
inline constexpr std::uint8_t kEndOfBlock = 0x00;
inline constexpr std::uint8_t kSixteenZeros = 0xF0;

using SymbolCounts = std::array<std::uint32_t, kJpegSymbols>;
/// The bits that each AC symbol's code is expected to take, in each table.
using SymbolBits = std::array<std::array<float, kJpegSymbols>, kJpegTables>;

struct JpegToken {
  std::uint16_t symbol = 0;
  std::uint16_t extra = 0;  ///< The bits that follow the symbol's code.

  static JpegToken of(int zeros, int level) {
    const int size = std::bit_width(static_cast<unsigned>(level < 0 ? -level : level));
    return {static_cast<std::uint16_t>(zeros << 4 | size),
            static_cast<std::uint16_t>((level < 0 ? level - 1 : level) & ((1 << size) - 1))};
  }
};

/// The quantised form of JpegBlocks::blocks.
struct JpegScan {
  struct Block {
    std::uint32_t first = 0;  ///< Of its AC tokens.
    std::uint16_t size = 0;
    std::int16_t mean = 0;
  };

  std::vector<Block> blocks;
  std::vector<JpegToken> tokens;
  std::array<SymbolCounts, kJpegTables> counts{};  ///< Of the AC symbols in the whole picture.
};

/// Gives each block the levels with the least error plus priced bits. With a `stride`, it only looks at every so
/// many units, and only the counts are of use.
JpegScan choose_levels(const JpegBlocks& blocks, const JpegSteps& steps, float price, const SymbolBits& bits,
                       std::size_t stride = 1);

/// With the Huffman tables of T.81 annex K.
SymbolBits standard_symbol_bits();
/// With tables that are fitted to a scan like this one.
SymbolBits fitted_symbol_bits(const JpegScan& scan);

/// With the segments of encode_jpeg().
Bytes write_jpeg(const JpegBlocks& blocks, const JpegSteps& steps, const JpegScan& scan, Huffman huffman);

}  // namespace panelc::image
