#include "fonts/codec.h"

#include <fmt/core.h>

#include <array>

namespace panelc::fonts {
namespace {

/// Two GB2312 codes for which iconv follows an old table, while input methods and fonts follow GBK.
struct Gb2312Variant {
  std::string_view bytes;
  char32_t code;
};
constexpr std::array<Gb2312Variant, 2> kGb2312Variants = {{{"\xA1\xA4", U'·'}, {"\xA1\xAA", U'—'}}};

std::string iconv_name(CodePage page) {
  // A display finds a glyph by one 16-bit unit, so it has no surrogate pairs.
  if (page == CodePage::kUtf16) return "UCS-2BE";
  const bool numbered = page >= CodePage::k437 && page <= CodePage::k1258;
  return (numbered ? "CP" : "") + std::string(name(page));
}

}  // namespace

Codec::Codec(CodePage page) : page_(page), converter_(iconv_name(page)) {
  if (!converter_.available()) {
    throw Error("code-page", fmt::format("this system's C library cannot convert text to code page {}", name(page)),
                "install its iconv modules: they are in libc6 on Debian, and glibc-gconv-extra on Fedora");
  }
}

std::string Codec::encode(char32_t code) {
  for (const Gb2312Variant& variant : kGb2312Variants) {
    if (page_ == CodePage::kGb2312 && code == variant.code) return std::string(variant.bytes);
  }
  std::string bytes = converter_.encode(code);
  return is_stray_byte(bytes) ? std::string() : bytes;
}

std::optional<char32_t> Codec::decode(std::string_view bytes) {
  for (const Gb2312Variant& variant : kGb2312Variants) {
    if (page_ == CodePage::kGb2312 && bytes == variant.bytes) return variant.code;
  }
  return is_stray_byte(bytes) ? std::nullopt : converter_.decode(bytes);
}

// iconv has a few lone high bytes in the two-byte encodings, such as GBK's euro sign. A display would take one for the
// first half of a pair.
bool Codec::is_stray_byte(std::string_view bytes) const {
  return page_ >= CodePage::kGb2312 && bytes.size() == 1 && static_cast<unsigned char>(bytes[0]) >= 0x80;
}

}  // namespace panelc::fonts
