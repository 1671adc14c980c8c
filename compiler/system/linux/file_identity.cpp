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
#include "compiler/system/native.h"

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

std::uint64_t native::name_count(const std::string& path) {
  struct stat status{};
  return ::stat(path.c_str(), &status) == 0 ? status.st_nlink : 0;
}

void native::replace_keeping_permissions(const std::string& path, ByteView bytes) {
  struct stat status{};
  const bool known = ::stat(path.c_str(), &status) == 0;
  write_file(path, bytes);
  if (known) ::chmod(path.c_str(), status.st_mode & ACCESSPERMS);
}

void native::overwrite_start(const std::string& path, ByteView bytes) {
  std::fstream stream(path, std::ios::in | std::ios::out | std::ios::binary);
  if (!(stream << as_text(bytes)).flush()) {
    throw Error("io", fmt::format("cannot write '{}': {}", path, system_reason(errno)));
  }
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
