#include "formats/dgus2/grey_font.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/dgus2/container.h"

namespace panelc::dgus2 {
namespace {

constexpr std::size_t kGreyCodes = 256;
constexpr std::size_t kGreyUnicodeCodes = 0x10000;
constexpr std::size_t kGreyEntryBytes = 5;
/// An entry's kind lies above its offset.
constexpr int kGreyKindShift = 28;
constexpr int kGreyDepth = 4;

// One size.
constexpr std::size_t kGreyFormAt = 0x0F;
/// The first of these bytes is 01 in the Unicode form. What the others mean is unknown.
constexpr std::uint32_t kGreyAsciiForm = 0x00008000;
constexpr std::size_t kGreyDepthAt = 0x13;
constexpr std::size_t kGreyTableAt = 0x100;

// Many sizes.
constexpr std::size_t kFamilyIndexAt = 0x20;
constexpr int kFamilyNarrowest = 4;
constexpr int kFamilyWidest = 255;
constexpr std::uint8_t kFamilyEntryMark = 0x5A;
constexpr std::size_t kFamilyEntryBytes = 8;

/// How a face stores its pixels.
struct GreyStorage {
  std::size_t codes = kGreyCodes;
  int depth = kGreyDepth;
  bool whole_cell = false;  ///< Otherwise a glyph is only as wide as its ink.
  bool padded_rows = false;

