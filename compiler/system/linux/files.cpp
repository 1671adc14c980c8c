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
#include "compiler/system/file_times.h"
#include "compiler/system/native.h"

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

}  // namespace

Bytes read_start(const std::string& path, std::uint64_t most) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status{};
  if (!file.valid() || ::fstat(file.get(), &status) != 0) fail_io("read", path);
  if (S_ISDIR(status.st_mode)) fail_io("read", path, EISDIR);
  if (!S_ISREG(status.st_mode)) throw Error("io", fmt::format("cannot read '{}': it is not a regular file", path));
  Bytes bytes(std::min<std::uint64_t>(status.st_size, most));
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

bool has_exact_name(const std::string& path) {
  return kind_of(path) != EntryKind::kMissing;
}

std::vector<std::string> native::entry_names(const std::string& folder) {
  std::error_code code;
  std::vector<std::string> names;
  for (fs::directory_iterator it(folder.empty() ? "." : folder, code), end; !code && it != end; it.increment(code)) {
    names.push_back(it->path().filename().string());
  }
  if (code) fail_io("list", folder, code.value());
  return names;
}

std::string_view native::separators() {
  return "/";
}

bool native::is_plain_name(std::string_view /*name*/) {
  return true;
}

std::string_view root_of(std::string_view path) {
  return path.substr(0, path.starts_with('/') ? 1 : 0);
}

std::string real_path(const std::string& path) {
  std::error_code code;
  const fs::path real = fs::weakly_canonical(fs::absolute(path.empty() ? "." : path, code), code);
  if (code) fail_io("find", path, code.value());
  return real.string();
}

std::optional<Stamp> stamp_of(const std::string& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return Stamp{static_cast<std::uint64_t>(status.st_size), status.st_ino, nanoseconds(status.st_mtim),
               nanoseconds(status.st_ctim)};
}

void touch(const std::string& path) {
  if (::utimensat(AT_FDCWD, path.c_str(), nullptr, 0) != 0) throw Error("io", "cannot set the time of '" + path + "'");
}

TempFolder::TempFolder() {
  std::error_code code;
  const fs::path base = fs::temp_directory_path(code);
  path_ = join(code ? "/tmp" : base.string(), "panelc-XXXXXX");
  if (::mkdtemp(path_.data()) == nullptr) fail_io("create the folder", path_);
}

struct FolderLock::Held {
  Descriptor folder;
};

FolderLock::FolderLock(const std::string& path) : held_(std::make_unique<Held>()) {
  held_->folder = Descriptor(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!held_->folder.valid()) fail_io("open the folder", path);
  // A file system without locks leaves the folder unlocked; the manifest's hashes still catch a mixture.
  while (::flock(held_->folder.get(), LOCK_EX) != 0 && errno == EINTR) continue;
}

FolderLock::~FolderLock() = default;

}  // namespace panelc::system
