#pragma once

#include <compare>
#include <optional>
#include <string>

#include "formats/bytes.h"

// What a file is apart from its name: links to it, and a mark that travels with it.

namespace panelc::system {

/// The same for every spelling of a path, in any letter case that the file system accepts, and for hard links.
struct FileId {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  friend auto operator<=>(const FileId&, const FileId&) = default;
};
/// Follows links.
std::optional<FileId> id_of(const std::string& path);

/// Where a chain of symbolic links ends, even if nothing is there yet; `path` itself if it is no link.
std::string follow_links(const std::string& path);

/// As write_file(), but symbolic and hard links to the file see the new content, and its permissions stay.
void rewrite_file(const std::string& path, ByteView bytes);

/// Attaches a few bytes to a file, outside its content. Does nothing where the file system cannot, as on FAT.
void set_mark(const std::string& path, std::string_view mark);
/// Empty if there is none.
std::string mark_of(const std::string& path);

}  // namespace panelc::system
