#include "compiler/expand/translate.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "compiler/expand/mirror.h"
#include "compiler/source/json_text.h"
#include "compiler/source/limits.h"
#include "fonts/code_page.h"
#include "fonts/unicode.h"

// NOLINTBEGIN(bugprone-return-const-ref-from-parameter): nodes live as long as their document.
namespace panelc::expand {
namespace {

constexpr std::string_view kMissingTranslation = "missing-translation";
/// As the schema has it for a text that is typed.
constexpr std::size_t kLongestTranslation = 4096;

using Change = std::function<const Node&(const Node&)>;
using ChangeText = std::function<const Node&(const Node& text, const source::MessageKey& key)>;
using ChangeWidget = std::function<const Node&(const Node& widget, const Node& page)>;

/// A list or map with each of its values changed. It is the same node if none is.
const Node& with_each(Workshop& shop, const Node& whole, const Change& change) {
  Node copy = whole;
  bool changed = false;
  const auto apply = [&](const Node*& value) {
    const Node* old = std::exchange(value, &change(*value));
    changed |= old != value;
  };
  for (const Node*& item : copy.items) apply(item);
  for (Node::Entry& entry : copy.entries) apply(entry.value);
  if (!changed) return whole;
  Node& made = shop.make(whole.kind, whole.place) = std::move(copy);
  if (!shop.is_valid(whole)) shop.description.document.invalid.insert(&made);
  return made;
}

const Node& with_changed(Workshop& shop, const Node& map, std::string_view key, const Change& change) {
  const Node& made = map[key] ? shop.with(map, key, change(map[key])) : map;
  if (!shop.is_valid(map)) shop.description.document.invalid.insert(&made);
  return made;
}

/// Says which texts of a widget are for people to read.
const Node& with_texts(Workshop& shop, const Node& widget, const ChangeText& change) {
  if (!widget["translate"].boolean_or(true)) return widget;
  const Change text = [&](const Node& node) -> const Node& {
    const bool has_letter = std::ranges::any_of(fonts::to_utf32(node.text), fonts::is_letter);
    return has_letter ? change(node, {widget["context"].text, node.text}) : node;
  };
  const Change look = [&](const Node& keys) -> const Node& { return with_changed(shop, keys, "text", text); };
  const Node* result = &widget;
  const auto each_under = [&](std::string_view key, const Change& one) {
    result =
        &with_changed(shop, *result, key, [&](const Node& list) -> const Node& { return with_each(shop, list, one); });
  };
  const std::string& type = widget["type"].text;
  if (type == "label" || type == "button" || type == "text") result = &look(widget);
  // Each language is offered in its own words.
  if (type == "menu" && widget["variable"].text != "language") each_under("items", text);
  if (type != "qr") each_under("states", look);
  return with_changed(shop, with_changed(shop, *result, "selected", look), "confirm", text);
}

/// Sets `pages` and `overlay`. A widget with an error stays as it is.
void change_widgets(Workshop& shop, source::Translation& result, const ChangeWidget& change) {
  const Node& root = *shop.description.root;
  const auto widgets = [&](const Node& list, const Node& page) -> const Node& {
    return with_each(shop, list, [&](const Node& widget) -> const Node& {
      return shop.is_valid(widget) ? change(widget, page) : widget;
    });
  };
  result.pages = &with_each(shop, root["pages"], [&](const Node& page) -> const Node& {
    return with_changed(shop, page, "widgets", [&](const Node& list) -> const Node& { return widgets(list, page); });
  });
  result.overlay = &widgets(root["overlay"], Node::absent());
}

bool allows_missing(const Node& thing) {
  return std::ranges::any_of(thing["allow"].items,
                             [](const Node* check) { return check->text == kMissingTranslation; });
}

class Translator {
 public:
  Translator(Workshop& shop, std::string language, const source::Catalogue& catalogue)
      : shop_(shop), language_(std::move(language)), catalogue_(catalogue) {}

