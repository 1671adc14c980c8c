#include "compiler/expand/element.h"

#include <algorithm>

namespace panelc::expand {
namespace {

bool holds_coordinates(const Node& value, std::size_t count) {
  return value.items.size() == count && std::ranges::all_of(value.items, [](const Node* item) {
           const std::optional<std::int64_t> number = item->integer();
           return number && *number >= INT16_MIN && *number <= UINT16_MAX;
         });
}

}  // namespace

const Element::Key* Element::find(std::string_view name) const {
  const auto found = std::ranges::find_if(keys, [&](const Key& key) { return key.name->text == name; });
  return found == keys.end() ? nullptr : &*found;
}

const Node& Element::operator[](std::string_view name) const {
  const Key* key = find(name);
  return key == nullptr ? Node::absent() : *key->value;
}

const Node& Element::take(std::string_view name) {
  const Node& value = (*this)[name];
  std::erase_if(keys, [&](const Key& key) { return key.name->text == name; });
  return value;
}

void Element::set(Workshop& shop, std::string_view name, const Node& value) {
  if (const Key* key = find(name)) {
    keys[key - keys.data()].value = &value;
  } else {
    keys.push_back({&shop.text(std::string(name), value.place), &value});
  }
}

const Node& Element::to_node(Workshop& shop) const {
  const auto same = [](const Key& key, const Node::Entry& entry) { return key.value == entry.value; };
  if (type.empty() || std::ranges::equal(keys, typed->entries, same)) return *typed;
  Node& map = shop.make(Node::Kind::kMap, place);
  map.entries.reserve(keys.size());
  for (const Key& key : keys) map.entries.push_back({key.name, key.value});
  return map;
}

std::optional<Rect> box_in(const Node& value) {
  if (!holds_coordinates(value, 4)) return std::nullopt;
  return Rect{value.at(0).int_or(0), value.at(1).int_or(0), value.at(2).int_or(0), value.at(3).int_or(0)};
}

std::optional<Point> point_in(const Node& value) {
  if (!holds_coordinates(value, 2)) return std::nullopt;
  return Point{value.at(0).int_or(0), value.at(1).int_or(0)};
}

const Node& box_node(Workshop& shop, Rect box, Place place) {
  return shop.numbers({box.x, box.y, box.width, box.height}, place);
}

}  // namespace panelc::expand