  std::size_t row_pixels(Size cell, int width) const {
    const int pixels = whole_cell ? cell.width : width;
    return padded_rows && depth == kGreyDepth ? pixels + pixels % 2 : pixels;
  }
  std::size_t glyph_bytes(Size cell, int width) const {
    return (row_pixels(cell, width) * cell.height * depth + 7) / 8;
  }
};

constexpr GreyStorage kOneSizeStorage{.whole_cell = true, .padded_rows = true};
constexpr GreyStorage kFamilyStorage{};

/// `room` is the bytes of the file that no glyph has claimed yet. It keeps a damaged table from asking for gigabytes.
GreyFace read_grey_face(ByteView file, std::size_t table, Size cell, GreyStorage storage, std::size_t& room) {
  if (cell.width == 0 || cell.height == 0) throw FormatError("a face's cell has no size");
  GreyFace face{cell};
  ByteReader reader(file, Endian::kBig);
  reader.seek(table);
  for (char32_t code = 0; code < storage.codes; ++code) {
    GreyGlyph glyph{.width = reader.u8()};
    const std::uint32_t entry = reader.u32();
    if (entry >> kGreyKindShift == 0) continue;
    glyph.kind = static_cast<GreyGlyph::Kind>(entry >> kGreyKindShift);
    if (glyph.kind == GreyGlyph::Kind::kInk) {
      if (storage.whole_cell) glyph.width = std::min(glyph.width, cell.width);
      const ByteView pixels = reader.slice(entry % (1U << kGreyKindShift), storage.glyph_bytes(cell, glyph.width));
      if (pixels.size() > room) throw FormatError("its glyphs overlap");
      room -= pixels.size();
      glyph.ink = Mask({glyph.width, cell.height});
      for (int y = 0; y < cell.height; ++y) {
        for (int x = 0; x < glyph.width; ++x) {
          const std::size_t n = y * storage.row_pixels(cell, glyph.width) + x;
          glyph.ink.at(x, y) = storage.depth == 8 ? pixels[n] : (pixels[n / 2] >> (n % 2 == 0 ? 4 : 0) & 0xF) * 0x11;
        }
      }
    }
    face.glyphs.emplace(code, std::move(glyph));
  }
  return face;
}

void write_grey_face(ByteWriter& writer, const GreyFace& face, GreyStorage storage) {
  const std::size_t table = writer.size();
  writer.fill(kGreyCodes * kGreyEntryBytes);
  for (const auto& [code, glyph] : face.glyphs) {
    if (code >= kGreyCodes) break;
    const bool inked = glyph.kind == GreyGlyph::Kind::kInk;
    const std::size_t entry = table + code * kGreyEntryBytes;
    writer.patch(entry, glyph.width, 1);
    writer.patch(entry + 1, static_cast<std::uint32_t>(glyph.kind) << kGreyKindShift | (inked ? writer.size() : 0), 4);
    if (!inked) continue;
    Bytes pixels(storage.glyph_bytes(face.cell, glyph.width));
    for (int y = 0; y < glyph.ink.height(); ++y) {
      for (int x = 0; x < glyph.ink.width(); ++x) {
        const std::size_t n = y * storage.row_pixels(face.cell, glyph.width) + x;
        pixels[n / 2] |= n % 2 == 0 ? glyph.ink.at(x, y) & 0xF0 : glyph.ink.at(x, y) >> 4;
      }
    }
    writer.bytes(pixels);
    if (!storage.whole_cell) writer.align(2);
  }
}

GreyFace read_one_size(ByteView file) {
  ByteReader reader(file, Endian::kBig);
  const bool unicode = reader.seek(kGreyFormAt).u8() != 0;
  const GreyStorage storage{unicode ? kGreyUnicodeCodes : kGreyCodes, reader.seek(kGreyDepthAt).u8(), true, !unicode};
  if (storage.depth != kGreyDepth && storage.depth != 8) {
    throw FormatError(fmt::format("it claims {} bits for each pixel, not 4 or 8", storage.depth));
  }
  const Size cell{reader.u8(), reader.u8()};
  std::size_t room = file.size();
  return read_grey_face(file, kGreyTableAt, cell, storage, room);
}

std::vector<GreyFace> read_many_sizes(ByteView file) {
  std::vector<GreyFace> faces;
  std::set<std::size_t> seen;
  std::size_t room = file.size();
  for (int width = kFamilyNarrowest; width <= kFamilyWidest; ++width) {
    ByteReader entry(file, Endian::kBig);
    if (entry.seek(kFamilyIndexAt + kFamilyEntryBytes * (width - kFamilyNarrowest)).u8() != kFamilyEntryMark) continue;
    const Size cell{entry.u8(), entry.u8()};
    entry.u8();
    const std::size_t table = entry.u32();
    if (seen.insert(table).second) faces.push_back(read_grey_face(file, table, cell, kFamilyStorage, room));
  }
  if (faces.empty()) throw FormatError("it has no faces");
  std::ranges::stable_sort(faces, {}, [](const GreyFace& face) { return face.cell.width; });
  return faces;
}

}  // namespace

bool is_grey_font(ByteView file) {
  const std::optional<Container> container = read_container(file);
  return container && (container->kind == ContainerKind::kGreyFont || container->kind == ContainerKind::kMultiSizeFont);
}

std::vector<GreyFace> read_grey_font(ByteView file) {
  if (!is_grey_font(file)) throw FormatError("it is not a grey font");
  if (read_container(file)->kind == ContainerKind::kMultiSizeFont) return read_many_sizes(file);
  return {read_one_size(file)};
}

Bytes write_grey_font(const GreyFace& face) {
  const auto inked = std::ranges::count_if(face.glyphs, [](const auto& entry) {
    return entry.first < kGreyCodes && entry.second.kind == GreyGlyph::Kind::kInk;
  });
  ByteWriter writer = begin_container(ContainerKind::kGreyFont);
  writer.u16(inked).u32(kGreyAsciiForm).u8(kGreyDepth).u8(face.cell.width).u8(face.cell.height).u8(1);
  write_grey_face(writer.align(kGreyTableAt), face, kOneSizeStorage);
  return finish_container(writer);
}

Bytes write_grey_family(const std::vector<GreyFace>& faces) {
  ByteWriter writer = begin_container(ContainerKind::kMultiSizeFont);
  writer.u8(faces.size()).align(kFamilyIndexAt).fill(kFamilyEntryBytes * (kFamilyWidest - kFamilyNarrowest + 1));
  for (const GreyFace& face : faces) {
    const Bytes entry = ByteWriter(Endian::kBig)
                            .u8(kFamilyEntryMark)
                            .u8(face.cell.width)
                            .u8(face.cell.height)
                            .u8(1)
                            .u32(writer.size())
                            .finish();
    for (int width = kFamilyNarrowest; width <= kFamilyWidest; ++width) {
      if (&face_for_width(faces, width) != &face) continue;
      writer.patch(kFamilyIndexAt + kFamilyEntryBytes * (width - kFamilyNarrowest),
                   ByteReader(entry, Endian::kBig).u64(), kFamilyEntryBytes);
    }
    write_grey_face(writer, face, kFamilyStorage);
  }
  return finish_container(writer);
}

const GreyFace& face_for_width(const std::vector<GreyFace>& faces, int width) {
  const auto wider = std::ranges::upper_bound(faces, width, {}, [](const GreyFace& face) { return face.cell.width; });
  return wider == faces.begin() ? faces.front() : wider[-1];
}

}  // namespace panelc::dgus2
