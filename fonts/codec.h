#pragma once

#include "fonts/code_page.h"
#include "fonts/iconv_converter.h"

namespace panelc::fonts {

/// A code page as displays understand it, one character at a time. It differs from iconv's in a few places.
class Codec {
 public:
  /// Throws Error if the C library's converter is not installed.
  explicit Codec(CodePage page);

  /// Empty if the code page lacks the character.
  std::string encode(char32_t code);
  /// Nothing unless the bytes are exactly one character.
  std::optional<char32_t> decode(std::string_view bytes);

 private:
  bool is_stray_byte(std::string_view bytes) const;

  CodePage page_;
  IconvConverter converter_;
};

}  // namespace panelc::fonts
