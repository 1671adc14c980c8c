#pragma once

#include "formats/bytes.h"

// The file system under a mounted drive, and reads and writes that reach the medium itself.

namespace panelc::system {

struct Volume {
  std::uint64_t device = 0;  ///< Changes when the drive is pulled out, and its mount point is a plain folder again.
  bool is_fat = false;
  bool is_root = false;  ///< The path is the top folder of its file system.
  bool read_only = false;
  std::uint64_t cluster_bytes = 1;
  std::uint64_t clusters = 0;
  std::uint64_t free_bytes = 0;
};

/// Throws Error with the check `no-drive` if `path` is not a folder.
Volume volume_at(const std::string& path);

/// The command that formats a card as FAT32 with clusters of 4,096 bytes.
std::string_view format_command();

/// Waits until a file, or a folder's list of names, is on the medium. Throws Error if the medium reports a fault.
void flush_entry(const std::string& path);

/// Whether the medium holds exactly these bytes, read past the page cache where the system allows. A link is not
/// followed, and a file that cannot be read does not match.
bool medium_holds(const std::string& path, ByteView bytes);

}  // namespace panelc::system
