#include "formats/t5uic1/icon_library.h"

#include <fmt/core.h>

#include "formats/record.h"
#include "formats/t5uic1/jpeg_rules.h"
#include "formats/t5uic1/slots.h"

namespace panelc::t5uic1 {
namespace {

/// The last five bytes are zero in all published libraries.
template <class Io, class Entry>
void icon_entry_layout(Io& io, Entry& entry) {
  io.field(0, entry.size.width, 2);
  io.field(2, entry.size.height, 2);
  io.field(4, entry.offset);
  io.field(8, entry.length, 3);
}

}  // namespace

IconEntry read_entry(ByteView library, ImageId id) {
  RecordReader reader(ByteReader(library, Endian::kBig).slice(id.value * kIconEntryBytes, kIconEntryBytes),
                      Endian::kBig);
  IconEntry entry{id};
  icon_entry_layout(reader, entry);
  return entry;
}

std::vector<IconEntry> read_directory(ByteView library) {
  if (library.size() < kDirectoryBytes) {
    throw FormatError(fmt::format("an icon library begins with a directory of {} bytes, but the file has only {}",
                                  kDirectoryBytes, library.size()));
  }
  std::vector<IconEntry> entries;
  for (std::uint16_t id = 0; id < kIconsPerLibrary; ++id) {
    const IconEntry entry = read_entry(library, ImageId(id));
    if (entry.length > 0) entries.push_back(entry);
  }
  return entries;
}

ByteView icon_data(ByteView library, const IconEntry& entry) {
  if (entry.offset < kDirectoryBytes || entry.end() > library.size()) {
    throw FormatError(fmt::format("its {} bytes at {} lie outside the library's images", entry.length, entry.offset));
  }
  return ByteReader(library, Endian::kBig).slice(entry.offset, entry.length);
}

std::vector<PackedIcon> readable_icons(ByteView library) {
  std::vector<PackedIcon> icons;
  for (const IconEntry& entry : read_directory(library)) {
    if (entry.offset < kDirectoryBytes || entry.end() > library.size() || entry.length > kPictureMemoryBytes) continue;
    const ByteView data = icon_data(library, entry);
    if (is_picture(data)) icons.push_back({entry.id, stored_size(data), to_bytes(data)});
  }
  return icons;
}

Bytes write_library(std::span<const PackedIcon> icons, Packing packing) {
  ByteWriter directory(Endian::kBig);
  ByteWriter images(Endian::kBig);
  for (const PackedIcon& icon : icons) {
    const std::size_t in_slot = (kDirectoryBytes + images.size()) % kSlotBytes;
    if (packing == Packing::kSerial && in_slot > 0 && in_slot + icon.data.size() >= kSlotBytes) {
      images.fill(kSlotBytes - in_slot);
    }
    const IconEntry entry{icon.id, icon.size, static_cast<std::uint32_t>(kDirectoryBytes + images.size()),
                          static_cast<std::uint32_t>(icon.data.size())};
    RecordWriter record(kIconEntryBytes, Endian::kBig);
    icon_entry_layout(record, entry);
    directory.fill(icon.id.value * kIconEntryBytes - directory.size()).bytes(record.finish());
    images.bytes(icon.data);
  }
  return directory.fill(kDirectoryBytes - directory.size()).bytes(images.view()).finish();
}

std::string describe_icons(std::span<const ImageId> ids) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    std::size_t last = i;
    while (last + 1 < ids.size() && ids[last + 1].value == ids[last].value + 1) ++last;
    parts.push_back(std::to_string(ids[i].value));
    if (last < i + 2) continue;
    parts.back() += fmt::format(" to {}", ids[last].value);
    i = last;
  }
  std::string text = ids.size() == 1 ? "icon" : "icons";
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i > 0) text += i + 1 == parts.size() ? " and" : ",";
    text += " " + parts[i];
  }
  return text;
}

std::vector<ImageId> icons_past(ByteView library, std::uint64_t room) {
  std::vector<ImageId> ids;
  for (const IconEntry& entry : read_directory(library)) {
    if (entry.end() > room) ids.push_back(entry.id);
  }
  return ids;
}

}  // namespace panelc::t5uic1
