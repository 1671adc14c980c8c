#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formats/bytes.h"

// Paths are UTF-8 strings, to keep <filesystem> out of headers. Every failure throws Error with the check `io`, naming
// the path and the system's reason.

namespace panelc::system {

/// No file that a display can hold comes near this.
inline constexpr std::uint64_t kMaxFileBytes = 256ULL << 20;

/// Reads a regular file. Refuses pipes and devices, and (check `limit`) a file larger than `limit`.
Bytes read_file(const std::string& path, std::uint64_t limit = kMaxFileBytes);
/// Up to `most` bytes from the start of a regular file of any size.
Bytes read_start(const std::string& path, std::uint64_t most);
/// Creates or replaces `path` by rename, with any missing folders, so that it is never seen half written.
void write_file(const std::string& path, ByteView bytes);
/// Creates a file that does not exist yet, in a folder that does.
void create_file(const std::string& path, ByteView bytes);
/// A hidden name beside `path` that no other process uses, for a file that will be renamed to it.
std::string draft_path(const std::string& path);
/// What is added reads as zeros, and takes no space where the file system allows.
void resize_file(const std::string& path, std::uint64_t size);
void make_symlink(const std::string& target, const std::string& path);
void rename_file(const std::string& from, const std::string& to);
void make_folders(const std::string& path);
/// Removes a file, a link or an empty folder. Returns whether it did.
bool remove_entry(const std::string& path);
/// Removes a folder with all that it holds. Links are not followed.
void remove_tree(const std::string& path);

enum class EntryKind { kMissing, kFile, kFolder, kOther };
/// Follows links.
EntryKind kind_of(const std::string& path);
bool is_symlink(const std::string& path);
/// Whether it exists. Windows finds a name in any letter case, so there its last name must also be spelt just so.
bool has_exact_name(const std::string& path);

/// The names in a folder in byte order, without the litter that is_litter() knows.
std::vector<std::string> list_folder(const std::string& path);
/// `.*`, `Thumbs.db`, `desktop.ini`, `*.bak`, `*~` and the like.
bool is_litter(std::string_view name);
/// The path of the entry of `folder` that has this name in any letter case, as on FAT.
std::optional<std::string> find_any_case(const std::string& folder, std::string_view name);

/// The start of an absolute path, such as `/`, `C:\` or `//server/share/`. Empty for a relative one.
std::string_view root_of(std::string_view path);
/// On Windows, turns backslashes into slashes.
std::string with_slashes(std::string_view path);
std::string join(std::string_view folder, std::string_view name);
std::string parent_of(std::string_view path);
std::string name_of(std::string_view path);
/// Absolute, with links resolved as far as the path exists.
std::string real_path(const std::string& path);
/// Whether `path` is relative, with no empty, `.` or `..` part, backslash or control character, nor anything
/// else that the system would read as more than a name.
bool stays_inside(std::string_view path);

/// What the file system says of a file. While it stays the same, so does the content.
struct Stamp {
  std::uint64_t size = 0;
  std::uint64_t inode = 0;
  std::int64_t modified_ns = 0;
  std::int64_t changed_ns = 0;  ///< Unlike the modification time, no program can set this.
  friend bool operator==(const Stamp&, const Stamp&) = default;
};
std::optional<Stamp> stamp_of(const std::string& path);

/// A new folder under the system's temporary one, removed with this object.
class TempFolder {
 public:
  TempFolder();
  ~TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;

  const std::string& path() const { return path_; }
  std::string operator/(std::string_view name) const { return join(path_, name); }

 private:
  std::string path_;
};

/// Holds an exclusive lock on a folder, waiting for any other process that has it.
class FolderLock {
 public:
  explicit FolderLock(const std::string& path);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  struct Held;
  std::unique_ptr<Held> held_;
};

}  // namespace panelc::system
