#include "compiler/link/drive_warnings.h"

#include <fmt/core.h>

namespace panelc::link {
namespace {

constexpr std::uint64_t kWantedClusterBytes = 4096;
/// The FAT specification tells FAT32 from FAT16 by the number of clusters alone.
constexpr std::uint64_t kFewestFat32Clusters = 65525;

}  // namespace

std::vector<DriveWarning> volume_warnings(const std::string& path, const system::Volume& volume,
                                          const DriveRules& rules) {
  const std::string reformat =
      rules.needs_4k_clusters
          ? fmt::format("format the card with `{}`, or write `panelc package --image` to it", system::format_command())
          : "a stick must be formatted as FAT or FAT32, not exFAT or NTFS";
  if (!volume.is_fat) {
    return {{"not-fat", fmt::format("'{}' is not a FAT mount, and displays read nothing else", path),
             "is the drive mounted there? If so, " + reformat}};
  }
  std::vector<DriveWarning> warnings;
  if (!volume.is_root) {
    warnings.push_back({"not-drive-root", fmt::format("'{}' is not the top folder of its drive", path),
                        fmt::format("the display looks for {} only there", rules.folder)});
  }
  if (rules.needs_4k_clusters && volume.cluster_bytes != kWantedClusterBytes) {
    warnings.push_back({"cluster-size",
                        fmt::format("'{}' has clusters of {} bytes; the display ignores a card unless they are {}",
                                    path, volume.cluster_bytes, kWantedClusterBytes),
                        reformat});
  } else if (rules.needs_4k_clusters && volume.clusters < kFewestFat32Clusters) {
    warnings.push_back({"not-fat32", fmt::format("'{}' seems to be FAT16; the display needs FAT32", path), reformat});
  }
  return warnings;
}

}  // namespace panelc::link
