#include <fmt/core.h>

#include "formats/image/codecs.h"
#include "formats/image/jpeg.h"
#include "formats/image/libjpeg.h"
#include "formats/image/pixels.h"

namespace panelc::image {
namespace {

/// Real files have about ten. Each costs a pass over the picture, however few bytes it has.
constexpr int kMostJpegScans = 100;
/// Huffman coding spends at least a bit on each block of 64 pixels.
constexpr std::size_t kMostPixelsPerJpegByte = 8 * 64;

void read_all_jpeg_scans(JpegHandle<jpeg_decompress_struct>& jpeg) {
  while (jpeg_input_complete(&jpeg.codec) == 0) {
    if (jpeg.codec.input_scan_number > kMostJpegScans) {
      throw Error("limit", fmt::format("the JPEG has more than {} scans", kMostJpegScans), "save it again");
    }
    jpeg.errors.guard([&] { jpeg_consume_input(&jpeg.codec); });
  }
}

/// Adobe's programs store 255 for no ink, and mark the file.
void convert_inks(Image& picture, bool adobe) {
  const int flip = adobe ? 0 : 255;
  for (Color& pixel : picture.pixels()) {
    const auto light = [&](int ink) {
      return static_cast<std::uint8_t>(((ink ^ flip) * (pixel.a ^ flip) + 127) / 255);
    };
    pixel = {light(pixel.r), light(pixel.g), light(pixel.b)};
  }
}

}  // namespace

Image decode_jpeg_as_stored(ByteView file) {
  JpegHandle<jpeg_decompress_struct> jpeg;
  jpeg_decompress_struct& codec = jpeg.codec;
  jpeg.errors.guard([&] {
    jpeg_create_decompress(&codec);
    jpeg_mem_src(&codec, file.data(), file.size());
    jpeg_read_header(&codec, TRUE);
  });
  const Size size = checked_size(codec.image_width, codec.image_height);
  if (codec.arith_code == 0 && file.size() * kMostPixelsPerJpegByte < std::size_t{1} * size.width * size.height) {
    throw FormatError(fmt::format("it has too little data for {}x{} pixels", size.width, size.height));
  }
  const bool inks = codec.num_components == 4;
  codec.out_color_space = inks ? JCS_CMYK : JCS_EXT_RGBA;
  jpeg.errors.guard([&] {
    codec.buffered_image = jpeg_has_multiple_scans(&codec);
    jpeg_start_decompress(&codec);
  });
  if (codec.buffered_image != 0) read_all_jpeg_scans(jpeg);

  Image picture = Image::uninitialized(size);
  const bool adobe = codec.saw_Adobe_marker != 0;
  jpeg.errors.guard([&] {
    if (codec.buffered_image != 0) jpeg_start_output(&codec, codec.input_scan_number);
    for (int y = 0; y < size.height; ++y) {
      auto* row = reinterpret_cast<JSAMPROW>(picture.row(y).data());
      jpeg_read_scanlines(&codec, &row, 1);
    }
    if (codec.buffered_image != 0) jpeg_finish_output(&codec);
    jpeg_finish_decompress(&codec);
  });
  if (inks) convert_inks(picture, adobe);
  return picture;
}

Info probe_jpeg(ByteView file) {
  constexpr int kFirstSidewaysOrientation = 5;
  const JpegStructure jpeg = analyse_jpeg(file);
  Size size = checked_size(jpeg.size.width, jpeg.size.height);
  if (jpeg.exif_orientation >= kFirstSidewaysOrientation) std::swap(size.width, size.height);
  return {Format::kJpeg, size};
}

Image decode_jpeg(ByteView file) {
  struct Correction {
    bool mirror;  ///< Left to right, before turning.
    int quarter_turns;
  };
  constexpr std::array<Correction, 8> kByOrientation{
      {{false, 0}, {true, 0}, {false, 2}, {true, 2}, {true, 3}, {false, 1}, {true, 1}, {false, 3}}};
  const JpegStructure jpeg = analyse_jpeg(file);
  checked_size(jpeg.size.width, jpeg.size.height);
  const Correction correction = kByOrientation.at(jpeg.exif_orientation - 1);
  Image picture = decode_jpeg_as_stored(file);
  for (int y = 0; correction.mirror && y < picture.height(); ++y) std::ranges::reverse(picture.row(y));
  if (correction.quarter_turns != 0) picture = rotate_clockwise(picture, correction.quarter_turns);
  return picture;
}

}  // namespace panelc::image
