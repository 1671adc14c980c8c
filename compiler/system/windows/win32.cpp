#include "compiler/system/windows/win32.h"

#include <fmt/core.h>

#include <cerrno>

#include "compiler/system/descriptor.h"
#include "formats/error.h"

namespace panelc::system {

std::wstring to_wide(std::string_view utf8) {
  std::wstring text(utf8.size(), L'\0');
  const int size = static_cast<int>(utf8.size());
  text.resize(::MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, text.data(), size));
  return text;
}

std::string from_wide(std::wstring_view text) {
  std::string utf8(3 * text.size(), '\0');
  utf8.resize(::WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), utf8.data(),
                                    static_cast<int>(utf8.size()), nullptr, nullptr));
  return utf8;
}

Handle open_entry(const std::string& path, DWORD access, DWORD flags) {
  return Handle(::CreateFileW(long_path(path).c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              nullptr, OPEN_EXISTING, flags | FILE_FLAG_BACKUP_SEMANTICS, nullptr));
}

std::string windows_reason(DWORD code) {
  // The common ones read as on Linux.
  switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: return system_reason(ENOENT);
    case ERROR_ACCESS_DENIED: return system_reason(EACCES);
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return system_reason(EEXIST);
    case ERROR_DIRECTORY: return system_reason(ENOTDIR);
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return "another program has it open";
    default: break;
  }
  std::string text = from_wide(filled_text([&](wchar_t* buffer, DWORD size) {
    return ::FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, code, 0, buffer, size,
                            nullptr);
  }));
  text.erase(text.find_last_not_of(".\r\n ") + 1);
  return text.empty() ? fmt::format("Windows error {}", code) : text;
}

void fail_io(std::string_view action, const std::string& path, DWORD code) {
  std::string hint;
  if (code == ERROR_DISK_FULL || code == ERROR_HANDLE_DISK_FULL) hint = "free some space and run the command again";
  if (code == ERROR_SHARING_VIOLATION || code == ERROR_LOCK_VIOLATION)
    hint = "close it there and run the command again";
  throw Error("io", fmt::format("cannot {} '{}': {}", action, path, windows_reason(code)), hint);
}

std::wstring quoted_argument(std::string_view argument) {
  std::string text = "\"";
  // Backslashes are doubled only before a quote.
  std::size_t backslashes = 0;
  for (const char c : argument) {
    if (c == '"') text.append(backslashes + 1, '\\');
    backslashes = c == '\\' ? backslashes + 1 : 0;
    text += c;
  }
  return to_wide(text.append(backslashes, '\\') + '"');
}

}  // namespace panelc::system
