#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compiler/model/reader.h"

// Conditions, and the keys that use them.

namespace panelc::model {
namespace {

/// The firmware interface compares in 32 bits.
constexpr Range kComparable{INT32_MIN + 1, INT32_MAX - 1};

/// A part of a scalar, as a value of its own.
Node word_of(const Node& whole, std::size_t from, std::size_t to) {
  from = std::min(whole.text.find_first_not_of(' ', from), to);
  while (to > from && whole.text[to - 1] == ' ') --to;
  Node word{Node::Kind::kScalar, false, whole.place, whole.text.substr(from, to - from)};
  if (whole.place.length == whole.text.size() && to > from) {
    word.place.offset += from;
    word.place.length = to - from;
  }
  return word;
}

std::optional<Condition> read_condition(const Reader& reader, const Node& node) {
  const std::string& text = node.text;
  const bool starts_with_not = text.starts_with("not ");
  const std::size_t sign = std::min(text.find_first_of("=!<>"), text.size());
  const std::size_t sign_end = std::min(text.find_first_not_of("=!<>", sign), text.size());
  const std::string comparison = text.substr(sign, sign_end - sign);
  const Node name = word_of(node, starts_with_not ? 4 : 0, sign);
  const Node operand = word_of(node, sign_end, text.size());
  constexpr std::array<std::string_view, 7> kComparisons = {"", "==", "!=", "<", "<=", ">", ">="};
  if (std::ranges::find(kComparisons, comparison) == kComparisons.end() || name.text.empty() ||
      (name.text + operand.text).find(' ') != std::string::npos || comparison.empty() != operand.text.empty() ||
      (starts_with_not && !comparison.empty())) {
    reader.diagnostics.error("bad-value", node.place, fmt::format("'{}' is not a condition", text),
                             "write NAME, not NAME, or NAME with ==, !=, <, <=, > or >= and a constant; a list of them "
                             "under 'visible' or 'enabled' must all hold");
    return std::nullopt;
  }
  Condition condition{reader.variable(name), {0, 0}, !starts_with_not};
  if (!condition.variable) return std::nullopt;
  if (!condition.variable->is_number()) {
    reader.diagnostics.error(
        "wrong-type", name.place,
        fmt::format("a condition needs a number, but '{}' is a {}", name.text, model::name(condition.variable->type)));
    return std::nullopt;
  }
  if (comparison.empty()) return condition;
  const std::optional<std::int64_t> value = reader.value_for(*condition.variable.variable, operand);
  if (!value) return std::nullopt;
  if (*value < kComparable.low || *value > kComparable.high) {
    reader.diagnostics.error("out-of-range", operand.place, "a condition compares within 32 bits");
    return std::nullopt;
  }
  condition.negated = comparison == "!=" || comparison.size() == 1;
  condition.range = {*value, *value};
  if (comparison == "<" || comparison == ">=") condition.range.high = INT64_MAX;
  if (comparison == ">" || comparison == "<=") condition.range.low = INT64_MIN;
  return condition;
}

/// `true` and `false` are for a constant to give.
bool read_conditions(const Reader& reader, const Node& node, std::vector<Condition>& conditions) {
  bool sound = true;
  for (const Node* item : node.as_list()) {
    if (item->boolean() && !reader.section("variables")[item->text]) {
      if (!*item->boolean()) conditions.emplace_back();
    } else if (const std::optional<Condition> condition = read_condition(reader, *item)) {
      conditions.push_back(*condition);
    } else {
      sound = false;
    }
  }
  return sound;
}

/// The widget as it would be with other values for some keys.
std::optional<Widget> read_look(const Reader& reader, const Page& page, const Widget& widget, const Node& keys) {
  Node& merged = reader.description.document.nodes.emplace_back(*widget.node);
  const source::Rule& rule = reader.description.widget_rule().find_case(widget.type)->rule();
  for (const Node::Entry& entry : keys.entries) {
    const std::string& key = entry.key->text;
    if (key == "when") continue;
    if (!rule.properties.contains(key) || widget.as<Native>() != nullptr) {
      reader.diagnostics.error("unknown-key", entry.key->place.within(keys.place),
                               fmt::format("a {} has no '{}' to change", widget.type, key));
      return std::nullopt;
    }
    // These say the same thing in different ways.
    std::erase_if(merged.entries, [&](const Node::Entry& own) {
      const std::string& old = own.key->text;
      return old == key || (old == "variable" && key == "text" && widget.as<Button>() == nullptr) ||
             (old == "font" && key == "bold") || (old == "bold" && key == "font");
    });
    merged.entries.push_back(entry);
  }
  return read_widget(reader, page, merged);
}

/// The theme's accent marks it; or an outline, if that is its colour anyway.
const Node& usual_selection(const Reader& reader, const Widget& widget) {
  const Color accent = reader.project.theme.on(widget.behind).accent;
  const Button& button = *widget.as<Button>();
  std::deque<Node>& nodes = reader.description.document.nodes;
  Node& keys = nodes.emplace_back(Node{Node::Kind::kMap, false, widget.place});
  const auto add = [&](const char* key, std::string value) {
    keys.entries.push_back({&nodes.emplace_back(Node{Node::Kind::kScalar, false, widget.place, key}),
                            &nodes.emplace_back(Node{Node::Kind::kScalar, false, widget.place, std::move(value)})});
  };
  const auto hex = [](Color c) { return fmt::format("#{:02x}{:02x}{:02x}{:02x}", c.r, c.g, c.b, c.a); };
  if (button.plate.color == accent) {
    add("border", std::to_string(button.plate.border + 2));
    add("border_color", hex(reader.project.theme.on(widget.behind).text));
  } else {
    add("color", hex(accent));
    if (button.plate.gradient) add("gradient", hex(accent));
    if ((*widget.node)["text_color"]) add("text_color", hex(reader.project.theme.on(accent).text));
  }
  return keys;
}

bool read_selection(const Reader& reader, const Page& page, Widget& widget) {
  const Button* button = widget.as<Button>();
  const Node& given = (*widget.node)["selected"];
  if (button == nullptr || given.boolean() == false) return true;
  const bool sets = button->change == Button::Change::kSet && widget.variable && widget.variable->is_number() &&
                    button->operand >= kComparable.low && button->operand <= kComparable.high;
  if (given && !sets && button->go_to == nullptr) {
    reader.diagnostics.error("conflict", given.place, "this button can never be selected",
                             "that takes a 'goto' to a page, or a 'set' of a number; 'states' takes any condition");
    return false;
  }
  const bool is_here = button->go_to != nullptr && button->go_to->name == page.name;
  if ((!sets && !is_here) || (!given && (!reader.project.theme.given || !button->visible))) return true;
  std::optional<Widget> look =
      read_look(reader, page, widget, given.is_map() ? given : usual_selection(reader, widget));
  if (look && sets) {
    widget.states.push_back(
        {{widget.variable, {button->operand, button->operand}}, std::make_shared<Widget>(std::move(*look))});
  } else if (look) {
    widget.kind = look->kind;
  }
  return look.has_value();
}

}  // namespace

bool read_behaviour(const Reader& reader, const Page& page, Widget& widget) {
  const Node& node = *widget.node;
  bool sound = read_conditions(reader, node["visible"], widget.visible);
  sound &= read_conditions(reader, node["enabled"], widget.enabled);
  for (const Node* state : node["states"].items) {
    const std::optional<Condition> when = read_condition(reader, (*state)["when"]);
    std::optional<Widget> look = read_look(reader, page, widget, *state);
    sound &= when && look;
    if (when && look) widget.states.push_back({*when, std::make_shared<Widget>(std::move(*look))});
  }
  if ((widget.as<Native>() != nullptr || widget.as<Raw>() != nullptr) && (node["visible"] || node["enabled"])) {
    reader.diagnostics.error("unsupported", widget.place, fmt::format("a {} cannot follow a condition", widget.type),
                             "only portable widgets take 'visible' and 'enabled'");
    return false;
  }
  return read_selection(reader, page, widget) && sound;
}

bool exclude_each_other(const Widget& a, const Widget& b) {
  std::vector<Condition> all;
  for (const auto* conditions : {&a.visible, &a.enabled, &b.visible, &b.enabled})
    all.insert(all.end(), conditions->begin(), conditions->end());
  return std::ranges::any_of(all, [&](const Condition& one) {
    // If any value of its variable meets them all, one at the edge of some range does.
    const auto meets_all = [&](std::int64_t value) {
      return std::ranges::all_of(
          all, [&](const Condition& other) { return other.variable != one.variable || other.holds(value); });
    };
    return std::ranges::none_of(all, [&](const Condition& other) {
      const std::int64_t edge = other.range.low == INT64_MIN ? other.range.high : other.range.low;
      return meets_all(edge - 1) || meets_all(edge) || meets_all(edge + 1);
    });
  });
}

}  // namespace panelc::model
