#include "compiler/output/card_image.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <set>

#include "compiler/output/ownership.h"
#include "compiler/source/digest.h"
#include "compiler/system/files.h"
#include "compiler/system/program.h"
#include "formats/record.h"
#include "formats/text.h"

namespace panelc::output {
namespace {

constexpr std::int64_t kCardMib = 1 << 20;
constexpr std::int64_t kCardSectorBytes = 512;
/// DWIN's displays ignore a card with any other cluster size.
constexpr std::int64_t kCardClusterBytes = 4096;
/// At 1 MiB, where partitioning tools put it.
constexpr std::int64_t kCardFirstSector = 2048;
// The geometry that every card of this size is taken to have.
constexpr std::int64_t kCardHeads = 255;
constexpr std::int64_t kCardTrackSectors = 63;
constexpr std::int64_t kCardLastCylinder = 1023;

constexpr std::size_t kMbrDiskId = 440;
constexpr std::size_t kMbrFirstPartition = 446;
constexpr std::size_t kMbrSignatureOffset = 510;
constexpr std::uint16_t kMbrSignature = 0xAA55;
constexpr std::uint8_t kMbrFat32Lba = 0x0C;
constexpr std::int64_t kFat32VolumeId = 67;

/// The date of every file: the first that FAT can hold, 1 January 1980.
constexpr std::string_view kCardEpoch = "SOURCE_DATE_EPOCH=315532800";
/// The tools reach the image through a link of this name, since mtools reads `@@` and `?` in a path as options.
constexpr std::string_view kCardLink = "card.img";

/// A sector's number as head, sector and cylinder, packed as an MBR has them.
std::int64_t head_sector_cylinder(std::int64_t sector) {
  sector = std::min(sector, (kCardLastCylinder + 1) * kCardHeads * kCardTrackSectors - 1);
  const std::int64_t track = sector / kCardTrackSectors;
  const std::int64_t cylinder = track / kCardHeads;
  return track % kCardHeads | (sector % kCardTrackSectors + 1) << 8 | (cylinder >> 8) << 14 | (cylinder & 0xFF) << 16;
}

Bytes master_boot_record(std::int64_t sectors, std::uint32_t disk_id) {
  RecordWriter record(kCardSectorBytes, Endian::kLittle);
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
  std::ifstream image(path, std::ios::binary);
  std::string record(kCardSectorBytes, '\0');
  std::string id(sizeof(std::uint32_t), '\0');
  image.read(record.data(), std::ssize(record));
  image.seekg(kCardFirstSector * kCardSectorBytes + kFat32VolumeId).read(id.data(), std::ssize(id));
  const std::int64_t size = image.seekg(0, std::ios::end).tellg();
  return image && record == as_text(master_boot_record(size / kCardSectorBytes,
                                                       ByteReader(as_bytes(id), Endian::kLittle).u32()));
}

std::int64_t choose_card_mib(const std::map<std::string, Bytes>& files, std::optional<std::int64_t> wanted) {
  // Two clusters more for each file cover its rounding and its folder entries, and 1% covers the tables.
  std::int64_t bytes = 0;
  for (const auto& [name, content] : files) bytes += std::ssize(content) + 2 * kCardClusterBytes;
  const std::int64_t needed = std::max(kSmallestCardMib, (bytes + bytes / 100) / kCardMib + 3);
  if (wanted && *wanted < needed) {
    throw Error("limit", fmt::format("the files need a card image of {} MiB, not {}", needed, *wanted),
                "raise --size, or leave it out");
  }
  return wanted.value_or(needed);
}

/// mtools would quietly rename such a file, or stop to ask.
void require_fat_names(const std::map<std::string, Bytes>& files) {
  std::set<std::string> seen;
  for (const auto& [name, content] : files) {
    if (!system::stays_inside(name) || name.find_first_of("\"*:<>?|") != std::string::npos || name.ends_with('.') ||
        !seen.insert(lower_case(name)).second) {
      throw Error("file-name", fmt::format("a FAT card cannot hold a file named '{}'", name));
    }
  }
}

void format_card(const system::TempFolder& work, std::int64_t sectors, std::uint32_t volume_id) {
  // No label: it would be an entry in the root folder, where T5UIC1 displays want DWIN_SET alone. And -a, or the
  // file system would be cut to whole tracks.
  system::run_program({"mkfs.fat",
                       "dosfstools",
                       {"--invariant", "-F", "32", "-S", std::to_string(kCardSectorBytes), "-s",
                        std::to_string(kCardClusterBytes / kCardSectorBytes), "-i", fmt::format("{:08X}", volume_id),
                        "-g", fmt::format("{}/{}", kCardHeads, kCardTrackSectors), "-h",
                        std::to_string(kCardFirstSector), "--offset", std::to_string(kCardFirstSector), "-a",
                        std::string(kCardLink), std::to_string((sectors - kCardFirstSector) * kCardSectorBytes / 1024)},
                       {"TZ=UTC0"},
                       work.path()});
}

// Each folder and file is named in byte order: a recursive copy would follow the order of the host's disk.
void fill_card(const system::TempFolder& work, const std::map<std::string, Bytes>& files) {
  const auto mtools = [&](const std::string& name, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"-i", fmt::format("{}@@{}", kCardLink, kCardFirstSector * kCardSectorBytes)});
    system::run_program(
        {name,
         "mtools",
         std::move(arguments),
         {"TZ=UTC0", "LC_ALL=C.UTF-8", "HOME=" + work.path(), "MTOOLS_SKIP_CHECK=1", std::string(kCardEpoch)},
         work.path()});
  };
  std::map<std::string, std::vector<std::string>> folders;
  for (const auto& [name, content] : files) {
    const std::string staged = "files/" + name;
    system::write_file(work / staged, content);
    std::size_t end = 0;
    for (std::size_t slash = name.find('/'); slash != std::string::npos; slash = name.find('/', slash + 1)) {
      folders.try_emplace(name.substr(0, end = slash));
    }
    folders[name.substr(0, end)].push_back(staged);
  }
  for (auto& [folder, sources] : folders) {
    if (!folder.empty()) mtools("mmd", {"::/" + folder});
    if (sources.empty()) continue;
    sources.insert(sources.begin(), "-Q");  // Stop at the first failure.
    sources.push_back("::/" + folder);
    mtools("mcopy", sources);
  }
}

}  // namespace

void write_card_image(const std::string& path, const std::map<std::string, Bytes>& files,
                      std::optional<std::int64_t> size_mib) {
  require_fat_names(files);
  const std::int64_t sectors = choose_card_mib(files, size_mib) * kCardMib / kCardSectorBytes;
  Recipe identity("card");
  for (const auto& [name, content] : files) identity.add(name, Digest::of(content));
  const auto id = static_cast<std::uint32_t>(identity.digest().low);

  const system::TempFolder work;
  const std::string draft = system::draft_path(system::follow_links(path));
  system::write_file(draft, master_boot_record(sectors, id));
  try {
    system::resize_file(draft, sectors * kCardSectorBytes);
    system::make_symlink(system::real_path(draft), work / kCardLink);
    format_card(work, sectors, id);
    fill_card(work, files);
    system::rename_file(draft, Ownership().claim(path, "a card image", is_our_card_image));
  } catch (...) {
    system::remove_entry(draft);
    throw;
  }
}

}  // namespace panelc::output
