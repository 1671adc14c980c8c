#include "compiler/system/files.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <random>

#include "compiler/system/descriptor.h"
#include "compiler/system/file_identity.h"
#include "compiler/system/file_times.h"
#include "compiler/system/native.h"
#include "compiler/system/windows/win32.h"

// After <windows.h>.
#include <winioctl.h>

namespace panelc::system {
namespace {

/// Network shares refuse much larger reads and writes.
constexpr std::size_t kLargestTransfer = 16 << 20;
// Virus scanners and indexers hold a new file for a moment.
constexpr int kTriesWhileHeld = 40;
constexpr DWORD kMillisecondsBetweenTries = 25;
/// From 1601, where Windows counts from, in its ticks of 100 ns.
constexpr std::uint64_t kTicksBefore1970 = 116'444'736'000'000'000;

std::int64_t unix_nanoseconds(LARGE_INTEGER ticks) {
  return static_cast<std::int64_t>((ticks.QuadPart - kTicksBefore1970) * 100);
}

std::uint64_t joined_halves(DWORD high, DWORD low) {
  return std::uint64_t{high} << 32 | low;
}

std::optional<BY_HANDLE_FILE_INFORMATION> facts_of(const Handle& entry) {
  BY_HANDLE_FILE_INFORMATION facts{};
  if (!entry.valid() || ::GetFileInformationByHandle(entry.get(), &facts) == 0) return std::nullopt;
  return facts;
}

bool has_attribute(const std::wstring& path, DWORD attribute) {
  const DWORD attributes = ::GetFileAttributesW(path.c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

/// Tries to replace or remove `path` until no other program holds it. Returns the last error, or 0.
template <class Change>
DWORD change_when_free(const std::wstring& path, const Change& change) {
  for (int tries = 1; change() == 0; ++tries) {
    const DWORD code = ::GetLastError();
    if (code != ERROR_ACCESS_DENIED && code != ERROR_SHARING_VIOLATION) return code;
    if (has_attribute(path, FILE_ATTRIBUTE_DIRECTORY)) return code;
    // As on Linux, whether a file may be replaced is up to its folder.
    if (has_attribute(path, FILE_ATTRIBUTE_READONLY)) ::SetFileAttributesW(path.c_str(), FILE_ATTRIBUTE_NORMAL);
    if (tries == kTriesWhileHeld) {
      // A rename onto an open file reports only that access is denied.
      const Handle alone(::CreateFileW(path.c_str(), DELETE, 0, nullptr, OPEN_EXISTING, 0, nullptr));
      return !alone.valid() && ::GetLastError() == ERROR_SHARING_VIOLATION ? ERROR_SHARING_VIOLATION : code;
    }
    ::Sleep(kMillisecondsBetweenTries);
  }
  return 0;
}

DWORD remove_or_error(const std::string& path) {
  const std::wstring entry = long_path(path);
  const bool is_folder = has_attribute(entry, FILE_ATTRIBUTE_DIRECTORY);
  return change_when_free(entry, [&] { return (is_folder ? ::RemoveDirectoryW : ::DeleteFileW)(entry.c_str()); });
}

DWORD write_or_error(const Handle& file, ByteView bytes) {
  for (DWORD count = 0; !bytes.empty(); bytes = bytes.subspan(count)) {
    const auto size = static_cast<DWORD>(std::min(bytes.size(), kLargestTransfer));
    if (::WriteFile(file.get(), bytes.data(), size, &count, nullptr) == 0) return ::GetLastError();
  }
  return 0;
}

}  // namespace

Bytes read_start(const std::string& path, std::uint64_t most) {
  const EntryKind kind = kind_of(path);
  if (kind == EntryKind::kFolder) throw Error("io", fmt::format("cannot read '{}': {}", path, system_reason(EISDIR)));
  if (kind == EntryKind::kOther) throw Error("io", fmt::format("cannot read '{}': it is not a regular file", path));
  const Handle file = open_entry(path, GENERIC_READ);
  LARGE_INTEGER size{};
  if (!file.valid() || ::GetFileSizeEx(file.get(), &size) == 0) fail_io("read", path);
  Bytes bytes(std::min<std::uint64_t>(size.QuadPart, most));
  std::size_t done = 0;
  for (DWORD count = 1; done < bytes.size() && count != 0; done += count) {
    const auto wanted = static_cast<DWORD>(std::min(bytes.size() - done, kLargestTransfer));
    if (::ReadFile(file.get(), bytes.data() + done, wanted, &count, nullptr) == 0) fail_io("read", path);
  }
  bytes.resize(done);
  return bytes;
}

void create_file(const std::string& path, ByteView bytes) {
  require_usable_path("write", path);
  DWORD code = 0;
  {
    const Handle file(::CreateFileW(long_path(path).c_str(), GENERIC_WRITE, FILE_SHARE_READ, nullptr, CREATE_NEW,
                                    FILE_FLAG_OPEN_REPARSE_POINT, nullptr));
    if (!file.valid()) fail_io("write", path);
    code = write_or_error(file, bytes);
  }
  if (code == 0) return;
  remove_entry(path);
  fail_io("write", path, code);
}

void native::overwrite_start(const std::string& path, ByteView bytes) {
  const Handle file = open_entry(path, GENERIC_WRITE);
  if (!file.valid()) fail_io("write", path);
  if (const DWORD code = write_or_error(file, bytes)) fail_io("write", path, code);
}

void resize_file(const std::string& path, std::uint64_t size) {
  const Handle file = open_entry(path, GENERIC_WRITE);
  if (!file.valid()) fail_io("write", path);
  if (size > stamp_of(path).value_or(Stamp{}).size) {
    DWORD ignored = 0;
    ::DeviceIoControl(file.get(), FSCTL_SET_SPARSE, nullptr, 0, nullptr, 0, &ignored, nullptr);
  }
  FILE_END_OF_FILE_INFO end{};
  end.EndOfFile.QuadPart = static_cast<LONGLONG>(size);
  if (::SetFileInformationByHandle(file.get(), FileEndOfFileInfo, &end, sizeof end) == 0) fail_io("write", path);
}

void make_symlink(const std::string& /*target*/, const std::string& path) {
  throw Error("io", fmt::format("panelc makes no symbolic links on Windows, such as '{}'", path));
}

void rename_file(const std::string& from, const std::string& to) {
  require_usable_path("write", to);
  const std::wstring source = long_path(from);
  const std::wstring target = long_path(to);
  const DWORD code = change_when_free(target, [&] {
    return ::MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
  });
  if (code != 0) fail_io("write", to, code);
}

void make_folders(const std::string& path) {
  if (kind_of(path) == EntryKind::kFolder) return;
  require_usable_path("create the folder", path);
  if (!name_of(path).empty()) make_folders(parent_of(path));
  if (::CreateDirectoryW(long_path(path).c_str(), nullptr) != 0) return;
  const DWORD code = ::GetLastError();
  if (kind_of(path) == EntryKind::kFolder) return;
  fail_io("create the folder", path, code == ERROR_ALREADY_EXISTS ? ERROR_DIRECTORY : code);
}

bool remove_entry(const std::string& path) {
  return !path.empty() && remove_or_error(path) == 0;
}

void remove_tree(const std::string& path) {
  if (path.empty()) return;
  if (!is_symlink(path) && kind_of(path) == EntryKind::kFolder) {
    for (const std::string& name : native::entry_names(path)) remove_tree(join(path, name));
  }
  const DWORD code = remove_or_error(path);
  if (code != 0 && code != ERROR_FILE_NOT_FOUND && code != ERROR_PATH_NOT_FOUND) fail_io("remove", path, code);
}

EntryKind kind_of(const std::string& path) {
  if (!device_name_in(name_of(path)).empty() || with_slashes(path).starts_with("//./")) return EntryKind::kOther;
  const DWORD attributes = ::GetFileAttributesW(long_path(path).c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES) return EntryKind::kMissing;
  if ((attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 && !open_entry(path).valid()) return EntryKind::kMissing;
  return (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? EntryKind::kFolder : EntryKind::kFile;
}

// Junctions count. OneDrive's files are reparse points too, but stand for no other name.
bool is_symlink(const std::string& path) {
  if (!has_attribute(long_path(path), FILE_ATTRIBUTE_REPARSE_POINT)) return false;
  const Handle entry = open_entry(path, FILE_READ_ATTRIBUTES, FILE_FLAG_OPEN_REPARSE_POINT);
  FILE_ATTRIBUTE_TAG_INFO tag{};
  return ::GetFileInformationByHandleEx(entry.get(), FileAttributeTagInfo, &tag, sizeof tag) == 0 ||
         IsReparseTagNameSurrogate(tag.ReparseTag) != 0;
}

std::vector<std::string> native::entry_names(const std::string& folder) {
  std::wstring pattern = long_path(folder);
  pattern += pattern.ends_with(L'\\') ? L"*" : L"\\*";
  WIN32_FIND_DATAW found{};
  const HANDLE first = ::FindFirstFileW(pattern.c_str(), &found);
  if (first == INVALID_HANDLE_VALUE) {
    const DWORD code = ::GetLastError();
    // The top of an empty drive does not even have `.`.
    if (code == ERROR_FILE_NOT_FOUND && kind_of(folder) == EntryKind::kFolder) return {};
    fail_io("list", folder, code);
  }
  const std::unique_ptr<void, decltype(&::FindClose)> search(first, ::FindClose);
  std::vector<std::string> names;
  do {
    if (std::string name = from_wide(found.cFileName); name != "." && name != "..") names.push_back(std::move(name));
  } while (::FindNextFileW(search.get(), &found) != 0);
  if (::GetLastError() != ERROR_NO_MORE_FILES) fail_io("list", folder);
  return names;
}

std::optional<Stamp> stamp_of(const std::string& path) {
  const Handle entry = open_entry(path);
  const auto facts = facts_of(entry);
  FILE_BASIC_INFO times{};
  if (!facts || ::GetFileInformationByHandleEx(entry.get(), FileBasicInfo, &times, sizeof times) == 0)
    return std::nullopt;
  // FAT has no change time.
  return Stamp{joined_halves(facts->nFileSizeHigh, facts->nFileSizeLow),
               joined_halves(facts->nFileIndexHigh, facts->nFileIndexLow), unix_nanoseconds(times.LastWriteTime),
               unix_nanoseconds(times.ChangeTime.QuadPart != 0 ? times.ChangeTime : times.LastWriteTime)};
}

void touch(const std::string& path) {
  FILETIME now{};
  ::GetSystemTimeAsFileTime(&now);
  if (::SetFileTime(open_entry(path, FILE_WRITE_ATTRIBUTES).get(), nullptr, nullptr, &now) == 0) {
    throw Error("io", "cannot set the time of '" + path + "'");
  }
}

std::optional<FileId> id_of(const std::string& path) {
  const auto facts = facts_of(open_entry(path));
  if (!facts) return std::nullopt;
  return FileId{facts->dwVolumeSerialNumber, joined_halves(facts->nFileIndexHigh, facts->nFileIndexLow)};
}

std::uint64_t native::name_count(const std::string& path) {
  const auto facts = facts_of(open_entry(path));
  return facts ? facts->nNumberOfLinks : 0;
}

// ReplaceFile keeps the access list and the attributes, but not every file system has it.
void native::replace_keeping_permissions(const std::string& path, ByteView bytes) {
  const std::string draft = draft_path(path);
  write_file(draft, bytes);
  if (::ReplaceFileW(long_path(path).c_str(), long_path(draft).c_str(), nullptr, 0, nullptr, nullptr) != 0) return;
  try {
    rename_file(draft, path);
  } catch (const Error&) {
    if (kind_of(path) != EntryKind::kMissing) remove_entry(draft);
    throw;
  }
}

std::string follow_links(const std::string& path) {
  if (!is_symlink(path)) return path;
  if (!open_entry(path).valid()) fail_io("follow the link", path);
  return real_path(path);
}

// A mark would have to be a second stream, and Explorer then warns of lost properties at each copy to a card.
void set_mark(const std::string& /*path*/, std::string_view /*mark*/) {}

std::string mark_of(const std::string& /*path*/) {
  return {};
}

TempFolder::TempFolder() {
  const std::string base =
      real_path(from_wide(filled_text([](wchar_t* buffer, DWORD size) { return ::GetTempPathW(size, buffer); })));
  do {
    path_ = join(base, fmt::format("panelc-{:08x}", std::random_device()()));
    if (::CreateDirectoryW(long_path(path_).c_str(), nullptr) != 0) return;
  } while (::GetLastError() == ERROR_ALREADY_EXISTS);
  fail_io("create the folder", path_);
}

// Windows cannot lock a folder, so a mutex stands for it. The system frees it if its owner is killed.
struct FolderLock::Held {
  Handle mutex;
};

FolderLock::FolderLock(const std::string& path) {
  const std::optional<FileId> id = id_of(path);
  if (!id) fail_io("open the folder", path);
  const std::wstring name = to_wide(fmt::format("Global\\panelc-{:x}-{:x}", id->device, id->inode));
  held_ = std::make_unique<Held>(Handle(::CreateMutexW(nullptr, FALSE, name.c_str())));
  // Another user's mutex leaves the folder unlocked; the manifest's hashes still catch a mixture.
  if (held_->mutex.valid()) ::WaitForSingleObject(held_->mutex.get(), INFINITE);
}

FolderLock::~FolderLock() {
  if (held_->mutex.valid()) ::ReleaseMutex(held_->mutex.get());
}

}  // namespace panelc::system
