#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/place.h"

namespace panelc::source {

/// One value of a description, with aliases and `<<` resolved. A scalar keeps the text that was typed; the schema says
/// what it means. An absent value is a Node too, so lookups chain: `widget["dgus2"]["sp"].integer_or(0)`.
/// Reading a value as a type that the schema did not check gives zero or nothing, never a failure.
struct Node {
  enum class Kind : std::uint8_t { kAbsent, kNull, kScalar, kList, kMap };
  struct Entry {
    const Node* key;
    const Node* value;
  };

  Kind kind = Kind::kAbsent;
  bool quoted = false;
  Place place;
  std::string text;
  std::vector<const Node*> items;
  std::vector<Entry> entries;  ///< In the order written.

  static const Node& absent();

  explicit operator bool() const { return kind != Kind::kAbsent; }
  bool is_scalar() const { return kind == Kind::kScalar; }
  bool is_list() const { return kind == Kind::kList; }
  bool is_map() const { return kind == Kind::kMap; }

  const Node& operator[](std::string_view key) const;
  /// An item of a list.
  const Node& at(std::size_t index) const;
  /// A list's items; or a lone value as a list of one.
  std::vector<const Node*> as_list() const;

  /// Decimal (leading zeros are not octal), `0x` or `0b`.
  std::optional<std::int64_t> integer() const;
  std::optional<double> number() const;
  /// `true`, `false`, `yes`, `no`, `on` or `off`, in any case.
  std::optional<bool> boolean() const;

  std::int64_t integer_or(std::int64_t fallback) const { return integer().value_or(fallback); }
  /// For values that the schema keeps within an int.
  int int_or(int fallback) const { return static_cast<int>(integer_or(fallback)); }
  bool boolean_or(bool fallback) const { return boolean().value_or(fallback); }
  std::string text_or(std::string_view fallback) const { return is_scalar() ? text : std::string(fallback); }
  /// This value's place if it is there, else `fallback`.
  Place place_or(Place fallback) const { return *this ? place : fallback; }
};

}  // namespace panelc::source
