#include "formats/dgus2/display_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::dgus2 {
namespace {

/// The slot's number, then the name of the generation.
constexpr std::string_view kDisplayFileMagic =
    "\x14"
    "DGUS_2";
/// Follows the magic in an indexed file. A fixed-slot file with a header has its records a page / 64 there.
constexpr int kIndexedFormMark = 0x10;
constexpr std::size_t kDisplayIndexAt = 0x10;
constexpr std::size_t kDisplayRecordsAt = 0x4000;
constexpr std::size_t kFixedSlotStride = 64 * kDisplayRecordBytes;

DisplayFile read_indexed_display_file(ByteView file) {
  DisplayFile result;
  ByteReader reader(file, Endian::kBig);
  const PageId stated_highest(reader.seek(kDisplayFileMagic.size() + 1).u16());
  if (file.size() < kDisplayRecordsAt) throw FormatError("it ends within its index of pages");
  reader.seek(kDisplayIndexAt);
  std::size_t total = 0;
  for (std::uint16_t page = 0; page < kPageCount; ++page) {
    const std::size_t count = reader.u8();
    const std::size_t offset = reader.number(3);
    if (offset == 0 && count == 0) result.form = DisplayFileForm::kSparse;
    if (count == 0) continue;
    total += count;
    if (total > kMaxDisplayControls) throw FormatError("its index lists more controls than a slot holds");
    if (offset < kDisplayRecordsAt || offset + count * kDisplayRecordBytes > file.size()) {
      throw FormatError(fmt::format("the controls of page {} lie outside the file", page));
    }
    std::vector<DisplayControl>& controls = result.pages[PageId(page)];
    for (std::size_t i = 0; i < count; ++i) {
      controls.push_back(read_display_control(reader.slice(offset + i * kDisplayRecordBytes, kDisplayRecordBytes)));
    }
  }
  if (result.form == DisplayFileForm::kDense && stated_highest.value < kPageCount) result.highest_page = stated_highest;
  return result;
}

/// Without a header nothing states the stride. With the wider one, the second half of a page's room is in use only if
/// the first half is full.
std::size_t infer_fixed_stride(ByteView file) {
  const auto used = [&](std::size_t offset) { return offset < file.size() && file[offset] != 0; };
  if (file.size() % (2 * kFixedSlotStride) != 0) return kFixedSlotStride;
  for (std::size_t half = kFixedSlotStride; half < file.size(); half += 2 * kFixedSlotStride) {
    if (used(half) && !used(half - kDisplayRecordBytes)) return kFixedSlotStride;
  }
  return 2 * kFixedSlotStride;
}

DisplayFile read_fixed_display_file(ByteView file, std::size_t start, std::size_t stride) {
  DisplayFile result{.form = DisplayFileForm::kFixedSlot};
  if (file.empty() || file.size() % kDisplayRecordBytes != 0 || file.size() > kPageCount * stride) {
    throw FormatError("it is not a file of display controls");
  }
  const ByteReader reader(file, Endian::kBig);
  std::size_t known = 0;
  std::size_t unknown = 0;
  for (std::size_t offset = start; offset < file.size(); offset += kDisplayRecordBytes) {
    const ByteView record = reader.slice(offset, kDisplayRecordBytes);
    if (record[0] == 0x00 || record[0] == 0xFF) continue;
    const DisplayControl& control =
        result.pages[PageId(static_cast<std::uint16_t>(offset / stride))].emplace_back(read_display_control(record));
    ++(std::holds_alternative<RawRecord>(control.kind) ? unknown : known);
    if (known + unknown > kMaxDisplayControls) throw FormatError("it has more controls than a slot holds");
  }
  if (unknown > known) throw FormatError("it is not a file of display controls");
  return result;
}

DisplayFile read_any_display_file(ByteView file) {
  if (!as_text(file).starts_with(kDisplayFileMagic)) return read_fixed_display_file(file, 0, infer_fixed_stride(file));
  const int mark = ByteReader(file, Endian::kBig).seek(kDisplayFileMagic.size()).u8();
  if (mark == kIndexedFormMark) return read_indexed_display_file(file);
  if (mark != 1 && mark != 2 && mark != 4) throw FormatError(fmt::format("its form, 0x{:02X}, is unknown", mark));
  return read_fixed_display_file(file, kDisplayRecordBytes, mark * kFixedSlotStride);
}

}  // namespace

DisplayFile read_display_file(ByteView file) {
  DisplayFile result = read_any_display_file(file);
  if (!result.pages.empty()) result.highest_page = std::max(result.highest_page, result.pages.rbegin()->first);
  return result;
}

Bytes write_display_file(const DisplayFile& file) {
  ByteWriter writer(Endian::kBig);
  writer.text(kDisplayFileMagic).u8(kIndexedFormMark).u16(file.highest_page.value).align(kDisplayIndexAt);
  ByteWriter records(Endian::kBig);
  for (std::uint16_t page = 0; page < kPageCount; ++page) {
    const auto found = file.pages.find(PageId(page));
    writer.u8(found == file.pages.end() ? 0 : found->second.size()).number(kDisplayRecordsAt + records.size(), 3);
    if (found == file.pages.end()) continue;
    for (const DisplayControl& control : found->second) records.bytes(write_display_control(control));
  }
  return writer.bytes(records.view()).fill(kDisplayRecordBytes, 0xFF).finish();
}

}  // namespace panelc::dgus2
