#include "compiler/system/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "compiler/system/descriptor.h"
#include "formats/text.h"

namespace panelc::system {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;
constexpr std::int64_t kNanosecondsPerSecond = 1'000'000'000;

[[noreturn]] void fail_io(std::string_view action, const std::string& path, int code = errno) {
  const bool full = code == ENOSPC || code == EDQUOT;
  throw Error("io", fmt::format("cannot {} '{}': {}", action, path, system_reason(code)),
              full ? "free some space and run the command again" : "");
}

std::int64_t nanoseconds(const timespec& time) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(time.tv_sec) * kNanosecondsPerSecond + time.tv_nsec);
}

std::vector<std::string> all_names(const std::string& path, std::error_code& code) {
  std::vector<std::string> names;
  for (fs::directory_iterator it(path.empty() ? "." : path, code), end; !code && it != end; it.increment(code)) {
    names.push_back(it->path().filename().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace

Bytes read_file(const std::string& path, std::uint64_t limit) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status{};
  if (!file.valid() || ::fstat(file.get(), &status) != 0) fail_io("read", path);
  if (S_ISDIR(status.st_mode)) fail_io("read", path, EISDIR);
  if (!S_ISREG(status.st_mode)) throw Error("io", fmt::format("cannot read '{}': it is not a regular file", path));
  if (static_cast<std::uint64_t>(status.st_size) > limit) {
    throw Error("limit", fmt::format("'{}' has {} bytes; the limit is {} MiB", path, status.st_size, limit >> 20));
  }
  Bytes bytes(status.st_size);
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = ::read(file.get(), bytes.data() + done, bytes.size() - done);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail_io("read", path);
    done += std::max<ssize_t>(count, 0);
  }
  bytes.resize(done);
  return bytes;
}

void create_file(const std::string& path, ByteView bytes) {
  Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kNewFileMode));
  if (!file.valid()) fail_io("write", path);
  int code = 0;
  while (!bytes.empty() && code == 0) {
    const ssize_t count = ::write(file.get(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) code = errno;
    bytes = bytes.subspan(std::max<ssize_t>(count, 0));
  }
  if (::close(file.release()) != 0 && code == 0) code = errno;
  if (code != 0) {
    remove_entry(path);
    fail_io("write", path, code);
  }
}

void write_file(const std::string& path, ByteView bytes) {
  make_folders(parent_of(path));
  const std::string temporary = draft_path(path);
  remove_entry(temporary);
  create_file(temporary, bytes);
  try {
    rename_file(temporary, path);
  } catch (const Error&) {
    remove_entry(temporary);
    throw;
  }
}

std::string draft_path(const std::string& path) {
  return join(parent_of(path), fmt::format(".{}.{}.tmp", name_of(path), ::getpid()));
}

void resize_file(const std::string& path, std::uint64_t size) {
  if (::truncate(path.c_str(), static_cast<off_t>(size)) != 0) fail_io("write", path);
}

void make_symlink(const std::string& target, const std::string& path) {
  if (::symlink(target.c_str(), path.c_str()) != 0) fail_io("write", path);
}

void rename_file(const std::string& from, const std::string& to) {
  if (::rename(from.c_str(), to.c_str()) != 0) fail_io("write", to);
}

void make_folders(const std::string& path) {
  std::error_code code;
  if (!path.empty()) fs::create_directories(path, code);
  if (code) fail_io("create the folder", path, code.value());
}

bool remove_entry(const std::string& path) {
  return ::remove(path.c_str()) == 0;
}

void remove_tree(const std::string& path) {
  std::error_code code;
  fs::remove_all(path, code);
  if (code) fail_io("remove", path, code.value());
}

EntryKind kind_of(const std::string& path) {
  struct stat status{};
  if (::stat(path.empty() ? "." : path.c_str(), &status) != 0) return EntryKind::kMissing;
  if (S_ISDIR(status.st_mode)) return EntryKind::kFolder;
  return S_ISREG(status.st_mode) ? EntryKind::kFile : EntryKind::kOther;
}

bool is_symlink(const std::string& path) {
  struct stat status{};
  return ::lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
}

bool is_litter(std::string_view name) {
  const std::string lower = lower_case(name);
  return lower.starts_with('.') || lower.ends_with(".bak") || lower.ends_with('~') || lower == "thumbs.db" ||
         lower == "desktop.ini" || lower == "__macosx" || lower == "system volume information";
}

std::vector<std::string> list_folder(const std::string& path) {
  std::error_code code;
  std::vector<std::string> names = all_names(path, code);
  if (code) fail_io("list", path, code.value());
  std::erase_if(names, is_litter);
  return names;
}

std::optional<std::string> find_any_case(const std::string& folder, std::string_view name) {
  if (kind_of(join(folder, name)) != EntryKind::kMissing) return join(folder, name);
  std::error_code ignored;
  for (const std::string& entry : all_names(folder, ignored)) {
    if (lower_case(entry) == lower_case(name)) return join(folder, entry);
  }
  return std::nullopt;
}

std::string join(std::string_view folder, std::string_view name) {
  if (folder.empty() || name.starts_with('/')) return std::string(name);
  return fmt::format("{}{}{}", folder, folder.ends_with('/') ? "" : "/", name);
}

std::string parent_of(std::string_view path) {
  while (path.size() > 1 && path.ends_with('/')) path.remove_suffix(1);
  const std::size_t slash = path.rfind('/');
  return slash == std::string_view::npos ? "" : std::string(path.substr(0, std::max<std::size_t>(slash, 1)));
}

std::string name_of(std::string_view path) {
  while (path.size() > 1 && path.ends_with('/')) path.remove_suffix(1);
  return std::string(path.substr(path.rfind('/') + 1));
}

std::string real_path(const std::string& path) {
  std::error_code code;
  const fs::path real = fs::weakly_canonical(fs::absolute(path.empty() ? "." : path, code), code);
  if (code) fail_io("find", path, code.value());
  return real.string();
}

bool stays_inside(std::string_view path) {
  if (std::any_of(path.begin(), path.end(), [](unsigned char c) { return c < ' ' || c == '\\'; })) return false;
  for (std::size_t start = 0; start <= path.size();) {
    const std::size_t end = std::min(path.find('/', start), path.size());
    const std::string_view part = path.substr(start, end - start);
    if (part.empty() || part == "." || part == "..") return false;
    start = end + 1;
  }
  return true;
}

std::optional<Stamp> stamp_of(const std::string& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return Stamp{static_cast<std::uint64_t>(status.st_size), status.st_ino, nanoseconds(status.st_mtim),
               nanoseconds(status.st_ctim)};
}

TempFolder::TempFolder() {
  std::error_code code;
  const fs::path base = fs::temp_directory_path(code);
  path_ = join(code ? "/tmp" : base.string(), "panelc-XXXXXX");
  if (::mkdtemp(path_.data()) == nullptr) fail_io("create the folder", path_);
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

FolderLock::FolderLock(const std::string& path)
    : descriptor_(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  if (descriptor_ < 0) fail_io("open the folder", path);
  // A file system without locks leaves the folder unlocked; the manifest's hashes still catch a mixture.
  while (::flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) continue;
}

FolderLock::~FolderLock() {
  ::close(descriptor_);
}

}  // namespace panelc::system
