#pragma once

#include "formats/image/jpeg.h"

namespace panelc::image {

/// All that decides the bytes of an encoding, given the picture.
struct JpegSetting {
  JpegStyle style;
  int quality = 0;
  /// A coefficient that saves less squared error than this is dropped. 0 is plain libjpeg.
  float thrift = 0;
};

Bytes encode_jpeg(const Image& picture, const JpegSetting& setting);

/// What one encoding measured, by encoding and decoding it.
struct JpegTrial {
  JpegSetting setting;
  std::uint64_t bytes = 0;
  std::uint64_t error = 0;  ///< As squared_error().
};

struct FoundJpeg {
  JpegTrial trial;
  Bytes file;
};

/// The smallest encoding found that reaches `least_psnr`, looking at every plain quality that might and then for
/// thriftier ones. Nothing if none does.
std::optional<FoundJpeg> smallest_jpeg(const Image& picture, std::span<const JpegStyle> styles, double least_psnr);

/// The least error at quality 100. smallest_jpeg() always reaches it.
JpegTrial finest_jpeg(const Image& picture, std::span<const JpegStyle> styles);

/// Encodings from the coarsest up to one that nearly fills `most_bytes`. The coarsest is there even if it is too large.
std::vector<JpegTrial> jpeg_ladder(const Image& picture, std::span<const JpegStyle> styles, std::uint64_t most_bytes);

}  // namespace panelc::image
