#include "iconv.h"

#include <algorithm>
#include <bit>
#include <string>

#include "tables.h"

struct Conversion {
  std::span<const Pair> pairs;  ///< Empty for UCS-2BE, which needs none.
  bool encodes;
};

namespace {

#include "tables.inc"

constexpr size_t kFailed = -1;

/// So that `ISO-8859-2` is `iso8859-2`, and `windows-1252` is `CP1252`.
std::string plain_name(std::string_view name) {
  std::string plain;
  for (const char c : name) {
    if (c != '-' && c != '_') plain += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  }
  if (plain == "SHIFTJIS" || plain == "SJIS") return "CP932";
  return plain.starts_with("WINDOWS") ? "CP" + plain.substr(7) : plain;
}

/// -1 if there is none. Packing the four bytes of a character pushes the leading 1 out.
std::uint32_t look_up(const Conversion& conversion, std::string_view input) {
  const std::uint32_t key = packed(input);
  if (conversion.pairs.empty()) {
    const std::uint32_t code = conversion.encodes ? key : key ^ 0x10000;
    return code > 0xFFFF || (code >= 0xD800 && code <= 0xDFFF) ? -1 : key ^ 0x10000;
  }
  const auto found = std::ranges::lower_bound(conversion.pairs, key, {}, &Pair::from);
  return found != conversion.pairs.end() && found->from == key ? found->to : -1;
}

}  // namespace

iconv_t iconv_open(const char* to, const char* from) {
  const bool encodes = plain_name(from) == "UTF32BE";
  const std::string name = plain_name(encodes ? to : from);
  if (name == "UCS2BE") return new Conversion{{}, encodes};
  for (const Encoding& encoding : kEncodings) {
    if (plain_name(encoding.name) == name) return new Conversion{encodes ? encoding.encoder : encoding.decoder, encodes};
  }
  return reinterpret_cast<iconv_t>(-1);
}

size_t iconv(iconv_t conversion, char** in, size_t* in_left, char** out, size_t* out_left) {
  if (in == nullptr) return 0;
  if (*out_left < 4 || (conversion->encodes ? *in_left != 4 : *in_left > 3)) return kFailed;
  const std::uint32_t result = look_up(*conversion, {*in, *in_left});
  if (result == static_cast<std::uint32_t>(-1)) return kFailed;
  for (int byte = conversion->encodes ? static_cast<int>(std::bit_width(result)) / 8 : 4; byte-- > 0; --*out_left) {
    *(*out)++ = static_cast<char>(result >> 8 * byte);
  }
  *in += *in_left;
  *in_left = 0;
  return 0;
}

int iconv_close(iconv_t conversion) {
  delete conversion;
  return 0;
}
