#include <fmt/core.h>
#include <libdeflate.h>
#include <png.h>

#include <array>
#include <cstdio>

#include "formats/image/codecs.h"
#include "formats/image/kernels.h"

namespace panelc::image {
namespace {

constexpr std::size_t kPngSignatureSize = 8;
/// Set in the first letter of a chunk that a reader may skip.
constexpr char kPngOptionalChunk = 0x20;
/// No deflate stream grows by more than this, so a shorter one cannot hold the picture.
constexpr std::size_t kBestDeflateRatio = 1032;

struct PngHeader {
  Size size;
  int depth = 0;
  int color_type = 0;
  bool interlaced = false;
};

/// The chunks that decide the pixels. Gamma and colour profiles do not: a display shows the numbers as they are.
struct PngChunks {
  PngHeader header;
  ByteView palette;
  ByteView transparency;
  std::vector<ByteView> data;
  std::size_t data_size = 0;
};

struct PngChunk {
  std::string_view type;
  ByteView body;
};

PngChunk next_png_chunk(ByteReader& reader) {
  const std::size_t offset = reader.position();
  const std::size_t length = reader.u32();
  const ByteView checked = reader.take(4 + length);
  if (reader.u32() != libdeflate_crc32(0, checked.data(), checked.size())) {
    throw FormatError(fmt::format("the chunk at offset {} fails its CRC", offset));
  }
  return {as_text(checked.first(4)), checked.subspan(4)};
}

PngHeader read_png_header(ByteReader& reader) {
  const PngChunk chunk = next_png_chunk(reader.seek(kPngSignatureSize));
  if (chunk.type == "CgBI")
    throw FormatError("it is in Apple's CgBI variant", "use the file from before Xcode packed it");
  if (chunk.type != "IHDR") throw FormatError("it does not begin with an IHDR chunk");
  ByteReader fields(chunk.body, Endian::kBig);
  const std::uint32_t width = fields.u32();
  const std::uint32_t height = fields.u32();
  PngHeader header{checked_size(width, height), fields.u8(), fields.u8()};
  if (fields.u16() != 0) throw FormatError("its compression or filter method is unknown");
  header.interlaced = fields.u8() != 0;
  if (header.depth > 16) throw FormatError(fmt::format("it claims {} bits a channel", header.depth));
  return header;
}

PngChunks read_png_chunks(ByteView file) {
  ByteReader reader(file, Endian::kBig);
  PngChunks png{read_png_header(reader)};
  for (PngChunk chunk = next_png_chunk(reader); chunk.type != "IEND"; chunk = next_png_chunk(reader)) {
    if (chunk.type == "IDAT") {
      png.data.push_back(chunk.body);
      png.data_size += chunk.body.size();
    } else if (chunk.type == "PLTE" && png.data.empty()) {
      png.palette = chunk.body;
    } else if (chunk.type == "tRNS" && png.data.empty()) {
      png.transparency = chunk.body;
    } else if (chunk.type != "PLTE" && (chunk.type[0] & kPngOptionalChunk) == 0) {
      throw FormatError(fmt::format("it has an essential chunk of unknown type {}", to_hex(as_bytes(chunk.type))));
    }
  }
  const Size size = png.header.size;
  if (png.data_size * kBestDeflateRatio * 8 < std::size_t{1} * size.width * size.height * png.header.depth) {
    throw FormatError(fmt::format("it has too little data for {}x{} pixels", size.width, size.height));
  }
  return png;
}

Image apply_png_palette(const Mask& indices, const PngChunks& png) {
  std::vector<Color> palette;
  for (ByteReader colors(png.palette, Endian::kBig); colors.remaining() >= 3;) {
    const std::size_t index = palette.size();
    const std::uint8_t alpha = index < png.transparency.size() ? png.transparency[index] : 255;
    palette.push_back({colors.u8(), colors.u8(), colors.u8(), alpha});
  }
  return apply_palette(indices, palette);
}

/// 0 for what the fast path leaves to libpng.
int common_png_channels(const PngChunks& png) {
  if (png.header.depth != 8 || png.header.interlaced) return 0;
  switch (png.header.color_type) {
    case PNG_COLOR_TYPE_GRAY: return png.transparency.empty() ? 1 : 0;
    case PNG_COLOR_TYPE_PALETTE: return 1;
    case PNG_COLOR_TYPE_GRAY_ALPHA: return 2;
    case PNG_COLOR_TYPE_RGB: return png.transparency.empty() ? 3 : 0;
    case PNG_COLOR_TYPE_RGB_ALPHA: return 4;
    default: return 0;
  }
}

bool inflate_png_data(const PngChunks& png, std::span<std::uint8_t> to) {
  Bytes joined;
  if (png.data.size() > 1) {
    joined.reserve(png.data_size);
    for (const ByteView part : png.data) append(joined, part);
  }
  const ByteView data = png.data.size() == 1 ? png.data.front() : ByteView(joined);
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  return inflater && libdeflate_zlib_decompress(inflater.get(), data.data(), data.size(), to.data(), to.size(),
                                                nullptr) == LIBDEFLATE_SUCCESS;
}

/// The fast path. Anything unusual or wrong gives nothing, and libpng then reads it or says what is wrong.
std::optional<Image> read_common_png(const PngChunks& png) {
  const Size size = png.header.size;
  PngRows rows{.channels = common_png_channels(png), .width = size.width, .count = size.height};
  if (rows.channels == 0) return std::nullopt;
  const std::size_t stored_size = rows.stride() * size.height;
  const auto buffer = std::make_unique_for_overwrite<std::uint8_t[]>(stored_size + 2 * PngRows::kPadding);
  const std::span stored(buffer.get() + PngRows::kPadding, stored_size);
  if (!inflate_png_data(png, stored)) return std::nullopt;
  for (int y = 0; y < size.height; ++y) {
    if (stored[y * rows.stride()] > kPngPaeth) return std::nullopt;
  }

  Image picture = Image::uninitialized(size);
  const std::vector<Color> zeros(size.width, kClear);
  rows.stored = stored.data();
  rows.above = zeros.data();
  rows.to = picture.pixels().data();
  kernels().unfilter_png(rows);
  if (png.header.color_type != PNG_COLOR_TYPE_PALETTE) return picture;

  Mask indices = Mask::uninitialized(size);
  std::ranges::transform(picture.pixels(), indices.pixels().begin(), &Color::r);
  picture = {};
  return apply_png_palette(indices, png);
}

/// libpng reports errors by longjmp, so the functions that call it hold nothing that has a destructor.
class LibpngReader {
 public:
  explicit LibpngReader(ByteView file)
      : rest_(file),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info_(png_create_info_struct(png_)) {}
  ~LibpngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
  LibpngReader(const LibpngReader&) = delete;
  LibpngReader& operator=(const LibpngReader&) = delete;

