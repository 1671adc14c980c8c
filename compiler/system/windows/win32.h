#pragma once

#include <windows.h>

#include <string>
#include <string_view>
#include <utility>

// Windows' own types and words. The rest of panelc has only UTF-8.

namespace panelc::system {

/// Owns a kernel handle; not valid if the call that made it failed.
class Handle {
 public:
  explicit Handle(HANDLE handle) : handle_(handle == INVALID_HANDLE_VALUE ? nullptr : handle) {}
  Handle(Handle&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  ~Handle() {
    if (valid()) ::CloseHandle(handle_);
  }

  HANDLE get() const { return handle_; }
  bool valid() const { return handle_ != nullptr; }

 private:
  HANDLE handle_;
};

std::wstring to_wide(std::string_view utf8);
std::string from_wide(std::wstring_view text);

/// The text that `fill(buffer, size)` writes, for the many calls that return its length, or else at least `size`.
template <class Fill>
std::wstring filled_text(const Fill& fill) {
  for (std::wstring text(MAX_PATH, L'\0');; text.resize(2 * text.size())) {
    const DWORD length = fill(text.data(), static_cast<DWORD>(text.size()));
    if (length < text.size()) return text.substr(0, length);
  }
}

/// Absolute and with the prefix `\\?\`, which lifts the limit of 260 characters. `E:` is the top of that drive.
std::wstring long_path(std::string_view path);
/// The other way, with forward slashes.
std::string plain_path(std::wstring_view path);
/// The first name in `path` that Windows keeps for a device, such as `CON` or `nul.txt`; or empty.
std::string device_name_in(std::string_view path);
/// Throws Error if Windows cannot give a file this path, or its own programs could not open one that had it.
void require_usable_path(std::string_view action, const std::string& path);

/// Opens a file or folder that exists, and leaves other programs free to write, rename and remove it.
Handle open_entry(const std::string& path, DWORD access = FILE_READ_ATTRIBUTES, DWORD flags = 0);

/// The system's words for a GetLastError().
std::string windows_reason(DWORD code);
/// Throws the Error for "cannot `action` `path`".
[[noreturn]] void fail_io(std::string_view action, const std::string& path, DWORD code = ::GetLastError());

/// One argument, quoted so that a C program's command line gives it back.
std::wstring quoted_argument(std::string_view argument);

}  // namespace panelc::system
