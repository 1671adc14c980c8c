#include "fonts/code_page.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "fonts/codec.h"
#include "fonts/unicode.h"

namespace panelc::fonts {
namespace {

constexpr std::array<std::string_view, 24> kCodePageNames = {
    "ascii", "437",  "737",  "852",  "860",  "863",  "865",  "866",    "874", "932",    "1250", "1251",
    "1252",  "1253", "1254", "1255", "1256", "1257", "1258", "gb2312", "gbk", "euc-kr", "big5", "utf-16"};
static_assert(kCodePageNames.size() == static_cast<std::size_t>(CodePage::kUtf16) + 1);

constexpr char32_t kReplacement = 0xFFFD;
constexpr std::size_t kMostDescribed = 8;

bool is_scalar(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

bool is_plain_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

/// Takes one character off the front of `utf8`, or one byte if none begins there.
char32_t take_utf8(std::string_view& utf8) {
  constexpr std::array<char32_t, 5> kLeastForLength = {0, 0, 0x80, 0x800, 0x10000};
  const std::string_view bytes = utf8;
  const auto lead = static_cast<unsigned char>(bytes[0]);
  utf8.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF4 || bytes.size() < length) return kReplacement;
  char32_t code = lead & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((bytes[i] & 0xC0) != 0x80) return kReplacement;
    code = code << 6 | (bytes[i] & 0x3F);
  }
  if (code < kLeastForLength[length] || !is_scalar(code)) return kReplacement;
  utf8.remove_prefix(length - 1);
  return code;
}

}  // namespace

std::string_view name(CodePage page) {
  return kCodePageNames.at(static_cast<std::size_t>(page));
}

std::optional<CodePage> parse_code_page(std::string_view name) {
  const auto* found = std::find(kCodePageNames.begin(), kCodePageNames.end(), name);
  if (found == kCodePageNames.end()) return std::nullopt;
  return static_cast<CodePage>(found - kCodePageNames.begin());
}

Encoded encode(std::string_view utf8, CodePage page) {
  if (page != CodePage::kUtf16 && is_plain_ascii(utf8)) return {to_bytes(utf8), {}};
  Codec codec(page);
  Encoded result;
  const std::u32string text = to_utf32(utf8);
  for (std::size_t i = 0; i < text.size(); ++i) {
    char32_t code = text[i];
    // Some editors save a letter and its accent apart; most code pages have only the two together.
    while (i + 1 < text.size() && is_mark(text[i + 1]) && codec.encode(text[i + 1]).empty()) {
      const std::optional<char32_t> both = compose(code, text[i + 1]);
      if (!both) break;
      code = *both;
      ++i;
    }
    std::string bytes = codec.encode(code);
    if (bytes.empty()) {
      add_once(result.missing, code);
      bytes = codec.encode(U'?');
    }
    append(result.bytes, as_bytes(bytes));
  }
  return result;
}

std::optional<std::string> decode(ByteView bytes, CodePage page) {
  std::string_view rest = as_text(bytes);
  if (page != CodePage::kUtf16 && is_plain_ascii(rest)) return std::string(rest);
  Codec codec(page);
  std::u32string text;
  while (!rest.empty()) {
    std::size_t length = 1;
    std::optional<char32_t> code = codec.decode(rest.substr(0, length));
    if (!code && rest.size() > 1) code = codec.decode(rest.substr(0, ++length));
    if (!code) return std::nullopt;
    text += *code;
    rest.remove_prefix(length);
  }
  return to_utf8(text);
}

std::u32string to_utf32(std::string_view utf8) {
  std::u32string text;
  text.reserve(utf8.size());
  while (!utf8.empty()) text += take_utf8(utf8);
  return text;
}

std::string to_utf8(std::u32string_view text) {
  constexpr std::array<unsigned, 4> kLeadForTrailing = {0x00, 0xC0, 0xE0, 0xF0};
  std::string utf8;
  for (char32_t code : text) {
    if (!is_scalar(code)) code = kReplacement;
    int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    utf8 += static_cast<char>(kLeadForTrailing[trailing] | code >> 6 * trailing);
    while (trailing-- > 0) utf8 += static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F));
  }
  return utf8;
}

std::string describe(const std::vector<char32_t>& characters) {
  std::string text;
  for (std::size_t i = 0; i < std::min(characters.size(), kMostDescribed); ++i) {
    const char32_t code = characters[i];
    const auto number = static_cast<std::uint32_t>(code);
    if (i > 0) text += ", ";
    text += is_control(code) || is_invisible(code) ? fmt::format("U+{:04X}", number)
                                                   : fmt::format("'{}' (U+{:04X})", to_utf8({&code, 1}), number);
  }
  if (characters.size() > kMostDescribed) text += fmt::format(" and {} more", characters.size() - kMostDescribed);
  return text;
}

}  // namespace panelc::fonts
