#pragma once

#include "formats/image/decode.h"

// The reader of each format, for decode.cpp to choose among. Each applies the limits before it allocates.

namespace panelc::image {

/// Throws unless a picture of this size has pixels and is within the limits.
Size checked_size(std::int64_t width, std::int64_t height, std::int64_t frames = 1);
/// Throws FormatError for an index that the palette lacks.
Image apply_palette(const Mask& indices, std::span<const Color> palette);

/// As browsers do, takes a delay of 10 ms or less for one that was never set.
int shown_delay_ms(int stored_ms);

/// What happens to a frame's area before the next frame.
enum class Disposal { kLeave, kErase, kRestore };

/// Builds the whole frames of a GIF or PNG animation from the parts that its file holds.
class Composer {
 public:
  explicit Composer(Size size) : size_(size) {}

  /// `part` is clipped to the picture. Unless it `blends`, its clear pixels replace what is under them too.
  void add(const Image& part, Point at, bool blends, Disposal disposal);
  std::vector<Image> finish() { return std::move(frames_); }

 private:
  Size size_;
  Image canvas_;
  std::vector<Image> frames_;
};

Info probe_png(ByteView file);
std::vector<Image> decode_png(ByteView file, std::size_t most_frames);
/// The numbers of the still picture as they are stored, and never by the fast path.
Image decode_png_with_libpng(ByteView file);

Info probe_jpeg(ByteView file);
Image decode_jpeg(ByteView file);

Info probe_bmp(ByteView file);
Image decode_bmp(ByteView file);

Info probe_gif(ByteView file);
std::vector<Image> decode_gif(ByteView file, std::size_t most_frames);

Info probe_webp(ByteView file);
std::vector<Image> decode_webp(ByteView file, std::size_t most_frames);

/// Whether the file begins like an SVG, plain or in gzip.
bool looks_like_svg(ByteView file);
Info probe_svg(ByteView file);

}  // namespace panelc::image
