#pragma once

#include <map>
#include <string>

#include "formats/bytes.h"

// A FAT32 file system, as Microsoft's FAT specification lays it out.

namespace panelc::fat {

inline constexpr std::int64_t kSectorBytes = 512;
/// DWIN's displays ignore a card with any other cluster size.
inline constexpr std::int64_t kClusterBytes = 4096;
// The geometry that every card of a usable size is taken to have.
inline constexpr std::int64_t kHeads = 255;
inline constexpr std::int64_t kTrackSectors = 63;
/// Where the first sector holds Partition::volume_id.
inline constexpr std::int64_t kVolumeIdOffset = 67;

struct Partition {
  std::int64_t first_sector = 0;
  std::int64_t sectors = 0;
  std::uint32_t volume_id = 0;
};

/// The start of a partition that holds `files`, by their paths in UTF-8; the rest of it is zeros. Each file is in one
/// piece, and dated 1 January 1980. Throws Error for a name that FAT cannot hold, and if the files do not fit.
Bytes write_volume(const Partition& partition, const std::map<std::string, Bytes>& files);

}  // namespace panelc::fat
