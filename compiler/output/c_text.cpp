#include "compiler/output/c_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/embedded.h"

namespace panelc::output {

std::string c_string(ByteView bytes) {
  std::string literal = "\"";
  for (const std::uint8_t byte : bytes) {
    if (byte == '"' || byte == '\\' || byte == '?') {
      literal += {'\\', static_cast<char>(byte)};
    } else if (byte < ' ' || byte > '~') {
      literal += fmt::format("\\{:03o}", byte);  // Unlike \x, an octal escape cannot swallow the next character.
    } else {
      literal += static_cast<char>(byte);
    }
  }
  return literal + '"';
}

std::string c_comment(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    const char last = safe.empty() ? ' ' : safe.back();
    if ((last == '*' && c == '/') || (last == '/' && c == '*') || (last == '?' && c == '?')) safe += ' ';
    // Other scripts are left out too: compilers warn of the characters that reorder text.
    safe += c >= ' ' && c <= '~' ? c : '.';
  }
  return "/* " + safe + " */";
}

std::string c_integer(std::int64_t value) {
  if (value == INT64_MIN) return "(-9223372036854775807LL - 1)";
  const char* suffix = value < -INT32_MAX || value > INT32_MAX ? "LL" : "";
  return value < 0 ? fmt::format("({}{})", value, suffix) : fmt::format("{}{}", value, suffix);
}

std::string c_bytes(ByteView bytes) {
  constexpr std::size_t kPerLine = 16;
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const bool ends_line = i % kPerLine == kPerLine - 1 || i + 1 == bytes.size();
    text += fmt::format("{}0x{:02X},{}", i % kPerLine == 0 ? "    " : " ", bytes[i], ends_line ? "\n" : "");
  }
  return text;
}

std::string fill_template(std::string_view embedded_name, const std::vector<TemplateValue>& values) {
  std::string_view rest = as_text(embedded(embedded_name));
  std::string text;
  for (std::size_t at = rest.find('@'); at != std::string_view::npos; at = rest.find('@')) {
    text += rest.substr(0, at);
    rest.remove_prefix(at + 1);
    const std::size_t end = rest.find('@');
    const auto match =
        std::find_if(values.begin(), values.end(), [&](const auto& value) { return value.key == rest.substr(0, end); });
    if (end == std::string_view::npos || match == values.end()) {
      text += '@';
    } else {
      text += match->text;
      rest.remove_prefix(end + 1);
    }
  }
  return text += rest;
}

}  // namespace panelc::output
