#include "compiler/output/card_image.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/output/ownership.h"
#include "compiler/source/digest.h"
#include "compiler/system/files.h"
#include "formats/fat/volume.h"
#include "formats/record.h"

namespace panelc::output {
namespace {

constexpr std::int64_t kCardMib = 1 << 20;
/// At 1 MiB, where partitioning tools put it.
constexpr std::int64_t kCardFirstSector = 2048;
constexpr std::int64_t kCardLastCylinder = 1023;

constexpr std::size_t kMbrDiskId = 440;
constexpr std::size_t kMbrFirstPartition = 446;
constexpr std::size_t kMbrSignatureOffset = 510;
constexpr std::uint16_t kMbrSignature = 0xAA55;
constexpr std::uint8_t kMbrFat32Lba = 0x0C;

/// A sector's number as head, sector and cylinder, packed as an MBR has them.
std::int64_t head_sector_cylinder(std::int64_t sector) {
  sector = std::min(sector, (kCardLastCylinder + 1) * fat::kHeads * fat::kTrackSectors - 1);
  const std::int64_t track = sector / fat::kTrackSectors;
  const std::int64_t cylinder = track / fat::kHeads;
  return track % fat::kHeads | (sector % fat::kTrackSectors + 1) << 8 | (cylinder >> 8) << 14 | (cylinder & 0xFF) << 16;
}

Bytes master_boot_record(std::int64_t sectors, std::uint32_t disk_id) {
  RecordWriter record(fat::kSectorBytes, Endian::kLittle);
  record.field(kMbrDiskId, disk_id);
  record.field(kMbrFirstPartition + 1, head_sector_cylinder(kCardFirstSector), 3);
  record.field(kMbrFirstPartition + 4, kMbrFat32Lba);
  record.field(kMbrFirstPartition + 5, head_sector_cylinder(sectors - 1), 3);
  record.field(kMbrFirstPartition + 8, kCardFirstSector, 4);
  record.field(kMbrFirstPartition + 12, sectors - kCardFirstSector, 4);
  record.field(kMbrSignatureOffset, kMbrSignature);
  return record.finish();
}

/// Ours has just this MBR for its size, with the volume's ID as the disk's.
bool is_our_card_image(const std::string& path) {
  const Bytes start = system::read_start(path, (kCardFirstSector + 1) * fat::kSectorBytes);
  ByteReader image(start, Endian::kLittle);
  const std::uint32_t id = image.seek(kCardFirstSector * fat::kSectorBytes + fat::kVolumeIdOffset).u32();
  const std::int64_t sectors = system::stamp_of(path).value_or(system::Stamp{}).size / fat::kSectorBytes;
  return std::ranges::equal(image.slice(0, fat::kSectorBytes), master_boot_record(sectors, id));
}

std::int64_t choose_card_mib(const std::map<std::string, Bytes>& files, std::optional<std::int64_t> wanted) {
  // Two clusters more for each file cover its rounding and its folder entries, and 1% covers the tables.
  std::int64_t bytes = 0;
  for (const auto& [name, content] : files) bytes += std::ssize(content) + 2 * fat::kClusterBytes;
  const std::int64_t needed = std::max(kSmallestCardMib, (bytes + bytes / 100) / kCardMib + 3);
  if (wanted && *wanted < needed) {
    throw Error("limit", fmt::format("the files need a card image of {} MiB, not {}", needed, *wanted),
                "raise --size, or leave it out");
  }
  return wanted.value_or(needed);
}

}  // namespace

void write_card_image(const std::string& path, const std::map<std::string, Bytes>& files,
                      std::optional<std::int64_t> size_mib) {
  const std::int64_t sectors = choose_card_mib(files, size_mib) * kCardMib / fat::kSectorBytes;
  Recipe identity("card");
  for (const auto& [name, content] : files) identity.add(name, Digest::of(content));
  const auto id = static_cast<std::uint32_t>(identity.digest().low);

  Bytes start = master_boot_record(sectors, id);
  start.resize(kCardFirstSector * fat::kSectorBytes);
  append(start, fat::write_volume({kCardFirstSector, sectors - kCardFirstSector, id}, files));

  const std::string draft = system::draft_path(system::follow_links(path));
  system::write_file(draft, start);
  try {
    system::resize_file(draft, sectors * fat::kSectorBytes);
    system::rename_file(draft, Ownership().claim(path, "a card image", is_our_card_image));
  } catch (...) {
    system::remove_entry(draft);
    throw;
  }
}

}  // namespace panelc::output
