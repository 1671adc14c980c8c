#include "compiler/targets/ready_made.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/build.h"
#include "fonts/code_page.h"
#include "formats/text.h"

namespace panelc::targets {
namespace {

using namespace std::string_view_literals;

constexpr const char* kFetchAgain = "copy or download the file again";

constexpr std::pair<std::string_view, std::string_view> kOtherFormats[] = {{"PK\3\4", "a ZIP archive"},
                                                                           {"\x1F\x8B\x08", "a gzip archive"},
                                                                           {"Rar!\x1A", "a RAR archive"},
                                                                           {"7z\xBC\xAF", "a 7-Zip archive"},
                                                                           {"%PDF-", "a PDF document"}};

/// Every display's file has zeros or other control codes; a stretch of solid ink is not UTF-8.
bool is_plain_text(std::string_view file) {
  const auto is_control = [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n' && c != '\r'; };
  return std::ranges::none_of(file, is_control) && file.find_first_of(" \n/") != std::string_view::npos &&
         fonts::to_utf8(fonts::to_utf32(file)) == file;
}

bool is_computer_font(std::string_view file) {
  constexpr std::size_t kTableDirectoryReach = 512;
  const bool marked = file.starts_with("\0\1\0\0"sv) || file.starts_with("OTTO") || file.starts_with("ttcf");
  return marked && file.substr(0, kTableDirectoryReach).find("cmap") != std::string_view::npos;
}

}  // namespace

void require_no_stand_in(ByteView file) {
  constexpr std::size_t kHeadBytes = 1024;
  const std::string head = lower_case(as_text(file).substr(0, kHeadBytes));
  if (head.starts_with("version https://git-lfs")) {
    throw FormatError("it is a Git LFS pointer, not the file itself", "run 'git lfs pull', or download the raw file");
  }
  const std::size_t start = head.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  const bool marked = head.find("<!doctype html") != std::string::npos || head.find("<html") != std::string::npos;
  if (marked && head[start] == '<') {
    throw FormatError("it is a web page, not the file itself", "download the raw file, not the page that shows it");
  }
}

void require_display_file(ByteView file) {
  require_no_stand_in(file);
  const std::string_view text = as_text(file);
  if (file.empty()) throw FormatError("it is empty", kFetchAgain);
  for (const auto& [magic, what] : kOtherFormats) {
    if (text.starts_with(magic)) throw FormatError(fmt::format("it is {}, not a display's file", what), kFetchAgain);
  }
  if (is_computer_font(text)) {
    throw FormatError("it is a TrueType or OpenType face, not a display's file",
                      "give it the ending .ttf and name it under 'fonts'; a build then converts it");
  }
  if (is_plain_text(text)) throw FormatError("it is text, not a display's file", kFetchAgain);
}

FormatError cut_short(std::uint64_t size, std::uint64_t least, std::string_view whole) {
  return FormatError(fmt::format("it is cut short: it has {} bytes, and {} has {}", size, whole, least), kFetchAgain);
}

bool check_ready_made(Build& build, const source::InputFile& file, Digest rule,
                      const std::function<void(ByteView)>& check) {
  try {
    build.store.remember(Recipe("ready-made").add(rule, file.digest).digest(), [&] {
      source::about_file(file.path, file.place, [&] { check(file.read()); });
      return Bytes();
    });
    return true;
  } catch (const Error& error) {
    build.diagnostics.error(error, file.place);
    return false;
  }
}

bool check_user_data(Build& build, const source::InputFile& file) {
  const std::string name = lower_case(file.path);
  if (name.ends_with(".html") || name.ends_with(".htm")) return true;
  return check_ready_made(build, file, Recipe("user data").digest(), require_no_stand_in);
}

}  // namespace panelc::targets
