#include "formats/topway/tags.h"

#include <fmt/core.h>

#include <charconv>

namespace panelc::topway {
namespace {

constexpr std::string_view kTagBlanks = " \t\r\n";

/// Takes what lies between `<` and `>`.
Tag parse_tag(std::string_view text) {
  Tag tag;
  tag.name = text.substr(0, text.find_first_of(" \t\r\n/"));
  text.remove_prefix(tag.name.size());
  for (std::size_t equals = text.find('='); equals != std::string_view::npos; equals = text.find('=')) {
    const std::size_t open = text.find_first_of("\"'", equals);
    const std::size_t close = open == std::string_view::npos ? open : text.find(text[open], open + 1);
    if (close == std::string_view::npos) throw FormatError("the value of an attribute lacks its quotes");
    const std::string_view name = text.substr(0, equals).substr(text.find_first_not_of(kTagBlanks));
    tag.attributes.emplace(name.substr(0, name.find_first_of(kTagBlanks)), text.substr(open + 1, close - open - 1));
    text.remove_prefix(close + 1);
  }
  return tag;
}

}  // namespace

std::optional<int> Tag::number(std::string_view attribute) const {
  const auto found = attributes.find(attribute);
  if (found == attributes.end()) return std::nullopt;
  const std::string& text = found->second;
  int value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size()) {
    throw FormatError(fmt::format("'{}' of <{}> is not a number", attribute, name));
  }
  return value;
}

std::vector<Tag> read_tags(ByteView file, std::string_view root) {
  const std::string_view text = as_text(file);
  std::vector<Tag> tags;
  bool in_root = false;
  for (std::size_t open = text.find('<'); open != std::string_view::npos; open = text.find('<', open)) {
    const std::size_t close = text.find('>', open);
    if (close == std::string_view::npos) break;
    const std::string_view inside = text.substr(open + 1, close - open - 1);
    open = close;
    if (inside.starts_with('/') && inside.substr(1) == root && in_root) return tags;
    if (inside.starts_with('/') || inside.starts_with('?') || inside.starts_with('!')) continue;
    Tag tag = parse_tag(inside);
    if (in_root) {
      tags.push_back(std::move(tag));
      continue;
    }
    if (tag.name != root) break;
    if (inside.ends_with('/')) return tags;
    in_root = true;
  }
  throw FormatError(fmt::format("it holds no whole <{}> element", root));
}

}  // namespace panelc::topway
