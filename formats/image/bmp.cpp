#include <fmt/core.h>

#include <array>
#include <bit>

#include "formats/image/codecs.h"

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_BMP
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-function"
#ifdef __clang_analyzer__
#undef STB_IMAGE_IMPLEMENTATION
#endif
#include <stb/stb_image.h>
#pragma GCC diagnostic pop

// stb_image converts direct colour. It trusts what it reads and misplaces the pixels after several real headers, so it
// is given a plain header of our own making. It has no run-length coding and no 2-bit pixels, so palettes are read
// here.

namespace panelc::image {
namespace {

constexpr std::uint32_t kBmpFileHeaderSize = 14;
constexpr std::uint32_t kBmpCoreHeader = 12;  ///< OS/2 1.x: 16-bit sizes and 3-byte palette entries.
constexpr std::uint32_t kBmpShortOs2Header = 16;
constexpr std::uint32_t kBmpInfoHeader = 40;
constexpr std::uint32_t kBmpAlphaMaskHeader = 56;  ///< The shortest that holds an alpha mask.
constexpr std::uint32_t kBmpOs2Header = 64;
constexpr std::uint32_t kBmpV4Header = 108;
constexpr std::array kBmpHeaderSizes{12U, 16U, 40U, 52U, 56U, 64U, 108U, 124U};

enum class BmpCoding : std::uint32_t { kPlain = 0, kRle8 = 1, kRle4 = 2, kMasks = 3, kAlphaMasks = 6 };
/// What follows a zero count in run-length data. Any higher value is a number of literal pixels.
enum BmpEscape : std::uint8_t { kBmpEndOfRow = 0, kBmpEndOfPicture = 1, kBmpMove = 2 };

/// Red, green, blue and alpha.
using BmpMasks = std::array<std::uint32_t, 4>;

struct BmpFile {
  Size size;
  bool top_down = false;
  int depth = 0;
  BmpCoding coding = BmpCoding::kPlain;
  BmpMasks masks{};
  std::vector<Color> palette;
  ByteView pixels;

