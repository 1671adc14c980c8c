#include "formats/image/png_chunks.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include "formats/image/orientation.h"
#include "formats/unsupported.h"

namespace panelc::image {
namespace {

constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";
/// Set in the first letter of a chunk that a reader may skip.
constexpr char kPngOptionalChunk = 0x20;
/// Its length, type and CRC.
constexpr std::size_t kPngChunkOverhead = 12;
/// fcTL and fdAT chunks begin with their number.
constexpr std::size_t kPngSequenceBytes = 4;

struct PngChunk {
  std::string_view type;
  ByteView body;
};

PngChunk next_png_chunk(ByteReader& reader, PngScan scan) {
  const std::size_t offset = reader.position();
  const std::size_t length = reader.u32();
  const ByteView checked = reader.take(4 + length);
  const std::uint32_t crc = reader.u32();
  if (scan == PngScan::kChecked && crc != libdeflate_crc32(0, checked.data(), checked.size())) {
    throw FormatError(fmt::format("the chunk at offset {} fails its CRC", offset));
  }
  return {as_text(checked.first(4)), checked.subspan(4)};
}

bool holds_png_chunk(ByteReader reader) {
  const std::size_t left = reader.remaining();
  return left >= kPngChunkOverhead && reader.u32() <= left - kPngChunkOverhead;
}

PngHeader read_png_header(ByteReader& reader) {
  const PngChunk chunk = next_png_chunk(reader.seek(kPngSignature.size()), PngScan::kChecked);
  if (chunk.type == "CgBI") {
    throw UnsupportedFormat("it is in Apple's CgBI variant", "use the file from before Xcode packed it");
  }
  if (chunk.type != "IHDR") throw FormatError("it does not begin with an IHDR chunk");
  ByteReader fields(chunk.body, Endian::kBig);
  const std::uint32_t width = fields.u32();
  const std::uint32_t height = fields.u32();
  PngHeader header{checked_size(width, height), fields.u8(), fields.u8()};
  if (fields.u16() != 0) throw FormatError("its compression or filter method is unknown");
  header.interlaced = fields.u8() != 0;
  if (header.depth > 16) throw FormatError(fmt::format("it claims {} bits a channel", header.depth));
  return header;
}

void add_png_frame(PngChunks& png, ByteView control) {
  constexpr int kUsualTicksPerSecond = 100;
  ByteReader fields(control, Endian::kBig);
  fields.take(kPngSequenceBytes);
  const auto length = [&] { return static_cast<int>(std::min<std::uint32_t>(fields.u32(), kMaxSide + 1)); };
  const Size size{length(), length()};
  PngFrame frame{Rect::at({length(), length()}, size)};
  const Rect whole = png.still.area;
  if (frame.area.empty() || !whole.contains(frame.area) || (png.still.data.empty() && frame.area != whole)) {
    throw FormatError(fmt::format("frame {} is empty or does not fit the picture", png.animation.size() + 1));
  }
  const int ticks = fields.u16();
  const int given_rate = fields.u16();
  const int rate = given_rate == 0 ? kUsualTicksPerSecond : given_rate;
  frame.delay_ms = (ticks * 1000 + rate / 2) / rate;
  frame.disposal = static_cast<Disposal>(std::min<int>(fields.u8(), static_cast<int>(Disposal::kRestore)));
  frame.blends = fields.u8() != 0;
  png.animation.push_back(std::move(frame));
  checked_size(whole.width, whole.height, std::ssize(png.animation));
}

/// These count only before the pixels.
void read_png_color_chunk(PngChunks& png, const PngChunk& chunk) {
  if (chunk.type == "PLTE") png.palette = chunk.body;
  if (chunk.type == "tRNS") png.transparency = chunk.body;
  if (chunk.type == "iCCP") png.profile = chunk.body;
  if (chunk.type == "gAMA") png.gamma = chunk.body;
  if (chunk.type == "cHRM") png.chromaticities = chunk.body;
  if (chunk.type == "sRGB") png.is_srgb = true;
}

}  // namespace

std::size_t PngFrame::data_size() const {
  std::size_t size = 0;
  for (const ByteView part : data) size += part.size();
  return size;
}

PngChunks read_png_chunks(ByteView file, PngScan scan) {
  ByteReader reader(file, Endian::kBig);
  PngChunks png{read_png_header(reader)};
  png.still.area = Rect::of(png.header.size);
  std::uint32_t promised_frames = 0;
  while (scan == PngScan::kChecked || holds_png_chunk(reader)) {
    const PngChunk chunk = next_png_chunk(reader, scan);
    if (chunk.type == "IEND") break;
    if (chunk.type == "IDAT") {
      png.still.data.push_back(chunk.body);
      if (!png.animation.empty()) png.animation.back().data.push_back(chunk.body);
    } else if (chunk.type == "acTL" && png.still.data.empty()) {
      promised_frames = ByteReader(chunk.body, Endian::kBig).u32();
    } else if (chunk.type == "fcTL" && promised_frames > 0) {
      add_png_frame(png, chunk.body);
    } else if (chunk.type == "fdAT" && !png.animation.empty()) {
      png.animation.back().data.push_back(ByteReader(chunk.body, Endian::kBig).seek(kPngSequenceBytes).rest());
    } else if (chunk.type == "eXIf") {
      png.orientation = exif_orientation(chunk.body).value_or(1);
    } else if (scan == PngScan::kChecked && chunk.type != "PLTE" && (chunk.type[0] & kPngOptionalChunk) == 0) {
      throw FormatError(fmt::format("it has an essential chunk of unknown type {}", to_hex(as_bytes(chunk.type))));
    } else if (png.still.data.empty()) {
      read_png_color_chunk(png, chunk);
    }
  }
  if (png.animation.size() != promised_frames) {
    throw FormatError(fmt::format("it has {} of its {} frames", png.animation.size(), promised_frames));
  }
  return png;
}

Bytes png_of_frame(const PngChunks& png, const PngFrame& frame) {
  ByteWriter file(Endian::kBig);
  const auto add = [&](std::string_view type, ByteView body) {
    if (!body.empty() || type == "IEND") file.u32(body.size()).text(type).bytes(body).u32(0);
  };
  ByteWriter header(Endian::kBig);
  header.u32(frame.area.width).u32(frame.area.height).u8(png.header.depth).u8(png.header.color_type);
  file.text(kPngSignature);
  add("IHDR", header.u16(0).u8(png.header.interlaced ? 1 : 0).view());
  add("PLTE", png.palette);
  add("tRNS", png.transparency);
  for (const ByteView part : frame.data) add("IDAT", part);
  add("IEND", {});
  return file.finish();
}

}  // namespace panelc::image