  /// Palette indices into a Mask, or anything else into an Image.
  template <class Pixel>
  Raster<Pixel> read(Size size) {
    if (info_ == nullptr) throw std::bad_alloc();
    auto raster = Raster<Pixel>::uninitialized(size);
    std::vector<png_bytep> rows(size.height);
    for (int y = 0; y < size.height; ++y) rows[y] = reinterpret_cast<png_bytep>(raster.row(y).data());
    if (!read_rows(rows.data(), size.width * sizeof(Pixel))) throw FormatError(message_.data());
    return raster;
  }

 private:
  bool read_rows(png_bytepp rows, std::size_t row_size) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_set_read_fn(png_, this, on_read);
    png_set_crc_action(png_, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);  // read_png_chunks() has checked them.
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_read_info(png_, info_);
    if (png_get_color_type(png_, info_) == PNG_COLOR_TYPE_PALETTE) {
      png_set_packing(png_);
    } else {
      png_set_expand(png_);
      png_set_scale_16(png_);
      png_set_gray_to_rgb(png_);
      png_set_add_alpha(png_, 255, PNG_FILLER_AFTER);
    }
    png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    if (png_get_rowbytes(png_, info_) != row_size) png_error(png_, "its pixel layout is unknown");
    png_read_image(png_, rows);
    return true;
  }

  static void on_read(png_structp png, png_bytep to, std::size_t count) {
    ByteView& rest = static_cast<LibpngReader*>(png_get_io_ptr(png))->rest_;
    if (count > rest.size()) png_error(png, "it is cut short");
    std::copy_n(rest.begin(), count, to);
    rest = rest.subspan(count);
  }

  static void on_error(png_structp png, png_const_charp text) {
    auto& message = static_cast<LibpngReader*>(png_get_error_ptr(png))->message_;
    std::snprintf(message.data(), message.size(), "%s", text);
    png_longjmp(png, 1);
  }

  /// Oddities that leave the pixels whole pass, but not a failed zlib checksum.
  static void on_warning(png_structp png, png_const_charp text) {
    if (std::strstr(text, "incorrect data check") != nullptr) on_error(png, text);
  }

  std::array<char, 200> message_{};
  ByteView rest_;
  png_structp png_;
  png_infop info_;
};

Image read_by_libpng(ByteView file, const PngChunks& png) {
  LibpngReader reader(file);
  if (png.header.color_type != PNG_COLOR_TYPE_PALETTE) return reader.read<Color>(png.header.size);
  return apply_png_palette(reader.read<std::uint8_t>(png.header.size), png);
}

}  // namespace

Info probe_png(ByteView file) {
  ByteReader reader(file, Endian::kBig);
  return {Format::kPng, read_png_header(reader).size};
}

Image decode_png(ByteView file) {
  const PngChunks png = read_png_chunks(file);
  std::optional<Image> picture = read_common_png(png);
  return picture ? std::move(*picture) : read_by_libpng(file, png);
}

Image decode_png_with_libpng(ByteView file) {
  return read_by_libpng(file, read_png_chunks(file));
}

}  // namespace panelc::image
