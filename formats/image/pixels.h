#pragma once

#include "formats/bytes.h"
#include "formats/image/image.h"

namespace panelc::image {

/// `top` over `bottom`, with the alpha of `top` scaled by `coverage`.
Color over(Color bottom, Color top, std::uint8_t coverage = 255);

// Drawing is clipped to the canvas and blends by alpha.
void fill(Image& canvas, Rect area, Color color);
void draw(Image& canvas, Point at, const Image& picture);
void draw(Image& canvas, Point at, const Mask& ink, Color color);

/// What lies outside the picture comes out clear.
Image crop(const Image& picture, Rect area);
Image rotate_clockwise(const Image& picture, int quarter_turns);
/// Filtered and alpha-aware, with the same result on every processor.
Image resize(const Image& picture, Size size);

/// Unfiltered, as displays scale glyphs: `from` pixels become `to`. The result has at least one.
Mask scale_nearest(const Mask& ink, Size from, Size to);
bool is_opaque(const Image& picture);
/// The smallest rectangle around the pixels that are not fully clear.
Rect ink_bounds(const Image& picture);

/// Which colour has the top five bits of a 16-bit pixel.
enum class ChannelOrder { kRgb, kBgr };

enum class Dither {
  kNone,       ///< Truncate.
  kDiffusion,  ///< Floyd-Steinberg, with the arithmetic of TOPWAY's newer editor.
};

/// Little-endian 16-bit pixels. Alpha is ignored.
Bytes pack_565(const Image& picture, ChannelOrder order, Dither dither = Dither::kNone);
/// Throws FormatError unless `pixels` has exactly two bytes for each pixel.
Image unpack_565(ByteView pixels, Size size, ChannelOrder order);

/// Full ink where the picture, laid over white, is darker than `threshold`.
Mask dark_pixels(const Image& picture, int threshold, Dither dither);
/// Rows from the top, each padded to whole bytes, leftmost pixel in the top bit, 1 where coverage is 128 or more.
Bytes pack_bits(const Mask& ink);
/// How many bytes pack_bits() gives.
std::size_t packed_size(Size size);
/// Throws FormatError if `bits` is too short.
Mask unpack_bits(ByteView bits, Size size);

}  // namespace panelc::image
