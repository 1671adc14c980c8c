#include <fmt/core.h>

#include <algorithm>

#include "compiler/system/files.h"
#include "compiler/system/native.h"
#include "compiler/system/windows/win32.h"
#include "formats/text.h"

namespace panelc::system {
namespace {

constexpr std::string_view kSeparators = "/\\";
constexpr std::wstring_view kLongPrefix = LR"(\\?\)";
constexpr std::wstring_view kLongSharePrefix = LR"(\\?\UNC\)";
constexpr std::string_view kForbiddenInNames = "<>:\"|?*";

bool is_separator(std::string_view path, std::size_t at) {
  return at < path.size() && kSeparators.find(path[at]) != std::string_view::npos;
}

bool starts_with_drive(std::string_view path) {
  return path.size() >= 2 && path[1] == ':' && (path[0] | ' ') >= 'a' && (path[0] | ' ') <= 'z';
}

/// Without the root, and without `.` and `..`.
std::vector<std::string> names_in(std::string_view path) {
  std::vector<std::string> names;
  for (std::size_t start = root_of(path).size(); start < path.size();) {
    const std::size_t end = std::min(path.find_first_of(kSeparators, start), path.size());
    const std::string_view name = path.substr(start, end - start);
    if (!name.empty() && name != "." && name != "..") names.emplace_back(name);
    start = end + 1;
  }
  return names;
}

bool is_device_name(std::string_view name) {
  std::string stem = upper_case(name.substr(0, name.find('.')));
  stem.erase(stem.find_last_not_of(' ') + 1);
  if (stem.size() == 4 && (stem.starts_with("COM") || stem.starts_with("LPT"))) return stem[3] >= '1' && stem[3] <= '9';
  return stem == "CON" || stem == "PRN" || stem == "AUX" || stem == "NUL" || stem == "CONIN$" || stem == "CONOUT$";
}

}  // namespace

std::string_view native::separators() {
  return kSeparators;
}

// After a colon comes a drive's file or a hidden stream, and a last dot or space is dropped.
bool native::is_plain_name(std::string_view name) {
  return name.find(':') == std::string_view::npos && !name.ends_with('.') && !name.ends_with(' ');
}

std::string_view root_of(std::string_view path) {
  if (starts_with_drive(path)) return path.substr(0, is_separator(path, 2) ? 3 : 2);
  if (!is_separator(path, 0)) return {};
  if (!is_separator(path, 1)) return path.substr(0, 1);
  // `\\server\share\`, `\\?\C:\` or `\\?\UNC\server\share\`.
  std::size_t end = 1;
  for (int parts = to_wide(path).starts_with(kLongSharePrefix) ? 4 : 2; parts > 0 && end < path.size(); --parts) {
    end = std::min(path.find_first_of(kSeparators, end + 1), path.size());
  }
  return path.substr(0, end + 1);
}

std::wstring long_path(std::string_view path) {
  std::wstring given = to_wide(path.empty() ? "." : path);
  if (given.starts_with(kLongPrefix)) {
    std::ranges::replace(given, L'/', L'\\');
    return given;
  }
  if (starts_with_drive(path) && !is_separator(path, 2)) given.insert(2, L"\\");
  std::wstring full = filled_text(
      [&](wchar_t* buffer, DWORD size) { return ::GetFullPathNameW(given.c_str(), size, buffer, nullptr); });
  if (full.starts_with(LR"(\\.\)") || full.starts_with(kLongPrefix)) return full;
  return full.starts_with(LR"(\\)") ? std::wstring(kLongSharePrefix) + full.substr(2)
                                    : std::wstring(kLongPrefix) + full;
}

std::string plain_path(std::wstring_view path) {
  if (path.starts_with(kLongSharePrefix)) return "//" + with_slashes(from_wide(path.substr(kLongSharePrefix.size())));
  const std::string text = with_slashes(from_wide(path));
  return path.starts_with(kLongPrefix) && starts_with_drive(text.substr(kLongPrefix.size()))
             ? text.substr(kLongPrefix.size())
             : text;
}

std::string device_name_in(std::string_view path) {
  const std::vector<std::string> names = names_in(path);
  const auto found = std::ranges::find_if(names, is_device_name);
  return found == names.end() ? "" : *found;
}

void require_usable_path(std::string_view action, const std::string& path) {
  const auto refuse = [&](const std::string& reason) {
    return Error("io", fmt::format("cannot {} '{}': {}", action, path, reason), "choose another name");
  };
  if (const std::string name = device_name_in(path); !name.empty()) {
    throw refuse(fmt::format("Windows keeps the name '{}' for a device", name));
  }
  for (const std::string& name : names_in(path)) {
    if (name.find_first_of(kForbiddenInNames) != std::string::npos) {
      throw refuse(fmt::format("on Windows a name may not hold any of {}", kForbiddenInNames));
    }
    if (!native::is_plain_name(name)) throw refuse("on Windows a name may not end with a dot or a space");
  }
}

std::string real_path(const std::string& path) {
  const std::string full = plain_path(long_path(path));
  if (const Handle entry = open_entry(full); entry.valid()) {
    const std::wstring real = filled_text(
        [&](wchar_t* buffer, DWORD size) { return ::GetFinalPathNameByHandleW(entry.get(), buffer, size, 0); });
    // Some virtual drives cannot say.
    if (!real.empty()) return plain_path(real);
  }
  return name_of(full).empty() ? full : join(real_path(parent_of(full)), name_of(full));
}

bool has_exact_name(const std::string& path) {
  if (kind_of(path) == EntryKind::kMissing) return false;
  WIN32_FIND_DATAW found{};
  const std::string name = name_of(path);
  const HANDLE search = ::FindFirstFileW(long_path(path).c_str(), &found);
  if (search == INVALID_HANDLE_VALUE) return true;
  ::FindClose(search);
  return name.empty() || name == "." || name == ".." || name == from_wide(found.cFileName);
}

}  // namespace panelc::system
