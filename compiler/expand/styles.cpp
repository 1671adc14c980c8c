#include "compiler/expand/styles.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compiler/source/limits.h"

namespace panelc::expand {
namespace {

constexpr std::array<std::string_view, 6> kStructureKeys = {"type", "style", "widgets", "repeat", "only", "except"};

/// Keys that say the same thing in different ways, so that one beats the other as it would beat itself.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kRivalKeys = {
    {{"font", "bold"}, {"box", "at"}, {"set", "add"}, {"set", "dialog"}, {"add", "dialog"}}};

bool has_rival(const Element& element, std::string_view key) {
  return std::ranges::any_of(kRivalKeys, [&](const auto& pair) {
    return (pair.first == key && element[pair.second]) || (pair.second == key && element[pair.first]);
  });
}

bool is_structure(const Node::Entry& entry) {
  // DGUS II's `increment` has a `repeat` of its own.
  return std::ranges::find(kStructureKeys, entry.key->text) != kStructureKeys.end() &&
         !(entry.key->text == "repeat" && entry.value->boolean());
}

void add_style(Workshop& shop, Constants& constants, const Node& style, const Use* use, Element& element) {
  shop.spend(style.entries.size() * element.keys.size() / source::kBytesPerValue, use->place);
  const Element before{.keys = element.keys};
  for (const Node::Entry& entry : style.entries) {
    const std::string& name = entry.key->text;
    const Node& own = before[name];
    if (is_structure(entry) || has_rival(before, name) || (own && !own.is_map())) continue;
    const Node& value = constants.substitute(*entry.value, {.use = use});
    if (own) {
      element.set(shop, name, shop.joined(own, value));
    } else {
      element.keys.push_back({&shop.text(name, entry.key->place.within({.use = use})), &value, true});
    }
  }
}

}  // namespace

void check_styles(Workshop& shop, const Node& styles) {
  for (const Node::Entry& style : styles.entries) {
    for (const Node::Entry& entry : style.value->entries) {
      if (!is_structure(entry)) continue;
      shop.fail("unknown-key", entry.key->place, fmt::format("a style cannot hold '{}'", entry.key->text),
                entry.key->text == "style" ? "give the widget a list of styles"
                                           : "give it to the widget, or make a component");
    }
  }
}

void apply_styles(Workshop& shop, Constants& constants, const Node& styles, Element& element) {
  shop.spend(styles.entries.size() / source::kBytesPerValue, element.place);
  if (const Element::Key* key = element.find("style"); key && shop.check("style", *key->value, "references")) {
    const std::vector<const Node*> names = element["style"].as_list();
    for (auto name = names.rbegin(); name != names.rend(); ++name) {
      const std::string& text = (*name)->text;
      if (const Node& style = styles[text]) {
        add_style(shop, constants, style, shop.use((*name)->place, fmt::format("the style '{}' is used here", text)),
                  element);
      } else {
        const std::string hint = source::suggest_or_list(text, key_names(styles), "styles");
        shop.fail("unknown-name", (*name)->place, fmt::format("no style named '{}'", text),
                  hint.empty() ? "declare it under 'styles'" : hint);
      }
    }
  }
  element.take("style");
  if (const Node& style = styles[element.type]) {
    add_style(shop, constants, style,
              shop.use(element["type"].place, fmt::format("this {} takes that style", element.type)), element);
  }
}

}  // namespace panelc::expand
