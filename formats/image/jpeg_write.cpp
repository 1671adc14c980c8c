#include <algorithm>
#include <climits>
#include <numeric>

#include "formats/image/jpeg_scan.h"
#include "formats/image/libjpeg.h"

// libjpeg can write given coefficients too, but it visits all 64 of every block twice.

namespace panelc::image {
namespace {

constexpr int kLongestCode = 16;

/// As a DHT segment holds it.
struct HuffmanTable {
  std::array<std::uint8_t, kLongestCode> codes_of_length{};
  Bytes symbols;  ///< Those with the shortest codes first.
};

struct HuffmanCode {
  std::uint16_t bits = 0;
  std::uint16_t length = 0;
};
using HuffmanCodes = std::array<HuffmanCode, kJpegSymbols>;

/// For the means and for the other coefficients.
struct HuffmanPair {
  HuffmanTable dc;
  HuffmanTable ac;
};
using HuffmanTables = std::array<HuffmanPair, kJpegTables>;

HuffmanTables read_standard_huffman() {
  JpegHandle<jpeg_compress_struct> jpeg;
  jpeg.errors.guard([&] {
    jpeg_create_compress(&jpeg.codec);
    jpeg.codec.in_color_space = JCS_RGB;
    jpeg_set_defaults(&jpeg.codec);
  });
  const auto copy = [](const JHUFF_TBL* from) {
    HuffmanTable table;
    std::copy_n(&from->bits[1], kLongestCode, table.codes_of_length.begin());
    table.symbols.assign(from->huffval, from->huffval + std::accumulate(&from->bits[1], std::end(from->bits), 0));
    return table;
  };
  HuffmanTables tables;
  for (int t = 0; t < kJpegTables; ++t)
    tables[t] = {copy(jpeg.codec.dc_huff_tbl_ptrs[t]), copy(jpeg.codec.ac_huff_tbl_ptrs[t])};
  return tables;
}

const HuffmanTables& standard_huffman() {
  static const HuffmanTables tables = read_standard_huffman();
  return tables;
}

/// How many leaves of Huffman's tree lie at each depth. The weights must rise.
std::vector<int> huffman_depths(std::vector<std::uint64_t> weights) {
  const std::size_t leaves = weights.size();
  std::vector<std::size_t> parents(2 * leaves - 1);
  for (std::size_t leaf = 0, branch = leaves; weights.size() < parents.size();) {
    std::uint64_t sum = 0;
    for (int child = 0; child < 2; ++child) {
      const bool take_leaf = leaf < leaves && (branch == weights.size() || weights[leaf] <= weights[branch]);
      const std::size_t lightest = take_leaf ? leaf++ : branch++;
      parents[lightest] = weights.size();
      sum += weights[lightest];
    }
    weights.push_back(sum);
  }
  std::vector<int> depths(parents.size());
  std::vector<int> at_depth(std::max<std::size_t>(leaves, kLongestCode + 1));
  for (std::size_t node = parents.size() - 1; node-- > 0;) {
    depths[node] = depths[parents[node]] + 1;
    if (node < leaves) ++at_depth[depths[node]];
  }
  return at_depth;
}

/// By T.81 annex K.2: no code is longer than 16 bits or all ones.
HuffmanTable fit_huffman(const SymbolCounts& counts) {
  HuffmanTable table;
  for (int symbol = 0; symbol < kJpegSymbols; ++symbol) {
    if (counts[symbol] != 0) table.symbols.push_back(symbol);
  }
  std::ranges::sort(table.symbols, std::greater{}, [&](int symbol) { return std::pair(counts[symbol], -symbol); });
  std::vector<std::uint64_t> weights{0};  // Holds the place of the code that is all ones.
  for (auto symbol = table.symbols.rbegin(); symbol != table.symbols.rend(); ++symbol)
    weights.push_back(counts[*symbol]);
  std::vector<int> at_depth = huffman_depths(std::move(weights));
  for (std::size_t depth = at_depth.size() - 1; depth > kLongestCode; --depth) {
    while (at_depth[depth] > 0) {
      std::size_t shorter = depth - 2;
      while (at_depth[shorter] == 0) --shorter;
      at_depth[depth] -= 2;
      at_depth[depth - 1] += 1;
      at_depth[shorter + 1] += 2;
      at_depth[shorter] -= 1;
    }
  }
  --*std::find_if(at_depth.rbegin(), at_depth.rend(), [](int leaves) { return leaves > 0; });
  std::copy_n(at_depth.begin() + 1, kLongestCode, table.codes_of_length.begin());
  return table;
}

HuffmanCodes codes_of(const HuffmanTable& table) {
  HuffmanCodes codes{};
  auto symbol = table.symbols.begin();
  unsigned next = 0;
  for (std::uint16_t length = 1; length <= kLongestCode; ++length, next *= 2) {
    for (int i = 0; i < table.codes_of_length[length - 1]; ++i)
      codes[*symbol++] = {static_cast<std::uint16_t>(next++), length};
  }
  return codes;
}

/// Calls `visit` with the table, the token of the mean and the rest of each block, in the order of the file.
template <class Visit>
void for_each_scanned_block(const JpegBlocks& blocks, const JpegScan& scan, Visit visit) {
  std::array<int, 3> last{};
  const int unit_blocks = blocks.unit_blocks();
  for (const std::size_t unit : blocks.order) {
    for (int b = 0; b < unit_blocks; ++b) {
      const JpegScan::Block& block = scan.blocks[unit * unit_blocks + b];
      visit(blocks.table_of(b), JpegToken::of(0, block.mean - std::exchange(last[blocks.component_of(b)], block.mean)),
            block);
    }
  }
}

HuffmanTables fitted_huffman(const JpegBlocks& blocks, const JpegScan& scan) {
  std::array<SymbolCounts, kJpegTables> means{};
  for_each_scanned_block(blocks, scan, [&](int t, JpegToken mean, const JpegScan::Block&) { ++means[t][mean.symbol]; });
  HuffmanTables tables;
  for (int t = 0; t < kJpegTables; ++t) tables[t] = {fit_huffman(means[t]), fit_huffman(scan.counts[t])};
  return tables;
}

void write_jpeg_head(ByteWriter& writer, const JpegBlocks& blocks, const JpegSteps& steps,
                     const HuffmanTables& huffman) {
  constexpr int kStart = 0xFFD8;
  constexpr int kJfif = 0xFFE0;
  constexpr int kQuantiser = 0xFFDB;
  constexpr int kBaselineFrame = 0xFFC0;
  constexpr int kHuffman = 0xFFC4;
  constexpr int kScan = 0xFFDA;
  // Version 1.01, square pixels and no thumbnail.
  writer.u16(kStart).u16(kJfif).u16(16).text("JFIF").u8(0).u16(0x0101).u8(0).u16(1).u16(1).u16(0);
  for (int t = 0; t < kJpegTables; ++t) writer.u16(kQuantiser).u16(3 + kBlockSamples).u8(t).bytes(steps.tables[t]);
  writer.u16(kBaselineFrame).u16(17).u8(8).u16(blocks.size.height).u16(blocks.size.width).u8(3);
  writer.u8(1).u8(blocks.chroma == Chroma::k420 ? 0x22 : 0x11).u8(0).u8(2).u8(0x11).u8(1).u8(3).u8(0x11).u8(1);
  const auto write_table = [&](int id, const HuffmanTable& table) {
    writer.u16(kHuffman).u16(3 + kLongestCode + table.symbols.size()).u8(id);
    writer.bytes(table.codes_of_length).bytes(table.symbols);
  };
  for (int t = 0; t < kJpegTables; ++t) {
    write_table(t, huffman[t].dc);
    write_table(0x10 + t, huffman[t].ac);
  }
  writer.u16(kScan).u16(12).u8(3).u8(1).u8(0x00).u8(2).u8(0x11).u8(3).u8(0x11).u8(0).u8(kBlockSamples - 1).u8(0);
}

/// The scan's bits, padded with ones to a whole byte.
Bytes pack_scan(const JpegBlocks& blocks, const JpegScan& scan, const HuffmanTables& huffman) {
  const std::array dc{codes_of(huffman[0].dc), codes_of(huffman[1].dc)};
  const std::array ac{codes_of(huffman[0].ac), codes_of(huffman[1].ac)};
  constexpr std::size_t kMostMeanBits = kLongestCode + 11;
  std::size_t most_bits = kMostMeanBits * blocks.order.size() * blocks.unit_blocks();
  for (int t = 0; t < kJpegTables; ++t) {
    for (int s = 0; s < kJpegSymbols; ++s) most_bits += std::size_t{scan.counts[t][s]} * (ac[t][s].length + (s & 15));
  }
  Bytes packed(most_bits / 8 + 2 * sizeof(std::uint64_t));
  std::uint8_t* to = packed.data();
  std::uint64_t held = 0;
  unsigned count = 0;
  const auto put = [&](HuffmanCode code, JpegToken token) {
    const unsigned size = token.symbol & 15;
    held = held << (code.length + size) | (unsigned{code.bits} << size | token.extra);
    count += code.length + size;
    // Storing all eight bytes each time is quicker than asking how many are full.
    std::uint64_t ahead = held << (64 - count);
    if constexpr (std::endian::native == std::endian::little) ahead = __builtin_bswap64(ahead);
    std::memcpy(to, &ahead, sizeof ahead);
    to += count / 8;
    count %= 8;
  };
  const JpegToken* tokens = scan.tokens.data();
  for_each_scanned_block(blocks, scan, [&](int t, JpegToken mean, JpegScan::Block block) {
    put(dc[t][mean.symbol], mean);
    for (const JpegToken token : std::span(tokens + block.first, block.size)) put(ac[t][token.symbol], token);
  });
  put({0x7F, 7}, {});
  packed.resize(to - packed.data());
  return packed;
}

}  // namespace

SymbolBits standard_symbol_bits() {
  SymbolBits bits{};
  for (int t = 0; t < kJpegTables; ++t) {
    std::ranges::transform(codes_of(standard_huffman()[t].ac), bits[t].begin(), &HuffmanCode::length);
  }
  return bits;
}

SymbolBits fitted_symbol_bits(const JpegScan& scan) {
  constexpr float kUnseenBits = 3;
  SymbolBits bits{};
  for (int t = 0; t < kJpegTables; ++t) {
    const HuffmanCodes codes = codes_of(fit_huffman(scan.counts[t]));
    const auto longest = static_cast<float>(std::ranges::max(codes, {}, &HuffmanCode::length).length);
    for (int s = 0; s < kJpegSymbols; ++s) {
      // Those who use a symbol share the byte that it takes in the table.
      const auto uses = static_cast<float>(scan.counts[t][s]);
      bits[t][s] = uses > 0 ? static_cast<float>(codes[s].length) + CHAR_BIT / uses : longest + kUnseenBits;
    }
  }
  return bits;
}

Bytes write_jpeg(const JpegBlocks& blocks, const JpegSteps& steps, const JpegScan& scan, Huffman huffman) {
  constexpr int kEnd = 0xFFD9;
  const HuffmanTables tables = huffman == Huffman::kFitted ? fitted_huffman(blocks, scan) : standard_huffman();
  ByteWriter writer(Endian::kBig);
  write_jpeg_head(writer, blocks, steps, tables);
  const Bytes packed = pack_scan(blocks, scan, tables);
  // A zero after each FF tells it from a marker.
  for (std::string_view rest = as_text(packed); !rest.empty();) {
    const std::string_view part = rest.substr(0, std::min(rest.find('\xFF'), rest.size() - 1) + 1);
    writer.text(part);
    if (part.back() == '\xFF') writer.u8(0);
    rest.remove_prefix(part.size());
  }
  return writer.u16(kEnd).finish();
}

}  // namespace panelc::image
