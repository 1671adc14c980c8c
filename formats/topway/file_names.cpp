#include "formats/topway/file_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace panelc::topway {
namespace {

struct NamePattern {
  std::string_view kind;
  std::string_view prefix;
  std::size_t digits = 0;
  std::string_view suffix;
};

// In the order of FileKind.
constexpr std::array<NamePattern, 12> kNamePatterns{{
    {"settings", "Config.TML"},
    {"pages", "PAGES.BIN"},
    {"picture", "DP", 4, ".bin"},
    {"icon", "DI", 4, ".bin"},
    {"animation", "ANI", 3, ".bin"},
    {"password", "syspwd.pwd"},
    {"Lua script", "luamain.lua"},
    {"user data", "usr.bin"},
    {"font list", "fntcfg.tml"},
    {"font", "f", 4, ".bin"},
    {"code-page font, lower half", "f", 4, "A.bin"},
    {"code-page font, upper half", "f", 4, "B.bin"},
}};

bool same_on_fat(std::string_view a, std::string_view b) {
  const auto fold = [](char c) { return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c; };
  return std::ranges::equal(a, b, {}, fold, fold);
}

}  // namespace

std::string project_folder(int number) {
  return number == 0 ? "THMT" : fmt::format("THMT{:02}", number);
}

std::string file_name(FileName file) {
  const NamePattern& pattern = kNamePatterns.at(static_cast<std::size_t>(file.kind));
  if (pattern.digits == 0) return std::string(pattern.prefix);
  return fmt::format("{}{:0{}}{}", pattern.prefix, file.number, pattern.digits, pattern.suffix);
}

FileName classify_file(std::string_view name) {
  for (std::size_t i = 0; i < kNamePatterns.size(); ++i) {
    const NamePattern& pattern = kNamePatterns[i];
    if (name.size() != pattern.prefix.size() + pattern.digits + pattern.suffix.size()) continue;
    const std::string_view digits = name.substr(pattern.prefix.size(), pattern.digits);
    std::uint16_t number = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
    const FileName file{static_cast<FileKind>(i), number};
    if (same_on_fat(name, file_name(file))) return file;
  }
  return {};
}

bool is_font_file(FileKind kind) {
  return kind >= FileKind::kFontList && kind <= FileKind::kUpperFont;
}

std::string_view name(FileKind kind) {
  return kind == FileKind::kOther ? "other" : kNamePatterns.at(static_cast<std::size_t>(kind)).kind;
}

}  // namespace panelc::topway
