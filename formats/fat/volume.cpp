#include "formats/fat/volume.h"

#include <algorithm>

#include "formats/fat/names.h"
#include "formats/record.h"

namespace panelc::fat {
namespace {

constexpr std::int64_t kClusterSectors = kClusterBytes / kSectorBytes;
constexpr std::int64_t kReservedSectors = 32;
constexpr std::int64_t kInfoSector = 1;
constexpr std::int64_t kBackupSector = 6;
constexpr std::int64_t kTableCopies = 2;
constexpr std::int64_t kLinkBytes = 4;
/// With fewer clusters, a volume is FAT16 whatever it says.
constexpr std::int64_t kFewestClusters = 65525;
constexpr std::uint8_t kFixedMedium = 0xF8;
constexpr std::uint32_t kEndOfChain = 0x0FFF'FFFF;
constexpr std::uint16_t kSectorSignature = 0xAA55;
constexpr std::uint8_t kFolderAttribute = 0x10;
constexpr std::uint8_t kFileAttribute = 0x20;
/// 1 January 1980.
constexpr std::uint16_t kFirstDate = 0x0021;

/// The first two have no data. 0 also stands for an empty file, and for the root as a parent.
using Cluster = std::uint32_t;
constexpr Cluster kRootCluster = 2;

/// By their paths from one folder.
using FolderFiles = std::map<std::string, ByteView>;

Bytes folder_entry(const EntryName& name, std::uint8_t attributes, Cluster first, std::size_t size) {
  RecordWriter entry(kEntryBytes, Endian::kLittle);
  entry.text(0, name.short_name, 11);
  entry.field(11, attributes);
  entry.field(12, name.case_flags);
  for (const std::size_t date : {16, 18, 24}) entry.field(date, kFirstDate);  // Made, read and written.
  entry.field(20, first >> 16, 2);
  entry.field(26, first, 2);
  entry.field(28, size, 4);
  return entry.finish();
}

/// The clusters in use, and the table that chains them.
class DataArea {
 public:
  explicit DataArea(const FolderFiles& files) {
    table_.u32((kEndOfChain & ~0xFFU) | kFixedMedium).u32(kEndOfChain);
    add_folder(files, std::nullopt);
  }

  ByteView table() const { return table_.view(); }
  ByteView data() const { return data_; }
  Cluster next_free() const { return static_cast<Cluster>(table_.size() / kLinkBytes); }

 private:
  Cluster reserve(std::size_t size) {
    const Cluster first = size == 0 ? 0 : next_free();
    for (std::size_t left = (size + kClusterBytes - 1) / kClusterBytes; left > 0; --left) {
      table_.u32(left == 1 ? kEndOfChain : next_free() + 1);
    }
    data_.resize((next_free() - kRootCluster) * kClusterBytes);
    return first;
  }

  Cluster fill(Cluster first, ByteView bytes) {
    if (first != 0) std::ranges::copy(bytes, data_.begin() + (first - kRootCluster) * kClusterBytes);
    return first;
  }

  Cluster add_folder(const FolderFiles& files, std::optional<Cluster> parent) {
    std::vector<std::string> names;
    std::map<std::string, FolderFiles> folders;
    for (const auto& [path, content] : files) {
      const std::size_t slash = path.find('/');
      const std::string name = path.substr(0, slash);
      if (slash == std::string::npos || !folders.contains(name)) names.push_back(name);
      if (slash != std::string::npos) folders[name][path.substr(slash + 1)] = content;
    }
    const std::vector<EntryName> entries = entry_names(names);
    // Room for `.` and `..`, and for the empty entry that ends the list.
    std::size_t size = 3 * kEntryBytes;
    for (const EntryName& entry : entries) size += entry.long_entries.size() + kEntryBytes;
    const Cluster self = reserve(size);

    Bytes list;
    if (parent) {
      append(list, folder_entry({".          "}, kFolderAttribute, self, 0));
      append(list, folder_entry({"..         "}, kFolderAttribute, *parent, 0));
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
      append(list, entries[i].long_entries);
      if (const auto folder = folders.find(names[i]); folder != folders.end()) {
        append(list, folder_entry(entries[i], kFolderAttribute, add_folder(folder->second, parent ? self : 0), 0));
      } else {
        const ByteView content = files.at(names[i]);
        append(list, folder_entry(entries[i], kFileAttribute, fill(reserve(content.size()), content), content.size()));
      }
    }
    return fill(self, list);
  }

