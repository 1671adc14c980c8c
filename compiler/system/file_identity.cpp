#include "compiler/system/file_identity.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>

#include "compiler/system/descriptor.h"
#include "compiler/system/files.h"

namespace panelc::system {
namespace {

constexpr const char* kMarkAttribute = "user.panelc";
constexpr std::size_t kLongestMark = 64;
/// As Linux allows in one path.
constexpr int kMostLinks = 40;

}  // namespace

std::optional<FileId> id_of(const std::string& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileId{status.st_dev, status.st_ino};
}

std::string follow_links(const std::string& path) {
  std::string end = path;
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code is_no_link;
    const std::filesystem::path target = std::filesystem::read_symlink(end, is_no_link);
    if (is_no_link) return end;
    end = join(parent_of(end), target.string());
  }
  throw Error("io", fmt::format("cannot write '{}': {}", path, system_reason(ELOOP)));
}

void rewrite_file(const std::string& path, ByteView bytes) {
  const std::string file = follow_links(path);
  struct stat status{};
  if (::stat(file.c_str(), &status) != 0) return write_file(file, bytes);
  if (status.st_nlink == 1) {
    write_file(file, bytes);
    ::chmod(file.c_str(), status.st_mode & ACCESSPERMS);
    return;
  }
  // A rename would leave the other names with the old content. The draft is the way back if the write is cut short.
  const std::string draft = draft_path(file);
  write_file(draft, bytes);
  std::fstream stream(file, std::ios::in | std::ios::out | std::ios::binary);
  if (!stream.write(as_text(bytes).data(), std::ssize(bytes)).flush()) {
    throw Error("io", fmt::format("cannot write '{}': {}", file, system_reason(errno)),
                fmt::format("its new content is in '{}'", draft));
  }
  resize_file(file, bytes.size());
  remove_entry(draft);
}

void set_mark(const std::string& path, std::string_view mark) {
  ::lsetxattr(path.c_str(), kMarkAttribute, mark.data(), mark.size(), 0);
}

std::string mark_of(const std::string& path) {
  std::string mark(kLongestMark, '\0');
  mark.resize(std::max<ssize_t>(::lgetxattr(path.c_str(), kMarkAttribute, mark.data(), mark.size()), 0));
  return mark;
}

}  // namespace panelc::system
