#include "formats/image/svg_values.h"

#include <nettle/base64.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "formats/text.h"

namespace panelc::image::svg {
namespace {

constexpr std::string_view kSpaces = " \t\r\n";

/// Takes a number off the front of `text`.
std::optional<double> take_number(std::string_view& text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double number = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (failure != std::errc() || !std::isfinite(number)) return std::nullopt;
  text.remove_prefix(end - text.data());
  return number;
}

std::string without_escapes(std::string_view url) {
  std::string plain;
  for (std::size_t i = 0; i < url.size(); ++i) {
    const std::optional<Bytes> byte = url[i] == '%' ? from_hex(url.substr(i + 1, 2)) : std::nullopt;
    const bool escaped = byte && byte->size() == 1 && byte->front() != 0;
    plain += escaped ? static_cast<char>(byte->front()) : url[i];
    if (escaped) i += 2;
  }
  return plain;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

bool is_among(std::string_view word, std::string_view words) {
  return words.find(" " + std::string(word) + " ") != std::string_view::npos;
}

std::optional<double> length_of(std::string_view text) {
  constexpr double kInch = 96;
  constexpr double kEm = 16;  // A browser's default.
  constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>({{"", 1},
                                                                              {"px", 1},
                                                                              {"in", kInch},
                                                                              {"cm", kInch / 2.54},
                                                                              {"mm", kInch / 25.4},
                                                                              {"pt", kInch / 72},
                                                                              {"pc", kInch / 6},
                                                                              {"em", kEm},
                                                                              {"rem", kEm},
                                                                              {"ex", kEm / 2}});
  text = trimmed(text);
  const std::optional<double> number = take_number(text);
  for (const auto& [unit, pixels] : kUnits) {
    if (number && lower_case(text) == unit) return *number * pixels;
  }
  return std::nullopt;
}

std::vector<double> numbers_of(std::string_view text) {
  std::vector<double> numbers;
  for (text = trimmed(text); !text.empty(); text = trimmed(text)) {
    if (text.starts_with(',')) text = trimmed(text.substr(1));
    const std::optional<double> number = take_number(text);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

std::vector<Declaration> declarations_of(std::string_view css) {
  std::vector<Declaration> all;
  std::string part;
  int brackets = 0;
  for (std::size_t i = 0; i <= css.size(); ++i) {
    if (brackets == 0 && css.substr(i).starts_with("/*")) {
      i = std::min(css.find("*/", i + 2), css.size() - 2) + 1;
      continue;
    }
    const char c = i < css.size() ? css[i] : ';';
    brackets = i < css.size() ? std::max(0, brackets + (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0)) : 0;
    if (brackets > 0 || (c != ';' && c != '{' && c != '}')) {
      part += c;
      continue;
    }
    // What comes before a brace is a selector.
    if (const std::size_t colon = part.find(':'); c != '{' && colon != std::string::npos) {
      const std::string_view text = part;
      all.push_back({lower_case(trimmed(text.substr(0, colon))), std::string(trimmed(text.substr(colon + 1)))});
    }
    part.clear();
  }
  return all;
}

std::vector<std::string_view> urls_of(std::string_view value) {
  constexpr std::string_view kOpening = "url(";
  const std::string lower = lower_case(value);
  std::vector<std::string_view> urls;
  for (std::size_t at = lower.find(kOpening); at != std::string::npos; at = lower.find(kOpening, at)) {
    const std::size_t start = at + kOpening.size();
    at = value.find(')', start);
    std::string_view url = trimmed(value.substr(start, at - start));
    if (url.size() >= 2 && (url.front() == '"' || url.front() == '\'')) url = url.substr(1, url.size() - 2);
    urls.push_back(url);
  }
  return urls;
}

Bytes data_of(std::string_view url) {
  const std::size_t comma = url.find(',');
  const std::string text = without_escapes(url.substr(comma + 1));
  if (!lower_case(url.substr(0, comma)).ends_with(";base64")) return to_bytes(text);
  Bytes data(BASE64_DECODE_LENGTH(text.size()));
  std::size_t size = 0;
  base64_decode_ctx decoder;
  base64_decode_init(&decoder);
  if (base64_decode_update(&decoder, &size, data.data(), text.size(), text.data()) == 0) {
    throw FormatError("the base64 text of an embedded picture is damaged");
  }
  data.resize(size);
  return data;
}

std::optional<std::string> path_of(std::string_view url) {
  std::string path = without_escapes(url);
  std::ranges::replace(path, '\\', '/');
  if (lower_case(path).starts_with("file:///")) path.erase(0, std::string_view("file://").size());
  if (path.starts_with("//") || path.find(':') < path.find('/')) return std::nullopt;
  return path;
}

}  // namespace panelc::image::svg