  ByteWriter table_{Endian::kLittle};
  Bytes data_;
};

Bytes boot_sector(const Partition& partition, std::int64_t table_sectors) {
  RecordWriter sector(kSectorBytes, Endian::kLittle);
  sector.text(0, "\xEB\x58\x90MSWIN4.1", 11);  // A jump to byte 90, and the name that the specification advises.
  sector.field(11, kSectorBytes, 2);
  sector.field(13, kClusterSectors, 1);
  sector.field(14, kReservedSectors, 2);
  sector.field(16, kTableCopies, 1);
  sector.field(21, kFixedMedium);
  sector.field(24, kTrackSectors, 2);
  sector.field(26, kHeads, 2);
  sector.field(28, partition.first_sector, 4);
  sector.field(32, partition.sectors, 4);
  sector.field(36, table_sectors, 4);
  sector.field(44, kRootCluster);
  sector.field(48, kInfoSector, 2);
  sector.field(50, kBackupSector, 2);
  sector.constant(64, 0x80, 1);  // The BIOS's first hard disk.
  sector.constant(66, 0x29, 1);  // The next three fields are present.
  sector.field(kVolumeIdOffset, partition.volume_id);
  // No label: it would be an entry in the root folder, where T5UIC1 displays want DWIN_SET alone.
  sector.text(71, "NO NAME    FAT32   ", 19);
  sector.text(90, "\xCD\x18\xEB\xFE", 4);  // A computer that starts from the card goes on to its next disk.
  sector.field(510, kSectorSignature);
  return sector.finish();
}

Bytes info_sector(std::int64_t free_clusters, Cluster last_used) {
  RecordWriter sector(kSectorBytes, Endian::kLittle);
  sector.text(0, "RRaA", 4);
  sector.text(484, "rrAa", 4);
  sector.field(488, free_clusters, 4);
  sector.field(492, last_used);
  sector.field(510, kSectorSignature);
  return sector.finish();
}

}  // namespace

Bytes write_volume(const Partition& partition, const std::map<std::string, Bytes>& files) {
  // Whole clusters of table, so that the data is aligned for flash. They cover even the room that they take themselves.
  const std::int64_t table_sectors =
      ((partition.sectors / kClusterSectors + kRootCluster) * kLinkBytes / kClusterBytes + 1) * kClusterSectors;
  const std::int64_t clusters = (partition.sectors - kReservedSectors - kTableCopies * table_sectors) / kClusterSectors;
  const DataArea area(FolderFiles(files.begin(), files.end()));
  const std::int64_t free_clusters = clusters - (area.next_free() - kRootCluster);
  if (clusters < kFewestClusters || free_clusters < 0) {
    throw Error("limit", "the card image is too small for FAT32 with these files", "raise --size");
  }

  ByteWriter volume(Endian::kLittle);
  for (const std::int64_t sector : {std::int64_t{0}, kBackupSector}) {
    volume.fill(sector * kSectorBytes - volume.size());
    volume.bytes(boot_sector(partition, table_sectors)).bytes(info_sector(free_clusters, area.next_free() - 1));
  }
  volume.align(kReservedSectors * kSectorBytes);
  for (int copy = 0; copy < kTableCopies; ++copy) {
    volume.bytes(area.table()).fill(table_sectors * kSectorBytes - area.table().size());
  }
  return volume.bytes(area.data()).finish();
}

}  // namespace panelc::fat
