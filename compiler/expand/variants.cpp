#include "compiler/expand/variants.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::expand {
namespace {

const Node& apply_variant(Workshop& shop, const Node& root, const Node& variant) {
  const Node* result = &root;
  for (const auto& [key, value] : variant.entries) {
    if (key->text == "language") continue;
    const Node* merged = value;
    if (key->text == "constants") {
      // A constant is replaced whole, even if it is a map.
      merged = &root["constants"];
      for (const auto& [name, constant] : value->entries) merged = &shop.with(*merged, name->text, *constant);
    } else if (key->text != "display") {
      merged = &shop.joined(*value, root[key->text]);
    }
    result = &shop.with(*result, key->text, *merged);
  }
  return *result;
}

/// Text from the command line, with a place for messages to show.
const Node& argument(Workshop& shop, const std::string& option, const std::string& typed, std::size_t from) {
  const source::SourceFile& file = shop.description.document.files.emplace_back(source::SourceFile{option, typed});
  std::string text;
  for (const char c : typed.substr(from)) text.append(c == '$' ? 2 : 1, c);
  return shop.text(text, {&file, static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(typed.size() - from)});
}

const Node& apply_value(Workshop& shop, const Node& root, const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  const std::string name = assignment.substr(0, equals);
  const std::string_view section = root["theme"][name] ? "theme" : "constants";
  const Node& old = root[section][name];
  if (!old) {
    std::vector<std::string> known = key_names(root["constants"]);
    for (const std::string& key : key_names(root["theme"])) known.push_back(key);
    const std::string hint = source::suggest_or_list(name, known, "constants");
    throw Error("unknown-name", fmt::format("--set names '{}', but there is no such constant", name),
                hint.empty() ? "declare it under 'constants', with the value that it has otherwise" : hint);
  }
  // Otherwise it is text as typed, so that a colour needs no quotes.
  const Node& value = old.is_list() || old.is_map()
                          ? source::parse_yaml(shop.description.document, "--set",
                                               as_bytes(assignment.substr(equals + 1)), shop.diagnostics)
                          : argument(shop, "--set", assignment, equals + 1);
  return shop.with(root, section, shop.with(root[section], name, value));
}

}  // namespace

const Node& apply_choices(Workshop& shop, const Node& root, const Choices& choices) {
  const Node* result = &root;
  for (const std::string& name : choices.variants) {
    const Node& variant = root["variants"][name];
    if (!variant) {
      const std::string hint = source::suggest_or_list(name, key_names(root["variants"]), "variants");
      throw Error("unknown-name", fmt::format("there is no variant '{}'", name),
                  hint.empty() ? "declare it under 'variants'" : hint);
    }
    result = &apply_variant(shop, *result, variant);
  }
  for (const std::string& assignment : choices.values) result = &apply_value(shop, *result, assignment);
  return choices.display.empty() ? *result
                                 : shop.with(*result, "display", argument(shop, "--display", choices.display, 0));
}

Choices with_variant_language(const Node& root, Choices choices) {
  for (auto name = choices.variants.rbegin(); name != choices.variants.rend() && choices.language.empty(); ++name) {
    const Node& language = root["variants"][*name]["language"];
    if (language && !root["languages"][language.text]) {
      throw source::PlacedError(
          language.place, Error("unknown-name", fmt::format("there is no language '{}'", language.text),
                                source::suggest_or_list(language.text, key_names(root["languages"]), "languages")));
    }
    choices.language = language.text;
  }
  return choices;
}

Selection::Selection(Workshop& shop, const Node& root, const Choices& choices, const std::string& family)
    : shop_(shop),
      known_(shop.description.rules.find("panel.schema.json#/definitions/family").words),
      chosen_(choices.variants) {
  chosen_.push_back(family);
  for (const std::string& name : key_names(root["variants"])) known_.push_back(name);
}

bool Selection::names_chosen(const Node& names) const {
  bool any = false;
  for (const Node* name : names.as_list()) {
    if (shop_.is_valid(*name) && std::ranges::find(known_, name->text) == known_.end()) {
      shop_.fail("unknown-name", name->place, fmt::format("no family or variant named '{}'", name->text),
                 source::suggest_or_list(name->text, known_, "families and variants"));
    }
    any |= std::ranges::find(chosen_, name->text) != chosen_.end();
  }
  return any;
}

bool Selection::includes(const Node& only, const Node& except) const {
  const bool wanted = names_chosen(only) || !only;
  return !names_chosen(except) && wanted;
}

}  // namespace panelc::expand
