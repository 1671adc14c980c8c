#include <fmt/core.h>

#include <array>

#include "formats/image/codecs.h"

// stb_image is not used here. It takes missing pixels for success, reads outside its buffer for disposal method 3, and
// refuses files that go on coding with a full table, as optimisers write them.

namespace panelc::image {
namespace {

constexpr std::size_t kGifSignatureSize = 6;
constexpr std::uint8_t kGifExtension = 0x21;
constexpr std::uint8_t kGifImage = 0x2C;
constexpr std::uint8_t kGifTrailer = 0x3B;
constexpr std::uint8_t kGifGraphicControl = 0xF9;
constexpr std::uint8_t kGifHasPalette = 0x80;
constexpr std::uint8_t kGifInterlaced = 0x40;
constexpr std::uint8_t kGifHasTransparency = 0x01;
constexpr int kGifWidestCode = 12;

struct GifControl {
  Disposal disposal = Disposal::kLeave;
  int delay_ms = 0;
  std::optional<std::uint8_t> transparent;
};

struct GifFrame {
  GifControl control;
  Rect area;
  bool interlaced = false;
  ByteView palette;
  int index_bits = 0;
  Bytes codes;
};

struct GifFile {
  Size size;
  std::vector<GifFrame> frames;
};

Bytes join_gif_blocks(ByteReader& reader) {
  Bytes joined;
  while (const std::size_t size = reader.u8()) append(joined, reader.take(size));
  return joined;
}

ByteView read_gif_palette(ByteReader& reader, std::uint8_t flags, ByteView otherwise) {
  return (flags & kGifHasPalette) != 0 ? reader.take(3 * (2U << (flags & 7))) : otherwise;
}

GifControl read_gif_control(ByteView block) {
  ByteReader reader(block, Endian::kLittle);
  const std::uint8_t flags = reader.u8();
  const int method = flags >> 2 & 7;
  GifControl control{method == 2 ? Disposal::kErase : (method == 3 ? Disposal::kRestore : Disposal::kLeave),
                     reader.u16() * 10};
  if ((flags & kGifHasTransparency) != 0) control.transparent = reader.u8();
  return control;
}

GifFrame read_gif_frame(ByteReader& reader, const GifControl& control, ByteView global_palette) {
  GifFrame frame{control, {reader.u16(), reader.u16(), reader.u16(), reader.u16()}};
  const std::uint8_t flags = reader.u8();
  frame.interlaced = (flags & kGifInterlaced) != 0;
  frame.palette = read_gif_palette(reader, flags, global_palette);
  frame.index_bits = reader.u8();
  if (frame.index_bits < 1 || frame.index_bits > 8) throw FormatError("a frame's code size is not 1 to 8 bits");
  frame.codes = join_gif_blocks(reader);
  return frame;
}

GifFile read_gif(ByteView file) {
  ByteReader reader(file, Endian::kLittle);
  const int width = reader.seek(kGifSignatureSize).u16();
  GifFile gif{checked_size(width, reader.u16())};
  const std::uint8_t flags = reader.u8();
  reader.take(2);  // Background colour and aspect ratio, which browsers ignore too.
  const ByteView palette = read_gif_palette(reader, flags, {});

  GifControl control;
  std::int64_t stored_pixels = 0;
  for (std::uint8_t kind = reader.u8(); kind != kGifTrailer; kind = reader.u8()) {
    if (kind == kGifExtension) {
      const std::uint8_t label = reader.u8();
      const Bytes block = join_gif_blocks(reader);
      if (label == kGifGraphicControl) control = read_gif_control(block);
    } else if (kind == kGifImage) {
      gif.frames.push_back(read_gif_frame(reader, std::exchange(control, {}), palette));
      checked_size(gif.size.width, gif.size.height, std::ssize(gif.frames));
      const Rect area = gif.frames.back().area;
      // A frame may overhang the picture, so the picture's size does not bound it.
      stored_pixels += std::int64_t{area.width} * area.height;
      if (stored_pixels > kMaxPixels) {
        throw Error("limit", fmt::format("its frames have more than {} million pixels", kMaxPixels / 1'000'000),
                    "scale it down, or drop frames");
      }
    } else if (kind != 0) {  // Some writers end a frame with a second terminator.
      throw FormatError(fmt::format("unknown block {:02X} at offset {}", kind, reader.position() - 1));
    }
  }
  if (gif.frames.empty()) throw FormatError("it has no frames");
  return gif;
}

/// LZW. Every string in the table has been output before, so it is kept as a place in the output.
Mask expand_gif_codes(const GifFrame& frame) {
  struct Run {
    std::size_t start = 0;
    std::size_t length = 0;
  };
  const unsigned clear_code = 1U << frame.index_bits;
  const unsigned end_code = clear_code + 1;
  Mask indices = Mask::uninitialized(frame.area.size());
  const std::span<std::uint8_t> out = indices.pixels();
  ByteReader reader(frame.codes, Endian::kLittle);
  std::vector<Run> table(end_code + 1);
  Run last;
  int width = frame.index_bits + 1;
  unsigned bits = 0;
  int held = 0;
  for (std::size_t done = 0; done < out.size();) {
    for (; held < width && !reader.at_end(); held += 8) bits |= unsigned{reader.u8()} << held;
    const unsigned code = bits & ((1U << width) - 1);
    if (held < width || code == end_code) throw FormatError("a frame ends before its last pixel");
    bits >>= width;
    held -= width;
    if (code == clear_code) {
      table.resize(end_code + 1);
      width = frame.index_bits + 1;
      last = {};
      continue;
    }
    if (last.length > 0 && table.size() < 1U << kGifWidestCode) table.push_back({last.start, last.length + 1});
    if (code >= table.size()) throw FormatError("a frame's compressed data is corrupt");
    if (table.size() >= 1U << width && width < kGifWidestCode) ++width;
    if (code < clear_code) {
      last = {done, 1};
      out[done] = code;
    } else {
      last = {done, std::min(table[code].length, out.size() - done)};
      for (std::size_t i = 0; i < last.length; ++i) out[done + i] = out[table[code].start + i];
    }
    done += last.length;
  }
  return indices;
}

Mask deinterlace_gif(const Mask& stored) {
  constexpr std::array<std::pair<int, int>, 4> kFirstRowAndStep{{{0, 8}, {4, 8}, {2, 4}, {1, 2}}};
  Mask ordered = Mask::uninitialized(stored.size());
  int from = 0;
  for (const auto& [first, step] : kFirstRowAndStep) {
    for (int y = first; y < stored.height(); y += step) std::ranges::copy(stored.row(from++), ordered.row(y).begin());
  }
  return ordered;
}

Image gif_frame_pixels(const GifFrame& frame) {
  if (frame.area.empty()) return {};
  std::vector<Color> palette;
  for (ByteReader colors(frame.palette, Endian::kLittle); !colors.at_end();) {
    palette.push_back({colors.u8(), colors.u8(), colors.u8()});
  }
  if (const auto transparent = frame.control.transparent) {
    palette.resize(std::max<std::size_t>(palette.size(), *transparent + 1));
    palette[*transparent] = kClear;
  }
  const Mask indices = expand_gif_codes(frame);
  return frame.interlaced ? apply_palette(deinterlace_gif(indices), palette) : apply_palette(indices, palette);
}

}  // namespace

Info probe_gif(ByteView file) {
  const GifFile gif = read_gif(file);
  Info info{Format::kGif, gif.size, static_cast<int>(gif.frames.size())};
  if (info.frames == 1) return info;
  for (const GifFrame& frame : gif.frames) info.delays_ms.push_back(shown_delay_ms(frame.control.delay_ms));
  return info;
}

std::vector<Image> decode_gif(ByteView file, std::size_t most_frames) {
  const GifFile gif = read_gif(file);
  Composer composer(gif.size);
  for (const GifFrame& frame : std::span(gif.frames).first(std::min(most_frames, gif.frames.size()))) {
    composer.add(gif_frame_pixels(frame), frame.area.origin(), true, frame.control.disposal);
  }
  return composer.finish();
}

}  // namespace panelc::image