  const Node& widget(const Node& widget, const Node& page) {
    const bool may_lack = allows_missing(widget) || allows_missing(page) || allows_missing(*shop_.description.root);
    return with_texts(shop_, widget, [&](const Node& text, const source::MessageKey& key) -> const Node& {
      const Use* use = shop_.use(text.place, fmt::format("translated into '{}' from here", language_));
      if (const Node& translated = look_up(key, use)) return translated;
      if (!may_lack && reported_.insert(key).second) warn(key, use);
      return text;
    });
  }

  const Node& own_words(Place place) {
    const Node* words = &shop_.make(Node::Kind::kMap, place);
    for (const std::string_view word : kOwnWords)
      words = &shop_.with(*words, word, look_up({"", std::string(word)}, nullptr));
    return *words;
  }

 private:
  const Node& look_up(const source::MessageKey& key, const Use* use) {
    const auto found = catalogue_.entries.find(key);
    if (found == catalogue_.entries.end() || found->second.fuzzy || found->second.text.empty()) return Node::absent();
    const source::Catalogue::Entry& entry = found->second;
    const Place place = entry.place.within({.use = use});
    shop_.spend(entry.text.size() / source::kBytesPerValue, place);
    if (fonts::to_utf32(entry.text).size() > kLongestTranslation) {
      shop_.fail("limit", place, fmt::format("a text may have {} characters at most", kLongestTranslation));
      reported_.insert(key);
      return Node::absent();
    }
    Node& text = shop_.make(Node::Kind::kScalar, place);
    text.text = entry.text;
    text.quoted = true;
    return text;
  }

  void warn(const source::MessageKey& key, const Use* use) {
    std::string subject = source::json_string(key.text);
    if (!key.context.empty()) subject += " in the context " + source::json_string(key.context);
    const auto found = catalogue_.entries.find(key);
    if (found == catalogue_.entries.end()) {
      shop_.diagnostics.warning(kMissingTranslation, use->place,
                                fmt::format("'{}' has no entry for {}", language_, subject),
                                "add it with 'panelc strings' and msgmerge, or give the widget 'translate: false'");
      return;
    }
    const bool is_empty = found->second.text.empty();
    shop_.diagnostics.warning(
        kMissingTranslation, found->second.place.within({.use = use}),
        fmt::format("the entry of '{}' for {} is {}", language_, subject, is_empty ? "empty" : "fuzzy"),
        is_empty ? "the source text is shown until it is translated"
                 : "the source text is shown until the entry is checked and its 'fuzzy' flag is removed");
  }

  Workshop& shop_;
  std::string language_;
  const source::Catalogue& catalogue_;
  std::set<source::MessageKey> reported_;
};

}  // namespace

source::Translation translate(Workshop& shop, const Language& language) {
  source::Translation result = language.translation;
  std::optional<Translator> translator;
  if (language.catalogue)
    result.words = &translator.emplace(shop, result.name, *language.catalogue).own_words(result.place);
  change_widgets(shop, result, [&](const Node& widget, const Node& page) -> const Node& {
    const Node& translated = translator ? translator->widget(widget, page) : widget;
    return result.right_to_left ? mirrored(shop, translated) : translated;
  });
  return result;
}

std::vector<UsedText> texts_to_translate(Workshop& shop) {
  std::vector<UsedText> texts;
  source::Translation unchanged;
  change_widgets(shop, unchanged, [&](const Node& widget, const Node& /*page*/) -> const Node& {
    return with_texts(shop, widget, [&](const Node& text, const source::MessageKey& key) -> const Node& {
      // A value from the command line is in no file.
      const bool is_in_file = text.place.file != nullptr && text.place.file->path != "--set";
      texts.push_back({key, is_in_file ? text.place : widget.place});
      return text;
    });
  });
  return texts;
}

}  // namespace panelc::expand
// NOLINTEND(bugprone-return-const-ref-from-parameter)
