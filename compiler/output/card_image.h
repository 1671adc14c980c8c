#pragma once

#include <map>
#include <optional>
#include <string>

#include "formats/bytes.h"

namespace panelc::output {

/// FAT32 needs 65,525 clusters, which at 4,096 bytes is just under 256 MiB; its tables and the MBR take the rest.
inline constexpr std::int64_t kSmallestCardMib = 260;
/// DWIN's displays are documented to read a partition of up to 16 GB.
inline constexpr std::int64_t kLargestCardMib = 15000;

/// Creates or replaces `path`, by rename, with a sparse image of a card that holds `files`: an MBR and one FAT32
/// partition with 4,096-byte clusters. The same files always give the same bytes. Without `size_mib`, the image is as
/// small as it can be. Throws Error if `path` holds anything but an earlier image.
void write_card_image(const std::string& path, const std::map<std::string, Bytes>& files,
                      std::optional<std::int64_t> size_mib);

}  // namespace panelc::output
