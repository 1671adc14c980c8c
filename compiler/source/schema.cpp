#include "compiler/source/schema.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::source {
namespace {

template <class Map>
std::vector<std::string> keys_of(const Map& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.push_back(entry.first);
  return keys;
}

bool takes_shape(const Rule& rule, const Node& node) {
  if (node.is_list()) return rule.takes_list;
  if (node.is_scalar()) return rule.takes_scalar;
  // A key with nothing after it is an empty map or list.
  return rule.takes_map || (!node.is_map() && rule.takes_list && rule.min_items == 0);
}

std::string shown(const Node& node) {
  constexpr std::size_t kLongest = 40;
  if (node.is_scalar()) return node.text.size() > kLongest ? "so long a text" : fmt::format("'{}'", node.text);
  if (node.is_list()) return fmt::format("a list of {}", node.items.size());
  return node.is_map() ? "a map" : "empty";
}

class Validator {
 public:
  Validator(Document& document, Diagnostics& diagnostics, bool as_typed)
      : document_(document), diagnostics_(diagnostics), as_typed_(as_typed) {}

  /// `key` is that of the nearest entry around `node`, or null at the top.
  bool check(const Node& node, const Rule& rule, const Node* key, bool is_item = false) {
    if (as_typed_ && (!rule.cases.empty() || node.text.find('$') != std::string::npos)) return true;
    if (node.is_scalar() && node.text.empty() && !document_.is_valid(node)) return false;
    const bool valid = judge(node, rule, key, is_item);
    if (!valid) document_.invalid.insert(&node);
    return valid;
  }

 private:
  bool judge(const Node& node, const Rule& rule, const Node* key, bool is_item) {
    if (!takes_shape(rule, node) || (node.kind == Node::Kind::kNull && rule.takes_scalar && !rule.choices.empty())) {
      return mismatch(node, rule, key, is_item);
    }
    if (node.is_scalar()) return accepts(rule, node) || mismatch(node, rule, key, is_item);
    for (const Rule* choice : rule.choices) {
      if (takes_shape(*choice, node)) return judge(node, *choice, key, is_item);
    }
    if (!node.is_list()) return check_map(node, rule, key);
    if (node.items.size() < rule.min_items || node.items.size() > rule.max_items)
      return mismatch(node, rule, key, is_item);
    bool valid = true;
    for (const Node* item : node.items) valid &= !rule.items || check(*item, rule.items(), key, true);
    return valid;
  }

  bool accepts(const Rule& rule, const Node& scalar) {
    if (rule.is_path) document_.paths.insert(&scalar);
    if (rule.choices.empty()) return rule.takes_scalar && rule.accepts(scalar);
    return std::any_of(rule.choices.begin(), rule.choices.end(),
                       [&](const Rule* one) { return accepts(*one, scalar); });
  }

  bool mismatch(const Node& node, const Rule& rule, const Node* key, bool is_item) {
    if (const auto comment = key != nullptr && !is_item ? comment_after(key->place) : std::nullopt) {
      diagnostics_.error(comment_error(*comment), *comment);
      return false;
    }
    const std::string subject =
        key == nullptr ? "the file" : fmt::format("{}'{}'", is_item ? "each item of " : "", key->text);
    std::string expected = rule.expected;
    std::string hint = node.is_scalar() ? suggest(node.text, rule.words) : "";
    if (node.is_list() && rule.takes_list && rule.min_items != rule.max_items) {
      expected = node.items.size() < rule.min_items ? fmt::format("a list of at least {}", rule.min_items)
                                                    : fmt::format("a list of at most {}", rule.max_items);
    }
    if (hint.empty() && rule.min_items == rule.max_items) hint = rule.description;
    diagnostics_.error("bad-value", node.place, fmt::format("{} must be {}, not {}", subject, expected, shown(node)),
                       hint);
    return false;
  }

  /// `common` has the keys that every type of widget takes.
  bool check_map(const Node& map, const Rule& rule, const Node* key, const Rule* common = nullptr) {
    const Node& type = map["type"];
    if (!rule.cases.empty() && type.is_scalar()) {
      if (const Rule::Case* found = rule.find_case(type.text)) return check_map(map, found->rule(), &type, &rule);
      std::string hint;
      for (const LazyRule& more : rule.more_cases) hint += suggest(type.text, keys_of(more().cases));
      if (hint.empty() || !suggest(type.text, keys_of(rule.cases)).empty()) {
        hint = suggest_or_list(type.text, keys_of(rule.cases), "portable types");
      }
      diagnostics_.error("unknown-type", type.place, fmt::format("there is no widget type '{}'", type.text), hint);
      return false;
    }
    bool valid = true;
    std::vector<std::string> misspelt;
    for (const Node::Entry& entry : map.entries) {
      const std::string& name = entry.key->text;
      const Rule& owner =
          common && !rule.properties.contains(name) && common->properties.contains(name) ? *common : rule;
      const auto found = owner.properties.find(name);
      const LazyRule& inner = found != owner.properties.end() ? found->second : rule.other_properties;
      if (inner) {
        valid &= check(*entry.value, inner(), entry.key);
      } else if (rule.closed) {
        misspelt.push_back(entry.key->text);
        valid = unknown_key(entry, map, rule, key, common);
      }
    }
    for (const std::string& needed : rule.required) {
      if (map[needed]) continue;
      valid = false;
      if (!suggest(needed, misspelt).empty()) continue;
      const auto known = rule.properties.find(needed);
      const bool is_list_item = !rule.cases.empty() || key == nullptr;
      diagnostics_.error("missing-key", is_list_item || key->place.offset < map.place.offset ? map.place : key->place,
                         fmt::format("{} needs '{}'", is_list_item ? "this" : "'" + key->text + "'", needed),
                         known == rule.properties.end() ? "" : known->second().description);
    }
    return valid;
  }

  bool unknown_key(const Node::Entry& entry, const Node& map, const Rule& rule, const Node* key, const Rule* common) {
    const std::string& name = entry.key->text;
    std::string hint = suggest(name, keys_of(rule.properties));
    if (hint.empty() && common != nullptr) hint = suggest(name, keys_of(common->properties));
    if (hint.empty()) hint = suggest_or_list(name, keys_of(rule.properties), "keys here");
    if (entry.value->kind == Node::Kind::kNull) {
      const std::string_view before = std::string_view(entry.key->place.file->text).substr(0, entry.key->place.offset);
      if (name.find(':') != std::string::npos) {
        hint = "put a space after the colon";
      } else if (before.ends_with(',') || before.ends_with(", ")) {
        hint = "inside braces a comma ends the value before it; put that value in quotes";
      }
    }
    const std::string where = key == nullptr ? "" : fmt::format(" in '{}'", key->text);
    diagnostics_.error("unknown-key", entry.key->place.within(map.place),
                       fmt::format("unknown key '{}'{}", name, where), hint);
    return false;
  }

  Document& document_;
  Diagnostics& diagnostics_;
  bool as_typed_;
};

}  // namespace

bool validate(const Node& root, const Rule& rule, Document& document, Diagnostics& diagnostics, Validation how) {
  return Validator(document, diagnostics, how.as_typed).check(root, rule, how.key);
}

}  // namespace panelc::source
