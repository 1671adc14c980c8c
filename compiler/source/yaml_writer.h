#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/image/image.h"

namespace panelc::source {

/// A YAML value under construction. Text is quoted wherever a reader could take it for something else.
class Yaml {
 public:
  /// An empty map that is written one key to a line.
  Yaml() = default;
  /// An empty map that is written on one line, with all that it holds.
  static Yaml flow_map();
  /// An empty list that is written one item to a line.
  static Yaml list();
  static Yaml flow_list();

  Yaml(std::string_view text);  ///< Must be UTF-8.
  Yaml(const std::string& text) : Yaml(std::string_view(text)) {}
  Yaml(const char* text) : Yaml(std::string_view(text)) {}
  Yaml(bool value);
  template <class T>
    requires std::is_integral_v<T>
  Yaml(T value) : Yaml(Kind::kPlain, std::to_string(value)) {}
  Yaml(Rect box);
  Yaml(Point point);
  Yaml(Size size);
  Yaml(Color color);
  static Yaml hex(std::uint64_t value, int digits);

  /// Replaces the value of `key`, or adds it at the end.
  Yaml& set(std::string_view key, Yaml value);
  /// As set(), but leaves out an empty map or list.
  Yaml& set_unless_empty(std::string_view key, Yaml value);
  /// As set(), but a new key goes after `before`.
  Yaml& set_after(std::string_view before, std::string_view key, Yaml value);
  Yaml& push(Yaml item);

  /// Whether this is a map or list with nothing in it.
  bool empty() const;
  bool is_map() const { return kind_ == Kind::kMap; }
  std::string to_string() const;

  struct Step {
    std::string key;  ///< Or the index of an item.
    Yaml* value;
  };
  /// The entries that hold a line of to_string(), counted from 1. The outermost comes first.
  std::vector<Step> path_to(int line);

 private:
  enum class Kind { kMap, kList, kPlain, kQuoted };
  Yaml(Kind kind, std::string text) : kind_(kind), text_(std::move(text)) {}
  friend struct YamlEmitter;

  bool is_block() const { return !flow_ && !values_.empty(); }
  /// 1 if a value of this map or list starts on the line after its key, else 0.
  int lines_before(const Yaml& value) const { return is_map() && value.is_block() ? 1 : 0; }
  int line_count() const;

  Kind kind_ = Kind::kMap;
  bool flow_ = false;
  std::string text_;
  std::vector<std::string> keys_;
  std::vector<Yaml> values_;
};

}  // namespace panelc::source
