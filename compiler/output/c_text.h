#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "formats/bytes.h"

// Helpers for generated C, through which every text from a description passes.

namespace panelc::output {

/// A string literal, quotes included, safe against trigraphs and any byte.
std::string c_string(ByteView bytes);
/// A block comment on one line that `text` cannot end.
std::string c_comment(std::string_view text);
/// A literal that is right in C99 and C++ for any value, the lowest included.
std::string c_integer(std::int64_t value);
/// `0x12, 0x34, ...` in indented lines, for an array's initialiser.
std::string c_bytes(ByteView bytes);

struct TemplateValue {
  TemplateValue(std::string_view name, std::string_view replacement) : key(name), text(replacement) {}

  std::string_view key;
  std::string text;
};

/// An embedded file with each `@KEY@` replaced. Replacements are not searched again.
std::string fill_template(std::string_view embedded_name, const std::vector<TemplateValue>& values);

}  // namespace panelc::output
