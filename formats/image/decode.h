#pragma once

#include "formats/bytes.h"
#include "formats/image/image.h"

namespace panelc::image {

enum class Format { kPng, kJpeg, kBmp, kGif, kWebp, kSvg };

/// Such as `WebP`.
std::string_view name(Format format);

/// Limits on a picture file. A larger one is refused from its header, before any pixel is decoded.
inline constexpr int kMaxSide = 16384;
inline constexpr std::int64_t kMaxPixels = 64'000'000;  ///< Counted over all frames.
inline constexpr int kMaxFrames = 10'000;

struct Info {
  Format format = Format::kPng;
  Size size;  ///< Upright: after any Exif rotation. Of an SVG, its natural size to the nearest pixel.
  int frames = 1;
  std::vector<int> delays_ms;  ///< How long a browser shows each frame. Empty for a still picture.
  // Of an SVG.
  Size shape;                      ///< Its proportions, finer than whole pixels give them.
  bool takes_color = false;        ///< Whether it uses `currentColor`.
  std::vector<std::string> links;  ///< The paths of the pictures that it shows, from its own folder.
};

// The content decides the format, never the file name. Damaged or unknown data throws FormatError, with the check
// `unsupported-format` if it is of a known kind that we do not read. A picture past the limits throws Error with the
// check `limit`. Pixels come out in sRGB. An SVG is only probed here; see svg.h.

/// Decodes no pixels.
Info probe(ByteView file);
/// The first frame, upright.
Image decode(ByteView file);
/// Every frame, each composed to full size.
std::vector<Image> decode_frames(ByteView file);

}  // namespace panelc::image
