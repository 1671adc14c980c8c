#include <fmt/core.h>

#include <map>

#include "formats/image/codecs.h"
#include "formats/image/jpeg.h"
#include "formats/image/libjpeg.h"
#include "formats/image/orientation.h"
#include "formats/image/profile.h"
#include "formats/unsupported.h"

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

ByteView body_of(ByteView file, const JpegSegment& segment) {
  return file.subspan(segment.offset + 4, segment.size - 4);
}

/// A profile is cut into APP2 segments, each with its number and their count after the name.
Bytes jpeg_profile(ByteView file, const JpegStructure& jpeg) {
  constexpr std::string_view kName{"ICC_PROFILE\0", 12};
  std::map<int, ByteView> parts;
  for (const JpegSegment& segment : jpeg.segments) {
    if (segment.marker != JPEG_APP0 + 2) continue;
    const ByteView body = body_of(file, segment);
    if (body.size() < kName.size() + 2 || !as_text(body).starts_with(kName)) continue;
    parts.emplace(body[kName.size()], body.subspan(kName.size() + 2));
  }
  Bytes profile;
  for (const auto& [number, part] : parts) append(profile, part);
  return profile;
}

Samples jpeg_samples(int components, bool adobe) {
  if (components == 4) return adobe ? Samples::kInvertedInks : Samples::kInks;
  return components == 1 ? Samples::kGrey : Samples::kRgb;
}

/// libjpeg reads only the frames SOF0 to SOF2, SOF9 and SOF10, of 8 bits.
void require_common_jpeg(ByteView file, const JpegStructure& jpeg) {
  constexpr std::string_view kCommonFrames = "\xC0\xC1\xC2\xC9\xCA";
  constexpr std::string_view kRareFrames = "\xC3\xC5\xC6\xC7\xCB\xCD\xCE\xCF";
  for (const JpegSegment& segment : jpeg.segments) {
    const auto among = [&](std::string_view all) { return all.find(static_cast<char>(segment.marker)) != all.npos; };
    if (among(kRareFrames)) throw UnsupportedFormat("it is lossless or hierarchical", "save it as PNG");
    if (among(kCommonFrames) && body_of(file, segment)[0] == 12) {
      throw UnsupportedFormat("it has 12 bits a channel", "save it as PNG");
    }
  }
}

Image read_jpeg_pixels(ByteView file, ByteView profile) {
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
  const ToSrgb to_srgb(profile, jpeg_samples(codec.num_components, adobe));
  to_srgb.convert(picture);
  if (inks && !to_srgb) convert_inks(picture, adobe);
  return picture;
}

}  // namespace

Image decode_jpeg_as_stored(ByteView file) {
  return read_jpeg_pixels(file, {});
}

bool needs_color_conversion(ByteView jpeg) {
  const JpegStructure structure = analyse_jpeg(jpeg);
  return static_cast<bool>(ToSrgb(jpeg_profile(jpeg, structure), jpeg_samples(structure.components, false)));
}

Info probe_jpeg(ByteView file) {
  const JpegStructure jpeg = analyse_jpeg(file);
  return {Format::kJpeg, upright(checked_size(jpeg.size.width, jpeg.size.height), jpeg.exif_orientation)};
}

Image decode_jpeg(ByteView file) {
  const JpegStructure jpeg = analyse_jpeg(file);
  checked_size(jpeg.size.width, jpeg.size.height);
  require_common_jpeg(file, jpeg);
  return upright(read_jpeg_pixels(file, jpeg_profile(file, jpeg)), jpeg.exif_orientation);
}

}  // namespace panelc::image
