#pragma once

#include "formats/image/decode.h"

// The reader of each format, for decode.cpp to choose among. Each applies the limits before it allocates.

namespace panelc::image {

/// Throws unless a picture of this size has pixels and is within the limits.
Size checked_size(std::int64_t width, std::int64_t height, std::int64_t frames = 1);
/// Throws FormatError for an index that the palette lacks.
Image apply_palette(const Mask& indices, std::span<const Color> palette);

Info probe_png(ByteView file);
Image decode_png(ByteView file);
/// As decode_png(), but never by the fast path.
Image decode_png_with_libpng(ByteView file);

Info probe_jpeg(ByteView file);
Image decode_jpeg(ByteView file);

Info probe_bmp(ByteView file);
Image decode_bmp(ByteView file);

Info probe_gif(ByteView file);
std::vector<Image> decode_gif(ByteView file, std::size_t most_frames);

}  // namespace panelc::image
