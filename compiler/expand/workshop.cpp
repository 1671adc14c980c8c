#include "compiler/expand/workshop.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/source/limits.h"
#include "compiler/source/schema.h"

// NOLINTBEGIN(bugprone-return-const-ref-from-parameter): nodes live as long as their document.
namespace panelc::expand {

void Workshop::spend(std::size_t values, Place place) {
  spent += values;
  if (spent <= source::kMaxMadeValues) return;
  throw source::PlacedError(
      place, Error("limit", fmt::format("the description expands to more than {} values", source::kMaxMadeValues),
                   "look for a 'repeat', a component or a constant that multiplies another"));
}

Node& Workshop::make(Node::Kind kind, Place place) {
  spend(1, place);
  return description.document.nodes.emplace_back(Node{.kind = kind, .place = place});
}

const Node& Workshop::text(std::string text, Place place) {
  spend(text.size() / source::kBytesPerValue, place);
  Node& made = make(Node::Kind::kScalar, place);
  made.text = std::move(text);
  return made;
}

const Node& Workshop::numbers(std::initializer_list<int> values, Place place) {
  Node& list = make(Node::Kind::kList, place);
  for (const int value : values) list.items.push_back(&number(value, place));
  return list;
}

const Node& Workshop::with(const Node& map, std::string_view key, const Node& value) {
  if (&map[key] == &value) return map;
  Node& made = make(Node::Kind::kMap, map.place_or(value.place));
  made.entries = map.entries;
  const auto found = std::ranges::find(made.entries, key, [](const Node::Entry& entry) { return entry.key->text; });
  if (!value) {
    made.entries.erase(found);
  } else if (found != made.entries.end()) {
    found->value = &value;
  } else {
    made.entries.push_back({&text(std::string(key), value.place), &value});
  }
  return made;
}

const Node& Workshop::joined(const Node& top, const Node& under) {
  if (!top.is_map() || !under.is_map()) return top && !(under.is_map() && top.kind == Node::Kind::kNull) ? top : under;
  spend(top.entries.size() * under.entries.size() / source::kBytesPerValue, top.place);
  Node& made = make(Node::Kind::kMap, top.place);
  for (const auto& [key, value] : under.entries) made.entries.push_back({key, &joined(top[key->text], *value)});
  for (const Node::Entry& entry : top.entries) {
    if (!under[entry.key->text]) made.entries.push_back(entry);
  }
  return made;
}

const Use* Workshop::use(Place place, std::string what, bool of_value) {
  spend(1 + what.size() / source::kBytesPerValue, place);
  return &description.document.uses.emplace_back(Use{place, std::move(what), of_value});
}

const Node& Workshop::fail(std::string_view check, Place place, std::string message, std::string hint) {
  diagnostics.error(check, place, std::move(message), std::move(hint));
  const Node& mark = text("", place);
  description.document.invalid.insert(&mark);
  return mark;
}

bool Workshop::check(std::string_view key, const Node& value, std::string_view definition) {
  const source::Rule& rule = description.rules.find(fmt::format("panel.schema.json#/definitions/{}", definition));
  const Node named{.place = value.place, .text = std::string(key)};
  return source::validate(value, rule, description.document, diagnostics, {.key = &named});
}

const source::Rule* Workshop::widget_rule(std::string_view type) const {
  const source::Rule::Case* found = description.widget_rule().find_case(type);
  return found == nullptr ? nullptr : &found->rule();
}

std::vector<std::string> key_names(const Node& map) {
  std::vector<std::string> names;
  names.reserve(map.entries.size());
  for (const Node::Entry& entry : map.entries) names.push_back(entry.key->text);
  return names;
}

}  // namespace panelc::expand
// NOLINTEND(bugprone-return-const-ref-from-parameter)
