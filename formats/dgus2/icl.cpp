#include "formats/dgus2/icl.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/dgus2/container.h"

namespace panelc::dgus2 {
namespace {

constexpr std::size_t kIclIndexAt = 0x10;
constexpr std::size_t kIclMostImages = 0x10000;
constexpr std::size_t kIclAlignment = 4;
/// Width, height, length of the head, length of the body.
constexpr std::size_t kIclRecordHeadBytes = 10;
constexpr std::size_t kIclClosingZeros = 8;
/// Most vendor files fill the head with this; the others use zeros.
constexpr std::uint8_t kIclFiller = 0xFF;

constexpr std::uint16_t kJpegStart = 0xFFD8;
constexpr std::uint16_t kJpegEnd = 0xFFD9;
constexpr std::uint16_t kJpegBaselineFrame = 0xFFC0;
constexpr std::uint16_t kJpegProgressiveFrame = 0xFFC2;
constexpr std::uint16_t kJpegHuffman = 0xFFC4;
constexpr std::uint16_t kJpegScan = 0xFFDA;
constexpr std::uint16_t kJpegQuantiser = 0xFFDB;
constexpr std::uint16_t kJpegJfif = 0xFFE0;
constexpr int kJpegSampling444 = 0x11;
constexpr int kJpegSampling420 = 0x22;

/// Where a JPEG's head ends, and what it holds.
struct JpegHead {
  std::vector<std::uint16_t> markers;
  ByteView frame;             ///< The content of the SOF segment.
  std::size_t length_at = 0;  ///< Of the SOS segment's length field.
  std::size_t length = 0;     ///< What that field should say, without any filler.
};

JpegHead walk_jpeg_head(ByteView jpeg) {
  ByteReader reader(jpeg, Endian::kBig);
  if (reader.u16() != kJpegStart) throw FormatError("an image is not a JPEG");
  JpegHead head;
  for (;;) {
    const std::uint16_t marker = reader.u16();
    const std::size_t length_at = reader.position();
    const std::size_t length = reader.u16();
    if (marker >> 8 != 0xFF || length < 2) throw FormatError("a JPEG's headers are damaged");
    head.markers.push_back(marker);
    if (marker == kJpegScan) {
      // The length field, the count of components, two bytes for each, and three for the spectral selection.
      head.length = 2 + 1 + 2 * std::size_t{reader.u8()} + 3;
      head.length_at = length_at;
      reader.slice(length_at, head.length);
      return head;
    }
    const ByteView content = reader.take(length - 2);
    if (marker >= kJpegBaselineFrame && marker <= kJpegProgressiveFrame) head.frame = content;
  }
}

void write_icl_record(ByteWriter& writer, ByteView jpeg) {
  const JpegHead head = walk_jpeg_head(jpeg);
  const std::size_t cut = head.length_at + head.length;
  const auto padding = [](std::size_t size) { return (kIclAlignment - size % kIclAlignment) % kIclAlignment; };
  const std::size_t filler = padding(kIclRecordHeadBytes + cut);
  if (cut + filler > UINT16_MAX) throw FormatError("a JPEG's headers are too long for an image library");
  const ByteView body = jpeg.subspan(cut);
  const std::size_t zeros = padding(body.size()) + kIclClosingZeros;

  ByteReader frame(head.frame, Endian::kBig);
  const std::uint16_t height = frame.seek(1).u16();
  writer.u16(frame.u16()).u16(height).u16(cut + filler).u32(body.size() + zeros);
  const std::size_t start = writer.size();
  writer.bytes(jpeg.first(cut)).fill(filler, kIclFiller).bytes(body).fill(zeros);
  writer.patch(start + head.length_at, head.length + filler, 2);
}

/// The least of a series of lengths, each a quarter more than the one before, that holds the record. Each ID has a
/// series of its own, or pages that are alike could all lie at the edge of their room.
std::size_t room_for_record(ImageId id, std::size_t bytes) {
  constexpr std::size_t kLeastWords = 64;
  constexpr std::size_t kSeries = 16;
  std::size_t words = kLeastWords + std::size_t{7} * id.value % kSeries;
  while (words * kIclAlignment < bytes) words += words / 4;
  return std::min(words, bytes / kIclAlignment * 5 / 4) * kIclAlignment;
}

}  // namespace

Icl read_icl(ByteView file) {
  const std::optional<Container> container = read_container(file);
  if (!container || container->kind != ContainerKind::kImages) throw FormatError("it is not an image library");
  Icl library;
  ByteReader index(file, Endian::kBig);
  index.seek(kIclIndexAt);
  // The count in the header means different things in different files, so the index runs up to the first record.
  std::size_t index_end = std::min(file.size(), kIclIndexAt + 4 * kIclMostImages);
  for (std::size_t id = 0; index.position() + 4 <= index_end; ++id) {
    const std::size_t offset = index.u32();
    if (offset == 0) {
      if (library.images.empty() && index.position() >= container->size) break;
      continue;
    }
    if (offset < index.position()) throw FormatError(fmt::format("image {} lies inside the index", id));
    index_end = std::min(index_end, offset);
    try {
      ByteReader record(file, Endian::kBig);
      IclImage image{.offset = offset};
      image.size.width = record.seek(offset).u16();
      image.size.height = record.u16();
      const std::size_t head_bytes = record.u16();
      const std::size_t body_bytes = record.u32();
      image.head = record.take(head_bytes);
      library.aligned &= offset % kIclAlignment == 0 && record.position() % kIclAlignment == 0;
      image.body = record.take(body_bytes);
      library.images.emplace(ImageId(static_cast<std::uint16_t>(id)), image);
    } catch (const FormatError&) {
      throw FormatError(fmt::format("image {} runs past the end of the file", id));
    }
  }
  return library;
}

Bytes to_jpeg(const IclImage& image) {
  const JpegHead head = walk_jpeg_head(image.head);
  ByteView body = image.body;
  while (!body.empty() && body.back() == 0) body = body.first(body.size() - 1);
  if (body.size() < 2 || ByteReader(body.last(2), Endian::kBig).u16() != kJpegEnd) body = image.body;
  ByteWriter writer(Endian::kBig);
  writer.bytes(image.head.first(head.length_at + head.length)).bytes(body);
  writer.patch(head.length_at, head.length, 2);
  return writer.finish();
}

std::string jpeg_objection(ByteView jpeg) {
  const JpegHead head = walk_jpeg_head(jpeg);
  if (std::ranges::count(head.markers, kJpegProgressiveFrame) != 0) return "it is progressive";
  const std::vector<std::uint16_t> usual{kJpegJfif,    kJpegQuantiser, kJpegQuantiser, kJpegBaselineFrame, kJpegHuffman,
                                         kJpegHuffman, kJpegHuffman,   kJpegHuffman,   kJpegScan};
  ByteReader frame(head.frame, Endian::kBig);
  if (head.frame.empty() || frame.seek(5).u8() != 3) return "it is not a baseline JPEG with three components";
  if (head.markers != usual) return "it has metadata, restart markers or merged tables";
  const int luma = frame.seek(7).u8();
  const bool plain_chroma = frame.seek(10).u8() == kJpegSampling444 && frame.seek(13).u8() == kJpegSampling444;
  if (!plain_chroma || (luma != kJpegSampling444 && luma != kJpegSampling420)) return "it is neither 4:4:4 nor 4:2:0";
  return {};
}

Bytes write_icl(const std::map<ImageId, Bytes>& jpegs, bool share_records, IclSpacing spacing) {
  const std::size_t highest = jpegs.empty() ? 0 : jpegs.rbegin()->first.value;
  ByteWriter writer = begin_container(ContainerKind::kImages);
  writer.u16(highest).u8(0).fill(4 * (highest + 1));
  std::map<std::string_view, std::size_t> stored;
  std::size_t room_end = 0;
  for (const auto& [id, jpeg] : jpegs) {
    const std::size_t next = std::max(room_end, writer.size());
    const std::size_t offset = share_records ? stored.emplace(as_text(jpeg), next).first->second : next;
    if (offset == next) {
      write_icl_record(writer.fill(next - writer.size()), jpeg);
      if (spacing == IclSpacing::kGaps) room_end = offset + room_for_record(id, writer.size() - offset);
    }
    writer.patch(kIclIndexAt + 4 * std::size_t{id.value}, offset, 4);
  }
  return finish_container(writer);
}

}  // namespace panelc::dgus2
