#include <fmt/core.h>
#include <libdeflate.h>
#include <png.h>

#include <array>
#include <cstdio>

#include "formats/image/kernels.h"
#include "formats/image/orientation.h"
#include "formats/image/png_chunks.h"
#include "formats/image/profile.h"

namespace panelc::image {
namespace {

/// No deflate stream grows by more than this, so a shorter one cannot hold the picture.
constexpr std::size_t kBestDeflateRatio = 1032;
/// The largest profiles in use, for printing, have a few megabytes.
constexpr std::size_t kMostProfileBytes = 16 << 20;

using Inflater = std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)>;

Inflater make_inflater() {
  Inflater inflater(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  return inflater;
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

bool inflate_png_data(const PngFrame& frame, std::span<std::uint8_t> to) {
  Bytes joined;
  if (frame.data.size() > 1) {
    joined.reserve(frame.data_size());
    for (const ByteView part : frame.data) append(joined, part);
  }
  const ByteView data = frame.data.size() == 1 ? frame.data.front() : ByteView(joined);
  return libdeflate_zlib_decompress(make_inflater().get(), data.data(), data.size(), to.data(), to.size(), nullptr) ==
         LIBDEFLATE_SUCCESS;
}

/// The fast path. Anything unusual or wrong gives nothing, and libpng then reads it or says what is wrong.
std::optional<Image> read_common_png(const PngChunks& png, const PngFrame& frame) {
  const Size size = frame.area.size();
  PngRows rows{.channels = common_png_channels(png), .width = size.width, .count = size.height};
  if (rows.channels == 0) return std::nullopt;
  const std::size_t stored_size = rows.stride() * size.height;
  const auto buffer = std::make_unique_for_overwrite<std::uint8_t[]>(stored_size + 2 * PngRows::kPadding);
  const std::span stored(buffer.get() + PngRows::kPadding, stored_size);
  if (!inflate_png_data(frame, stored)) return std::nullopt;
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

Image read_by_libpng(const PngChunks& png, const PngFrame& frame) {
  const Bytes file = png_of_frame(png, frame);
  LibpngReader reader(file);
  if (png.header.color_type != PNG_COLOR_TYPE_PALETTE) return reader.read<Color>(frame.area.size());
  return apply_png_palette(reader.read<std::uint8_t>(frame.area.size()), png);
}

Image read_png_frame(const PngChunks& png, const PngFrame& frame) {
  const Size size = frame.area.size();
  if (frame.data_size() * kBestDeflateRatio * 8 < std::size_t{1} * size.width * size.height * png.header.depth) {
    throw FormatError(fmt::format("it has too little data for {}x{} pixels", size.width, size.height));
  }
  std::optional<Image> picture = read_common_png(png, frame);
  return picture ? std::move(*picture) : read_by_libpng(png, frame);
}

/// An iCCP chunk is a name, a zero, the compression method and the profile. Empty if it is damaged.
Bytes inflate_png_profile(ByteView chunk) {
  const std::size_t name_end = as_text(chunk).find('\0');
  if (name_end == std::string_view::npos || name_end + 2 > chunk.size()) return {};
  const ByteView packed = chunk.subspan(name_end + 2);
  const std::size_t room = std::min(packed.size() * kBestDeflateRatio, kMostProfileBytes);
  const auto profile = std::make_unique_for_overwrite<std::uint8_t[]>(room);
  std::size_t size = 0;
  const auto result =
      libdeflate_zlib_decompress(make_inflater().get(), packed.data(), packed.size(), profile.get(), room, &size);
  return to_bytes(ByteView(profile.get(), result == LIBDEFLATE_SUCCESS ? size : 0));
}

/// A profile beats the sRGB chunk, which beats gAMA. Browsers heed cHRM only beside gAMA.
ToSrgb png_to_srgb(const PngChunks& png) {
  constexpr double kUnit = 100'000;
  if (const Bytes profile = inflate_png_profile(png.profile); !profile.empty()) {
    return {profile, (png.header.color_type & PNG_COLOR_MASK_COLOR) != 0 ? Samples::kRgb : Samples::kGrey};
  }
  if (png.is_srgb || png.gamma.size() != 4) return {};
  Calibration calibration{ByteReader(png.gamma, Endian::kBig).u32() / kUnit};
  if (png.chromaticities.size() == 4 * calibration.chromaticities.size()) {
    ByteReader fields(png.chromaticities, Endian::kBig);
    for (double& value : calibration.chromaticities) value = fields.u32() / kUnit;
  }
  return ToSrgb(calibration);
}

}  // namespace

Info probe_png(ByteView file) {
  const PngChunks png = read_png_chunks(file, PngScan::kQuick);
  Info info{Format::kPng, upright(png.header.size, png.orientation)};
  if (png.animation.size() < 2) return info;
  info.frames = static_cast<int>(png.animation.size());
  for (const PngFrame& frame : png.animation) info.delays_ms.push_back(shown_delay_ms(frame.delay_ms));
  return info;
}

std::vector<Image> decode_png(ByteView file, std::size_t most_frames) {
  const PngChunks png = read_png_chunks(file, PngScan::kChecked);
  Composer composer(png.header.size);
  for (const PngFrame& frame : std::span(png.animation).first(std::min(most_frames, png.animation.size()))) {
    composer.add(read_png_frame(png, frame), frame.area.origin(), frame.blends, frame.disposal);
  }
  std::vector<Image> frames = composer.finish();
  if (frames.empty()) frames.push_back(read_png_frame(png, png.still));
  const ToSrgb to_srgb = png_to_srgb(png);
  for (Image& frame : frames) {
    to_srgb.convert(frame);
    frame = upright(std::move(frame), png.orientation);
  }
  return frames;
}

Image decode_png_with_libpng(ByteView file) {
  const PngChunks png = read_png_chunks(file, PngScan::kChecked);
  return read_by_libpng(png, png.still);
}

}  // namespace panelc::image
