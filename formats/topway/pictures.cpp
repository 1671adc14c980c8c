#include "formats/topway/pictures.h"

#include <fmt/core.h>

#include "formats/record.h"

namespace panelc::topway {
namespace {

constexpr std::size_t kSpriteHeaderBytes = 6;

/// Big-endian, although the pixels are not.
template <class Io>
void sprite_layout(Io& io, SpriteHeader& header) {
  io.field(0, header.size.width, 2);
  io.field(2, header.size.height, 2);
  io.field(4, header.frames, 2);
}

std::size_t pixel_bytes(Size size) {
  return std::size_t{2} * size.width * size.height;
}

}  // namespace

Bytes write_picture(const Image& picture, image::Dither dither) {
  return image::pack_565(picture, image::ChannelOrder::kBgr, dither);
}

Image read_picture(ByteView file, Size screen) {
  if (file.size() != pixel_bytes(screen)) {
    throw FormatError(fmt::format("it has {} bytes, but a {}x{} picture has {}", file.size(), screen.width,
                                  screen.height, pixel_bytes(screen)));
  }
  return image::unpack_565(file, screen, image::ChannelOrder::kBgr);
}

Bytes write_sprite_header(SpriteHeader header) {
  RecordWriter writer(kSpriteHeaderBytes, Endian::kBig);
  sprite_layout(writer, header);
  return writer.finish();
}

SpriteHeader read_sprite_header(ByteView file) {
  SpriteHeader header;
  RecordReader reader(file, Endian::kBig);
  sprite_layout(reader, header);
  const std::size_t size = kSpriteHeaderBytes + pixel_bytes(header.size) * header.frames;
  if (size != file.size() || size == kSpriteHeaderBytes) {
    throw FormatError(fmt::format("it has {} bytes, but its header promises {} frames of {}x{}", file.size(),
                                  header.frames, header.size.width, header.size.height));
  }
  return header;
}

Image read_sprite_frame(ByteView file, int index) {
  const Size size = read_sprite_header(file).size;
  const std::size_t frame = pixel_bytes(size);
  return read_picture(ByteReader(file, Endian::kBig).slice(kSpriteHeaderBytes + frame * index, frame), size);
}

}  // namespace panelc::topway
