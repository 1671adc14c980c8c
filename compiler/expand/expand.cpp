#include "compiler/expand/expand.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compiler/expand/canvas.h"
#include "compiler/expand/components.h"
#include "compiler/expand/layout.h"
#include "compiler/expand/pictures.h"
#include "compiler/expand/styles.h"
#include "compiler/expand/translate.h"
#include "compiler/source/schema.h"

namespace panelc::expand {
namespace {

/// The keys that are used up here.
constexpr std::array<std::string_view, 5> kReuseKeys = {"constants", "styles", "components", "variants", "canvas"};
/// Stands in for a display that is missing or unknown, so that the rest can still be checked.
constexpr Size kLargestScreen{4096, 4096};

/// Descriptions that were written before a dollar had a meaning use none of these.
bool reads_dollars(const Node& root) {
  return root["constants"] || root["theme"] || root["components"] || root["variants"] || has_repeat(root["overlay"]) ||
         std::ranges::any_of(root["pages"].entries,
                             [](const Node::Entry& page) { return has_repeat((*page.value)["widgets"]); });
}

bool check_as_typed(Workshop& shop, const Node& root) {
  bool sound = true;
  for (const auto& [key, value] : root.entries) {
    if (std::ranges::find(kReuseKeys, key->text) == kReuseKeys.end()) continue;
    const source::Rule& rule = shop.description.rules.find("panel.schema.json#/properties/" + key->text);
    sound &= source::validate(*value, rule, shop.description.document, shop.diagnostics, {key, true});
  }
  check_styles(shop, root["styles"]);
  return sound && check_components(shop, root["components"]);
}

class Expander {
 public:
  Expander(Workshop& shop, const Node& root, const Choices& choices, const FindScreen& find_screen)
      : shop_(shop),
        root_(root),
        constants_(shop, root, reads_dollars(root)),
        screen_(read_screen(find_screen, choices.family)),
        drawn_(read_canvas()),
        selection_(shop, root, choices, screen_.family),
        canvas_(shop, drawn_, screen_.size) {
    constants_.give("family", screen_.family);
    constants_.give("width", std::to_string(drawn_.width));
    constants_.give("height", std::to_string(drawn_.height));
    constants_.check_all();
    languages_ = read_languages(shop, constants_.substitute(root["languages"]), choices);
  }

  const std::vector<Language>& languages() const { return languages_; }

  const Node& plain() {
    Node& made = shop_.make(Node::Kind::kMap, root_.place);
    for (const auto& [key, value] : root_.entries) {
      const bool is_done_here = key->text == "pages" || key->text == "overlay" ||
                                std::ranges::find(kReuseKeys, key->text) != kReuseKeys.end();
      made.entries.push_back({key, is_done_here ? value : &constants_.substitute(*value)});
    }
    // It comes first, while there is no `$page`.
    std::vector<Element> overlay = placed_widgets(root_["overlay"], {}, Node::absent());
    std::vector<Page> pages;
    for (const auto& [name, page] : root_["pages"].entries) add_page(*name, *page, pages);
    const Node* result = &canvas_.scale_assets(shop_.with(made, "pages", pages_node(pages, nullptr)));
    // Pictures are centred last, at the size that they have on the screen.
    result = &shop_.with(*result, "pages", pages_node(pages, &(*result)["images"]));
    if (root_["overlay"])
      result = &shop_.with(*result, "overlay", widgets_node(overlay, (*result)["images"], root_["overlay"].place));
    for (const std::string_view key : kReuseKeys) result = &shop_.with(*result, key, Node::absent());
    return *result;
  }

 private:
  struct Page {
    const Node* name;
    const Node* keys;
    std::vector<Element> widgets;
  };

  Screen read_screen(const FindScreen& find_screen, const std::string& family) {
    const int rotation = constants_.substitute(root_["settings"]["rotation"]).int_or(0);
    Screen screen = find_screen(constants_.substitute(root_["display"]), rotation).value_or(Screen{"", kLargestScreen});
    if (!family.empty()) screen.family = family;
    return screen;
  }

