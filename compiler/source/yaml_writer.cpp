#include "compiler/source/yaml_writer.h"

#include <fmt/core.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>

#include "compiler/source/node.h"

namespace panelc::source {
namespace {

/// Whether every YAML reader takes `text` for this very text when it stands bare.
bool is_safe_bare(const std::string& text) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; };
  const auto is_plain = [&](char c) {
    return is_letter(c) || (c >= '0' && c <= '9') || std::string_view(" ./-").find(c) != std::string_view::npos;
  };
  return !text.empty() && is_letter(text.front()) && text.back() != ' ' &&
         std::all_of(text.begin(), text.end(), is_plain) && !Node{.text = text}.boolean() && text != "null" &&
         text != "Null" && text != "NULL";
}

Yaml numbers(std::initializer_list<int> values) {
  Yaml list = Yaml::flow_list();
  for (const int value : values) list.push(value);
  return list;
}

}  // namespace

struct YamlEmitter {
  static void emit(YAML::Emitter& out, const Yaml& value) {
    if (value.kind_ == Yaml::Kind::kQuoted) out << YAML::DoubleQuoted;
    if (value.kind_ == Yaml::Kind::kPlain || value.kind_ == Yaml::Kind::kQuoted) {
      out << value.text_;
      return;
    }
    if (value.flow_ || value.empty()) out << YAML::Flow;
    const bool is_map = value.kind_ == Yaml::Kind::kMap;
    out << (is_map ? YAML::BeginMap : YAML::BeginSeq);
    for (std::size_t i = 0; i < value.values_.size(); ++i) {
      if (is_map) out << YAML::Key << value.keys_[i] << YAML::Value;
      emit(out, value.values_[i]);
    }
    out << (is_map ? YAML::EndMap : YAML::EndSeq);
  }
};

Yaml Yaml::flow_map() {
  Yaml map;
  map.flow_ = true;
  return map;
}

Yaml Yaml::list() {
  return {Kind::kList, ""};
}

Yaml Yaml::flow_list() {
  Yaml made = list();
  made.flow_ = true;
  return made;
}

Yaml::Yaml(std::string_view text) : text_(text) {
  kind_ = is_safe_bare(text_) ? Kind::kPlain : Kind::kQuoted;
}

Yaml::Yaml(bool value) : Yaml(Kind::kPlain, value ? "true" : "false") {}
Yaml::Yaml(Rect box) : Yaml(numbers({box.x, box.y, box.width, box.height})) {}
Yaml::Yaml(Point point) : Yaml(numbers({point.x, point.y})) {}
Yaml::Yaml(Size size) : Yaml(numbers({size.width, size.height})) {}

Yaml::Yaml(Color color) : Yaml(Kind::kQuoted, fmt::format("#{:02x}{:02x}{:02x}", color.r, color.g, color.b)) {
  if (color.a != kBlack.a) text_ += fmt::format("{:02x}", color.a);
  if (color == kBlack || color == kWhite) *this = color == kBlack ? "black" : "white";
}

Yaml Yaml::hex(std::uint64_t value, int digits) {
  return {Kind::kPlain, fmt::format("0x{:0{}X}", value, digits)};
}

Yaml& Yaml::set(std::string_view key, Yaml value) {
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  if (found != keys_.end()) {
    values_[found - keys_.begin()] = std::move(value);
    return *this;
  }
  keys_.emplace_back(key);
  return push(std::move(value));
}

Yaml& Yaml::set_unless_empty(std::string_view key, Yaml value) {
  return value.empty() ? *this : set(key, std::move(value));
}

Yaml& Yaml::set_after(std::string_view before, std::string_view key, Yaml value) {
  const auto position = std::find(keys_.begin(), keys_.end(), before) - keys_.begin() + 1;
  const auto count = std::ssize(keys_);
  set(key, std::move(value));
  if (std::ssize(keys_) > count && position < count) {
    std::rotate(keys_.begin() + position, keys_.end() - 1, keys_.end());
    std::rotate(values_.begin() + position, values_.end() - 1, values_.end());
  }
  return *this;
}

Yaml& Yaml::push(Yaml item) {
  values_.push_back(std::move(item));
  return *this;
}

bool Yaml::empty() const {
  return (kind_ == Kind::kMap || kind_ == Kind::kList) && values_.empty();
}

std::string Yaml::to_string() const {
  YAML::Emitter out;
  YamlEmitter::emit(out, *this);
  return std::string(out.c_str(), out.size()) + "\n";
}

int Yaml::line_count() const {
  if (!is_block()) return 1;
  int count = 0;
  for (const Yaml& value : values_) count += lines_before(value) + value.line_count();
  return count;
}

std::vector<Yaml::Step> Yaml::path_to(int line) {
  for (std::size_t i = 0; is_block() && line >= 1 && i < values_.size(); ++i) {
    Yaml& value = values_[i];
    line -= lines_before(value);
    const int count = value.line_count();
    if (line <= count) {
      std::vector<Step> path = value.path_to(line);
      path.insert(path.begin(), {is_map() ? keys_[i] : std::to_string(i), &value});
      return path;
    }
    line -= count;
  }
  return {};
}

}  // namespace panelc::source
