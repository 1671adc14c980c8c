#include "compiler/system/volume.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>

#include "compiler/system/devices.h"
#include "compiler/system/file_identity.h"
#include "compiler/system/files.h"
#include "compiler/system/windows/win32.h"

namespace panelc::system {
namespace {

/// Unbuffered reads need a buffer aligned to the medium's sectors.
struct alignas(4096) UnbufferedPiece {
  std::array<std::uint8_t, 256 << 10> bytes;
};

struct FileSystem {
  std::string format;
  DWORD serial = 0;
  DWORD flags = 0;
};

/// Nothing for a reader without a card.
std::optional<FileSystem> file_system_at(const std::wstring& root) {
  FileSystem found;
  std::array<wchar_t, MAX_PATH + 1> format{};
  if (::GetVolumeInformationW(root.c_str(), nullptr, 0, &found.serial, nullptr, &found.flags, format.data(),
                              format.size()) == 0) {
    return std::nullopt;
  }
  found.format = from_wide(format.data());
  return found;
}

std::wstring volume_root(const std::string& real) {
  const std::wstring path = long_path(real);
  std::wstring root(path.size() + 2, L'\0');
  if (::GetVolumePathNameW(path.c_str(), root.data(), static_cast<DWORD>(root.size())) == 0) {
    return long_path(root_of(real));
  }
  return root.substr(0, root.find(L'\0'));
}

/// Nothing if the file cannot be read with these flags.
std::optional<bool> holds_when_read(const std::string& path, ByteView bytes, DWORD flags) {
  const Handle file = open_entry(path, GENERIC_READ, flags);
  const auto piece = std::make_unique_for_overwrite<UnbufferedPiece>();
  for (DWORD count = piece->bytes.size(); count == piece->bytes.size(); bytes = bytes.subspan(count)) {
    if (::ReadFile(file.get(), piece->bytes.data(), piece->bytes.size(), &count, nullptr) == 0) return std::nullopt;
    if (count > bytes.size() || !std::equal(bytes.begin(), bytes.begin() + count, piece->bytes.begin())) return false;
  }
  return bytes.empty();
}

}  // namespace

Volume volume_at(const std::string& path) {
  if (kind_of(path) == EntryKind::kFile || kind_of(path) == EntryKind::kOther) {
    throw Error("no-drive", fmt::format("the drive '{}' is not a folder", path), offer_drives());
  }
  if (!open_entry(path).valid()) {
    const std::string reason = windows_reason(::GetLastError());
    throw Error("no-drive", fmt::format("cannot use the drive '{}': {}", path, reason), offer_drives());
  }
  const std::wstring root = volume_root(real_path(path));
  const FileSystem file_system = file_system_at(root).value_or(FileSystem{});
  DWORD cluster_sectors = 0;
  DWORD sector_bytes = 0;
  DWORD free_clusters = 0;
  DWORD clusters = 0;
  ::GetDiskFreeSpaceW(root.c_str(), &cluster_sectors, &sector_bytes, &free_clusters, &clusters);
  ULARGE_INTEGER free{};
  Volume volume;
  volume.device = file_system.serial;
  volume.is_fat = file_system.format.starts_with("FAT");
  volume.is_root = id_of(path) == id_of(plain_path(root));
  volume.read_only = (file_system.flags & FILE_READ_ONLY_VOLUME) != 0;
  volume.cluster_bytes = std::max<std::uint64_t>(std::uint64_t{cluster_sectors} * sector_bytes, 1);
  volume.clusters = clusters;
  volume.free_bytes = ::GetDiskFreeSpaceExW(root.c_str(), &free, nullptr, nullptr) != 0 ? free.QuadPart : INT64_MAX;
  return volume;
}

std::string_view format_command() {
  return "format LETTER: /FS:FAT32 /A:4096 /Q";
}

void flush_entry(const std::string& path) {
  const Handle entry = open_entry(path, GENERIC_WRITE);
  if (entry.valid() && ::FlushFileBuffers(entry.get()) != 0) return;
  const DWORD code = ::GetLastError();
  // Not every file system flushes a folder, or lets a user ask.
  const bool not_offered = code == ERROR_ACCESS_DENIED || code == ERROR_INVALID_FUNCTION ||
                           code == ERROR_NOT_SUPPORTED || code == ERROR_INVALID_HANDLE ||
                           code == ERROR_INVALID_PARAMETER || code == ERROR_WRITE_PROTECT ||
                           code == ERROR_SHARING_VIOLATION;
  if (!not_offered || kind_of(path) != EntryKind::kFolder) fail_io("flush", path, code);
}

bool medium_holds(const std::string& path, ByteView bytes) {
  if (is_symlink(path) || kind_of(path) != EntryKind::kFile) return false;
  const std::optional<bool> direct = holds_when_read(path, bytes, FILE_FLAG_NO_BUFFERING);
  return direct ? *direct : holds_when_read(path, bytes, 0).value_or(false);
}

std::vector<FoundDrive> find_drives() {
  std::vector<FoundDrive> drives;
  for (char letter = 'A'; letter <= 'Z'; ++letter) {
    const std::string drive{letter, ':'};
    const std::wstring root = to_wide(drive + '\\');
    // A network drive that is away would take long to answer.
    const UINT type = ::GetDriveTypeW(root.c_str());
    const auto file_system = type == DRIVE_REMOVABLE || type == DRIVE_FIXED ? file_system_at(root) : std::nullopt;
    if (file_system && (type == DRIVE_REMOVABLE || file_system->format.find("FAT") != std::string::npos)) {
      drives.push_back({drive, file_system->format});
    }
  }
  return drives;
}

}  // namespace panelc::system
