#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/bytes.h"

namespace panelc::fonts {

/// The text encodings that displays use. k437 to kBig5 are in the order of TOPWAY's numbers 1 to 22.
enum class CodePage {
  kAscii,
  k437,
  k737,
  k852,
  k860,
  k863,
  k865,
  k866,
  k874,
  k932,
  k1250,
  k1251,
  k1252,
  k1253,
  k1254,
  k1255,
  k1256,
  k1257,
  k1258,
  kGb2312,
  kGbk,
  kEucKr,
  kBig5,
  kUtf16,  ///< Big-endian.
};

/// As a description spells it: `ascii`, `437`, `1252`, `gb2312`, `gbk`, `euc-kr`, `big5`, `utf-16`.
std::string_view name(CodePage page);
std::optional<CodePage> parse_code_page(std::string_view name);

struct Encoded {
  Bytes bytes;                    ///< With `?` for each missing character.
  std::vector<char32_t> missing;  ///< Characters that the code page lacks, each once.
};
Encoded encode(std::string_view utf8, CodePage page);
/// To UTF-8. Nothing if the bytes are not valid in the code page.
std::optional<std::string> decode(ByteView bytes, CodePage page);

/// Invalid bytes become U+FFFD.
std::u32string to_utf32(std::string_view utf8);
std::string to_utf8(std::u32string_view text);
/// Such as `'°' (U+00B0), '€' (U+20AC)`, for messages. A long list is cut short.
std::string describe(const std::vector<char32_t>& characters);

}  // namespace panelc::fonts
