#pragma once

#include "formats/bytes.h"
#include "formats/image/image.h"

namespace panelc::image {

enum class Format { kPng, kJpeg, kBmp, kGif };

/// Limits on a picture file. A larger one is refused from its header, before any pixel is decoded.
inline constexpr int kMaxSide = 16384;
inline constexpr std::int64_t kMaxPixels = 64'000'000;  ///< Counted over all frames.
inline constexpr int kMaxFrames = 10'000;

struct Info {
  Format format = Format::kPng;
  Size size;  ///< Upright: after any Exif rotation.
  int frames = 1;
  int frame_ms = 0;  ///< The first frame's delay, if animated.
};

// The content decides the format, never the file name. Damaged or unknown data throws FormatError; a picture past the
// limits throws Error with the check `limit`.

/// Reads headers only.
Info probe(ByteView file);
/// The first frame, upright.
Image decode(ByteView file);
/// Every frame, each composed to full size.
std::vector<Image> decode_frames(ByteView file);

}  // namespace panelc::image
