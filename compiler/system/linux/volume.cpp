#include "compiler/system/volume.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <memory>

#include "compiler/system/descriptor.h"
#include "compiler/system/devices.h"
#include "compiler/system/files.h"

namespace panelc::system {
namespace {

/// O_DIRECT needs a buffer aligned to the medium's blocks.
struct alignas(4096) DirectBuffer {
  std::array<std::uint8_t, 256 << 10> bytes;
};

/// Nothing if the file cannot be read with these flags.
std::optional<bool> compare_with_file(const std::string& path, ByteView bytes, int flags) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK | flags));
  struct stat status{};
  if (!file.valid() || ::fstat(file.get(), &status) != 0) return std::nullopt;
  if (!S_ISREG(status.st_mode) || static_cast<std::uint64_t>(status.st_size) != bytes.size()) return false;
  // Only pages that are on the medium can be dropped.
  ::fsync(file.get());
  ::posix_fadvise(file.get(), 0, 0, POSIX_FADV_DONTNEED);
  const auto buffer = std::make_unique_for_overwrite<DirectBuffer>();
  while (!bytes.empty()) {
    const ssize_t count = ::read(file.get(), buffer->bytes.data(), buffer->bytes.size());
    if (count <= 0) return std::nullopt;
    if (static_cast<std::size_t>(count) > bytes.size()) return false;
    if (!std::equal(bytes.begin(), bytes.begin() + count, buffer->bytes.begin())) return false;
    bytes = bytes.subspan(count);
  }
  return true;
}

}  // namespace

Volume volume_at(const std::string& path) {
  struct stat self{};
  struct statfs disk{};
  if (::stat(path.c_str(), &self) != 0 || ::statfs(path.c_str(), &disk) != 0) {
    const std::string reason = system_reason(errno);
    throw Error("no-drive", fmt::format("cannot use the drive '{}': {}", path, reason), offer_drives());
  }
  if (!S_ISDIR(self.st_mode)) {
    throw Error("no-drive", fmt::format("the drive '{}' is not a folder", path),
                "mount it, and name the folder where it is mounted");
  }
  struct stat parent{};
  const bool has_parent = ::stat(join(path, "..").c_str(), &parent) == 0;
  Volume volume;
  volume.device = self.st_dev;
  volume.is_fat = disk.f_type == MSDOS_SUPER_MAGIC;
  volume.is_root = !has_parent || parent.st_dev != self.st_dev || parent.st_ino == self.st_ino;
  volume.read_only = (disk.f_flags & ST_RDONLY) != 0;
  volume.cluster_bytes = std::max<std::uint64_t>(disk.f_bsize, 1);
  volume.clusters = disk.f_blocks;
  // A file system that does not know its size gives zeros.
  volume.free_bytes = disk.f_blocks == 0 ? INT64_MAX : disk.f_bavail * volume.cluster_bytes;
  return volume;
}

std::string_view format_command() {
  return "mkfs.fat -F 32 -s 8";
}

void flush_entry(const std::string& path) {
  const Descriptor entry(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  // EINVAL is from a file system that has nothing to flush.
  if (entry.valid() && (::fsync(entry.get()) == 0 || errno == EINVAL)) return;
  throw Error("io", fmt::format("cannot flush '{}': {}", path, system_reason(errno)));
}

bool medium_holds(const std::string& path, ByteView bytes) {
  const std::optional<bool> direct = compare_with_file(path, bytes, O_DIRECT);
  return direct ? *direct : compare_with_file(path, bytes, 0).value_or(false);
}

}  // namespace panelc::system