  bool run_length() const { return coding == BmpCoding::kRle8 || coding == BmpCoding::kRle4; }
  std::size_t row_size() const { return (static_cast<std::size_t>(size.width) * depth + 7) / 8; }
  std::size_t stride() const { return (row_size() + 3) / 4 * 4; }
  int row_of(int stored) const { return top_down ? stored : size.height - 1 - stored; }
};

void check_bmp_coding(const BmpFile& bmp, std::uint32_t header_size) {
  bool known = false;
  switch (bmp.coding) {
    case BmpCoding::kPlain:
      known = bmp.depth == 24 || (bmp.depth <= 32 && std::has_single_bit(static_cast<unsigned>(bmp.depth)));
      break;
    case BmpCoding::kRle8: known = bmp.depth == 8; break;
    case BmpCoding::kRle4: known = bmp.depth == 4; break;
    case BmpCoding::kMasks:
    case BmpCoding::kAlphaMasks: known = (bmp.depth == 16 || bmp.depth == 32) && header_size != kBmpOs2Header; break;
  }
  if (known) return;
  throw FormatError(fmt::format("{} bits a pixel with compression {} is not supported", bmp.depth,
                                static_cast<std::uint32_t>(bmp.coding)),
                    "save it as a 24-bit BMP, or as PNG");
}

BmpMasks read_bmp_masks(ByteReader& reader, const BmpFile& bmp, std::uint32_t header_size) {
  if (bmp.coding == BmpCoding::kPlain) {
    return bmp.depth == 16 ? BmpMasks{0x7C00, 0x03E0, 0x001F, 0} : BmpMasks{0xFF0000, 0xFF00, 0xFF, 0xFF000000};
  }
  reader.seek(kBmpFileHeaderSize + kBmpInfoHeader);
  BmpMasks masks{reader.u32(), reader.u32(), reader.u32()};
  if (header_size >= kBmpAlphaMaskHeader || bmp.coding == BmpCoding::kAlphaMasks) masks[3] = reader.u32();
  if (masks[0] == 0 || masks[1] == 0 || masks[2] == 0) throw FormatError("a colour mask is empty");
  for (std::uint32_t& mask : masks) {
    if (std::popcount(mask) + std::countl_zero(mask) + std::countr_zero(mask) != 32 && mask != 0) {
      throw FormatError(fmt::format("the colour mask {:08X} has a gap", mask));
    }
    while (std::popcount(mask) > 8) mask &= mask - 1;  // Only the top eight bits of a channel count.
  }
  return masks;
}

BmpFile read_bmp(ByteView file) {
  ByteReader reader(file, Endian::kLittle);
  const std::size_t pixel_offset = reader.seek(10).u32();
  const std::uint32_t header_size = reader.u32();
  if (std::ranges::count(kBmpHeaderSizes, header_size) == 0) {
    throw FormatError(fmt::format("no kind of BMP has a header of {} bytes", header_size));
  }
  const bool core = header_size == kBmpCoreHeader;
  const std::int64_t width = core ? reader.u16() : static_cast<std::int32_t>(reader.u32());
  const std::int64_t height = core ? reader.u16() : static_cast<std::int32_t>(reader.u32());
  BmpFile bmp{checked_size(width, height < 0 ? -height : height), height < 0};
  reader.u16();  // Planes.
  bmp.depth = reader.u16();
  if (header_size > kBmpShortOs2Header) bmp.coding = static_cast<BmpCoding>(reader.u32());
  check_bmp_coding(bmp, header_size);

  if (pixel_offset < kBmpFileHeaderSize + header_size) throw FormatError("its pixels begin inside its header");
  if (bmp.depth > 8) {
    bmp.masks = read_bmp_masks(reader, bmp, header_size);
  } else {
    const std::size_t entry_size = core ? 3 : 4;
    reader.seek(kBmpFileHeaderSize + header_size);
    while (reader.position() + entry_size <= pixel_offset && bmp.palette.size() < 1U << bmp.depth) {
      const ByteView entry = reader.take(entry_size);
      bmp.palette.push_back({entry[2], entry[1], entry[0]});
    }
  }
  reader.seek(pixel_offset);
  // Some programs leave out the padding of the last row.
  bmp.pixels = bmp.run_length() ? reader.rest() : reader.take(bmp.stride() * (bmp.size.height - 1) + bmp.row_size());
  return bmp;
}

std::uint8_t bmp_index_at(ByteView packed, int position, int depth) {
  const int bit = position * depth;
  return packed[bit / 8] >> (8 - depth - bit % 8) & ((1 << depth) - 1);
}

Mask unpack_bmp_indices(const BmpFile& bmp) {
  Mask indices = Mask::uninitialized(bmp.size);
  for (int y = 0; y < bmp.size.height; ++y) {
    const ByteView packed = bmp.pixels.subspan(y * bmp.stride(), bmp.row_size());
    const std::span<std::uint8_t> row = indices.row(bmp.row_of(y));
    for (int x = 0; x < bmp.size.width; ++x) row[x] = bmp_index_at(packed, x, bmp.depth);
  }
  return indices;
}

/// Pixels that the runs skip have the palette's first colour.
Mask expand_bmp_runs(const BmpFile& bmp) {
  Mask indices(bmp.size);
  ByteReader reader(bmp.pixels, Endian::kLittle);
  Point at;
  const auto put = [&](std::uint8_t index) {
    // ImageMagick also codes the padding of each row.
    if (at.y >= bmp.size.height || at.x >= static_cast<int>(bmp.stride() * 8 / bmp.depth)) {
      throw FormatError("a run of pixels leaves the picture");
    }
    if (at.x < bmp.size.width) indices.at(at.x, bmp.row_of(at.y)) = index;
    ++at.x;
  };
  while (at.y < bmp.size.height) {
    const int count = reader.u8();
    const ByteView value = reader.take(1);
    if (count > 0) {
      for (int i = 0; i < count; ++i) put(bmp_index_at(value, i % (8 / bmp.depth), bmp.depth));
    } else if (value[0] == kBmpEndOfPicture) {
      break;
    } else if (value[0] == kBmpEndOfRow) {
      at = {0, at.y + 1};
    } else if (value[0] == kBmpMove) {
      at = {at.x + reader.u8(), at.y + reader.u8()};
      if (at.x > bmp.size.width || at.y > bmp.size.height) throw FormatError("a move leaves the picture");
    } else {
      const ByteView literal = reader.take((value[0] * bmp.depth + 15) / 16 * 2);
      for (int i = 0; i < value[0]; ++i) put(bmp_index_at(literal, i, bmp.depth));
    }
  }
  return indices;
}

Bytes with_plain_bmp_header(const BmpFile& bmp) {
  constexpr std::uint32_t kPixelOffset = kBmpFileHeaderSize + kBmpV4Header;
  const BmpCoding coding = bmp.depth == 24 ? BmpCoding::kPlain : BmpCoding::kMasks;
  ByteWriter file(Endian::kLittle);
  file.text("BM").fill(8).u32(kPixelOffset).u32(kBmpV4Header);
  file.u32(bmp.size.width).u32(bmp.top_down ? -bmp.size.height : bmp.size.height).u16(1).u16(bmp.depth);
  file.u32(static_cast<std::uint32_t>(coding)).fill(kBmpFileHeaderSize + kBmpInfoHeader - file.size());
  for (const std::uint32_t mask : bmp.masks) file.u32(bmp.depth == 24 ? 0 : mask);
  file.fill(kPixelOffset - file.size()).bytes(bmp.pixels);
  return file.finish();
}

Image convert_bmp_colors(const BmpFile& bmp) {
  const Bytes plain = with_plain_bmp_header(bmp);
  Size size;
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
      stbi_load_from_memory(plain.data(), static_cast<int>(plain.size()), &size.width, &size.height, nullptr, 4),
      stbi_image_free);
  if (!pixels) throw FormatError(stbi_failure_reason());
  Image picture = Image::uninitialized(size);
  std::copy_n(pixels.get(), picture.pixels().size_bytes(), reinterpret_cast<stbi_uc*>(picture.pixels().data()));
  // Most programs that write 32 bits leave the fourth byte zero, and mean an opaque picture.
  if (std::ranges::all_of(picture.pixels(), [](Color pixel) { return pixel.a == 0; })) {
    for (Color& pixel : picture.pixels()) pixel.a = 255;
  }
  return picture;
}

}  // namespace

Info probe_bmp(ByteView file) {
  return {Format::kBmp, read_bmp(file).size};
}

Image decode_bmp(ByteView file) {
  const BmpFile bmp = read_bmp(file);
  if (bmp.depth > 8) return convert_bmp_colors(bmp);
  return apply_palette(bmp.run_length() ? expand_bmp_runs(bmp) : unpack_bmp_indices(bmp), bmp.palette);
}

}  // namespace panelc::image