  Size read_canvas() {
    const Node& size = constants_.substitute(root_["canvas"]);
    if (!size || !shop_.check("canvas", size, "size")) return screen_.size;
    const Size drawn{size.at(0).int_or(0), size.at(1).int_or(0)};
    if (screen_.family.empty()) screen_.size = drawn;
    return drawn;
  }

  void add_page(const Node& name, const Node& written, std::vector<Page>& pages) {
    constants_.give("page", name.text);
    const Scope scope{.literal = written.is_scalar()};
    const Node& typed = scope.literal ? constants_.substitute(written) : written;
    const auto checked = [&](const char* key, std::string_view definition) -> const Node& {
      const Node& value = constants_.substitute(typed[key], scope);
      return value && shop_.check(key, value, definition) ? value : Node::absent();
    };
    if (!selection_.includes(checked("only", "references"), checked("except", "references"))) {
      left_out_.insert(name.text);
      return;
    }
    const Node* keys = &typed;
    for (const char* key : {"only", "except", "padding", "widgets"}) keys = &shop_.with(*keys, key, Node::absent());
    Page& page = pages.emplace_back(Page{&name, &constants_.substitute(*keys, scope)});
    page.widgets = placed_widgets(typed["widgets"], scope, checked("padding", "padding"));
  }

  std::vector<Element> placed_widgets(const Node& typed, const Scope& scope, const Node& padding) {
    const bool both_ways =
        std::ranges::any_of(languages_, [](const Language& one) { return one.translation.right_to_left; });
    std::vector<Element> widgets =
        lay_out(shop_, instantiate(shop_, constants_, selection_, root_, typed, scope), drawn_, padding, both_ways);
    for (Element& widget : widgets) canvas_.scale(widget);
    return widgets;
  }

  const Node& widgets_node(std::vector<Element>& widgets, const Node& images, Place place) {
    Node& list = shop_.make(Node::Kind::kList, place);
    for (Element& widget : widgets) {
      centre_picture(shop_, images, screen_.size, widget);
      check_exit(widget);
      list.items.push_back(&widget.to_node(shop_));
    }
    return list;
  }

  /// Without `images`, the pages have no widgets yet.
  const Node& pages_node(std::vector<Page>& pages, const Node* images) {
    if (!root_["pages"]) return Node::absent();
    Node& map = shop_.make(Node::Kind::kMap, root_["pages"].place);
    for (Page& page : pages) {
      if (images != nullptr && !page.widgets.empty()) {
        page.keys = &shop_.with(*page.keys, "widgets", widgets_node(page.widgets, *images, page.name->place));
      }
      map.entries.push_back({page.name, page.keys});
    }
    return map;
  }

  void check_exit(Element& widget) {
    const Node& page = widget["goto"];
    if (!left_out_.contains(page.text)) return;
    widget.set(shop_, "goto",
               shop_.fail("unknown-name", page.place, fmt::format("the page '{}' is left out of this build", page.text),
                          "give this widget the page's 'only' or 'except'"));
  }

  Workshop& shop_;
  const Node& root_;
  Constants constants_;
  Screen screen_;
  Size drawn_;
  Selection selection_;
  Canvas canvas_;
  std::vector<Language> languages_;
  std::set<std::string> left_out_;
};

}  // namespace

bool expand(source::Description& description, const Choices& choices, const FindScreen& find_screen,
            source::Inputs& inputs, source::Diagnostics& diagnostics) {
  Workshop shop{description, inputs, diagnostics};
  try {
    if (!check_as_typed(shop, *description.root)) return false;
    const Choices chosen = with_variant_language(*description.root, choices);
    Expander expander(shop, apply_choices(shop, *description.root, chosen), chosen, find_screen);
    description.root = &expander.plain();
    description.validate(diagnostics);
    // The translations together have a limit of their own.
    shop.spent = 0;
    for (const Language& language : expander.languages()) description.translations.push_back(translate(shop, language));
  } catch (const Error& error) {
    diagnostics.error(error, {});
    return false;
  }
  return true;
}

}  // namespace panelc::expand
