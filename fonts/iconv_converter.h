#pragma once

#include <iconv.h>

#include <optional>
#include <string>
#include <string_view>

namespace panelc::fonts {

/// Converts between Unicode and one of iconv's encodings, a character at a time. Whole strings would not do: iconv
/// holds back a letter of CP1255 or CP1258 to merge it with the next mark, whereas a display draws every byte.
class IconvConverter {
 public:
  explicit IconvConverter(const std::string& encoding);
  ~IconvConverter();
  IconvConverter(const IconvConverter&) = delete;
  IconvConverter& operator=(const IconvConverter&) = delete;

  /// Whether the C library knows the encoding. If not, nothing converts.
  bool available() const;
  /// Empty if the encoding lacks the character.
  std::string encode(char32_t code);
  /// Nothing unless the bytes are exactly one character.
  std::optional<char32_t> decode(std::string_view bytes);

 private:
  iconv_t encoder_;
  iconv_t decoder_;
};

}  // namespace panelc::fonts
