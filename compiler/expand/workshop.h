#pragma once

#include "compiler/source/description.h"

namespace panelc::expand {

using source::Node;
using source::Place;
using source::Use;

/// What all passes share. Everything that they make is counted, and passing the limit throws PlacedError.
struct Workshop {
  source::Description& description;
  source::Inputs& inputs;
  source::Diagnostics& diagnostics;
  std::size_t spent = 0;

  void spend(std::size_t values, Place place);
  Node& make(Node::Kind kind, Place place);
  const Node& text(std::string text, Place place);
  const Node& number(std::int64_t value, Place place) { return text(std::to_string(value), place); }
  const Node& numbers(std::initializer_list<int> values, Place place);
  /// `map` with another value for `key`, or without the key if that value is absent.
  const Node& with(const Node& map, std::string_view key, const Node& value);
  /// `top`, with the keys of `under` that it lacks. Maps that both have are joined in the same way.
  const Node& joined(const Node& top, const Node& under);
  const Use* use(Place place, std::string what, bool of_value = false);

  /// Reports an error, and returns a value that stands for it: what holds it is left out, without more errors.
  const Node& fail(std::string_view check, Place place, std::string message, std::string hint = {});
  bool is_valid(const Node& node) const { return description.document.is_valid(node); }
  /// Checks one key against a definition of the schema, such as `page`.
  bool check(std::string_view key, const Node& value, std::string_view definition);
  /// The schema of a type of widget. Null if there is no such type.
  const source::Rule* widget_rule(std::string_view type) const;
};

std::vector<std::string> key_names(const Node& map);

}  // namespace panelc::expand
