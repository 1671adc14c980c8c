#pragma once

#include "formats/bytes.h"
#include "formats/image/image.h"
#include "formats/image/pixels.h"

// DPnnnn.bin, DInnnn.bin and ANInnn.bin. Their pixels have blue in the top bits, unlike the colours in records.

namespace panelc::topway {

/// A full-screen picture: pixels and nothing else.
Bytes write_picture(const Image& picture, image::Dither dither = image::Dither::kNone);
/// Throws FormatError if the file is not of the screen's size.
Image read_picture(ByteView file, Size screen);

/// The start of an icon or animation file. The frames follow it, each as write_picture() gives it.
struct SpriteHeader {
  Size size;
  int frames = 1;
};

Bytes write_sprite_header(SpriteHeader header);
/// Throws FormatError unless the file holds exactly the frames that the header promises, and at least one pixel.
SpriteHeader read_sprite_header(ByteView file);
/// Throws FormatError if the file is damaged or has no such frame.
Image read_sprite_frame(ByteView file, int index);

}  // namespace panelc::topway
