#pragma once

#include "compiler/expand/workshop.h"

namespace panelc::expand {

/// A widget or a container on its way through the passes.
struct Element {
  struct Key {
    const Node* name = nullptr;
    const Node* value = nullptr;
    bool from_style = false;  ///< So it is only a default, and is dropped where it has no use.
  };

  const Node* typed = nullptr;
  Place place;
  std::string type;  ///< Empty if the widget is too wrong to have one.
  std::vector<Key> keys;
  std::vector<Element> children;
  bool centred = false;  ///< A picture whose `box` is its place, and not yet its own.

  bool is_container() const { return type == "group" || type == "row" || type == "column" || type == "grid"; }
  const Key* find(std::string_view name) const;
  const Node& operator[](std::string_view name) const;
  /// Removes a key, and returns its value.
  const Node& take(std::string_view name);
  void set(Workshop& shop, std::string_view name, const Node& value);
  /// The widget as typed if nothing has changed, and otherwise a new map.
  const Node& to_node(Workshop& shop) const;
};

/// Nothing unless the value is a list of four whole numbers, or of two, that the schema allows.
std::optional<Rect> box_in(const Node& value);
std::optional<Point> point_in(const Node& value);
const Node& box_node(Workshop& shop, Rect box, Place place);

}  // namespace panelc::expand
