#include "formats/dgus2/touch_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::dgus2 {
namespace {

constexpr std::uint16_t kTouchFileEnd = 0xFFFF;
/// The bits that belong to the page in the new packing and to the sound in the old.
constexpr std::uint16_t kContestedBits = 0x0C00;
constexpr int kOldPackingPages = 1 << static_cast<int>(SoundPacking::kOld);

std::size_t touch_record_size(ByteReader& reader) {
  std::size_t size = kTouchBlockBytes;
  while (size < kMaxTouchRecordBytes && size < reader.remaining() &&
         reader.slice(reader.position() + size, 1)[0] == kTouchBlockMarker) {
    size += kTouchBlockBytes;
  }
  return size;
}

}  // namespace

TouchFile read_touch_file(ByteView file, PageId highest_page) {
  TouchFile result;
  std::vector<std::uint16_t> first_words;
  ByteReader reader(file, Endian::kBig);
  for (;;) {
    if (reader.remaining() < 2) throw FormatError("it ends without the closing FF FF");
    const std::uint16_t word = ByteReader(reader.slice(reader.position(), 2), Endian::kBig).u16();
    if (word == kTouchFileEnd) break;
    const std::size_t size = touch_record_size(reader);
    if (size > reader.remaining()) {
      throw FormatError(fmt::format("it ends within the record at 0x{:X}", reader.position()));
    }
    result.controls.push_back(read_touch_control(reader.take(size)));
    first_words.push_back(word);
  }
  const bool contested = std::ranges::any_of(first_words, [](int word) { return (word & kContestedBits) != 0; });
  if (contested && highest_page.value < kOldPackingPages) result.packing = SoundPacking::kOld;
  const int page_bits = static_cast<int>(result.packing);
  for (std::size_t i = 0; i < first_words.size(); ++i) {
    result.controls[i].page = PageId(first_words[i] & ((1 << page_bits) - 1));
    result.controls[i].sound = first_words[i] >> page_bits;
  }
  return result;
}

Bytes write_touch_file(const TouchFile& file) {
  ByteWriter writer(Endian::kBig);
  for (const TouchControl& control : file.controls) {
    const std::size_t start = writer.size();
    writer.bytes(write_touch_control(control));
    writer.patch(start, control.sound << static_cast<int>(file.packing) | control.page.value, 2);
  }
  return writer.u16(kTouchFileEnd).finish();
}

}  // namespace panelc::dgus2
