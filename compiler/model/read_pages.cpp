#include <fmt/core.h>

#include "compiler/model/reader.h"
#include "compiler/model/theme.h"
#include "formats/text.h"

namespace panelc::model {
namespace {

void read_background(const Reader& reader, Page& page, const Node& node) {
  page.color = reader.project.theme.page();
  if (!node) return;
  const bool is_image = reader.project.images.find(node.text) != nullptr || reader.section("images")[node.text];
  if (!is_image && (node.text.starts_with('#') || parse_color(node.text))) {
    page.color = image::over(kBlack, reader.color(node).value_or(kPageColor));
    return;
  }
  const ImageAsset* image = reader.image(node);
  const Size screen = reader.project.screen;
  if (image == nullptr || screen == Size{}) return;
  if (!image->files.empty() && !image->fills_its_place && image->size != screen) {
    reader.diagnostics.error(
        "image-size", node.place,
        fmt::format("'{}' is {}x{}, but a background must fill the screen, which is {}x{}", image->name,
                    image->size.width, image->size.height, screen.width, screen.height),
        "give the image 'fit: cover', 'fit: contain' or 'fit: stretch' to scale it");
    return;
  }
  page.color = kBlack;
  page.background = image;
}

/// A name that says what the widget is for, and that stays the same when other widgets come and go.
std::string made_name(const Widget& widget) {
  constexpr std::size_t kLongestSlug = 32;
  std::string subject;
  if (widget.variable) {
    subject = widget.variable->name;
    if (widget.variable->count > 1) subject += fmt::format("_{}", widget.variable.index);
  }
  const Button* button = widget.as<Button>();
  if (button == nullptr) return subject.empty() ? widget.type : subject;
  if (button->change == Button::Change::kAdd && !subject.empty())
    return subject + (button->operand < 0 ? "_down" : "_up");
  std::string name = slug(slug(button->caption.text).substr(0, kLongestSlug));
  if (name.empty() && button->go_to != nullptr) name = button->go_to->name;
  if (name.empty() && !subject.empty()) name = subject + "_set";
  if (name.empty() && button->image != nullptr) name = button->image->name;
  return name.empty() ? (*widget.node)["dialog"].text_or("button") : name;
}

/// The overlay comes first, so that its widgets have the same names on every page.
void name_widgets(const Reader& reader, Page& page) {
  std::set<std::string> taken;
  std::map<std::string, int> repeats;
  for (const bool overlay : {true, false}) {
    for (Widget& widget : page.widgets) {
      const Node& name = (*widget.node)["name"];
      if (widget.overlay == overlay && name && reader.declare(name, *widget.node, taken)) widget.name = name.text;
    }
    for (Widget& widget : page.widgets) {
      if (widget.overlay != overlay || !widget.name.empty()) continue;
      const std::string stem = made_name(widget);
      widget.name = stem;
      while (!taken.insert(lower_case(widget.name)).second)
        widget.name = fmt::format("{}_{}", stem, ++repeats[stem] + 1);
    }
  }
}

void add_widgets(const Reader& reader, Page& page, const Node& list, bool is_overlay) {
  for (const Node* item : list.items) {
    std::optional<Widget> widget = read_widget(reader, page, *item);
    if (!widget || !read_behaviour(reader, page, *widget)) continue;
    widget->overlay = is_overlay;
    const Button* button = widget->as<Button>();
    if (button != nullptr && button->back && (!page.popup || is_overlay)) {
      reader.diagnostics.error("unknown-name", widget->place_of("goto"), "only a pop-up has a page to go back to",
                               "name a page, or give this one 'popup: true'");
    } else {
      page.widgets.push_back(std::move(*widget));
    }
  }
}

void read_page(const Reader& reader, Page& page, const Node& overlay) {
  const auto key = [&](std::string_view name) -> const Node& { return reader.document().checked((*page.node)[name]); };
  page.id = given<PageId>(key("id"));
  page.popup = key("popup").boolean_or(false);
  if (page.popup && key("background")) {
    reader.diagnostics.error("conflict", key("background").place, "a pop-up has its caller for a background",
                             "put its widgets in a container with a 'color'");
  }
  read_background(reader, page, key("background"));
  const Node& after = key("after");
  if (page.popup && goes_back(reader, after["goto"])) {
    page.timeout = {after["seconds"].int_or(0), nullptr};
  } else if (const Page* next = reader.page(after["goto"])) {
    page.timeout = {after["seconds"].int_or(0), next};
  }
  add_widgets(reader, page, (*page.node)["widgets"], false);
  add_widgets(reader, page, overlay, true);
  name_widgets(reader, page);
}

/// Names come from the source text, so that they are the same in every language.
void read_translations(const Reader& reader) {
  Project& project = reader.building;
  // A fault that every language shares is reported once, and not for each.
  if (reader.diagnostics.failed()) return;
  for (const source::Translation& translation : reader.description.translations) {
    Language& language = project.languages.emplace_back(Language{&translation});
    for (const Page& original : project.pages) {
      Page& page = language.pages.emplace_back(
          Page{{original.name, original.place, &(*translation.pages)[original.name], original.family}});
      reader.diagnostics.allow_within(*page.node, page.place);
      read_page(reader, page, *translation.overlay);
      if (page.widgets.size() != original.widgets.size()) page = original;
      for (std::size_t i = 0; i < page.widgets.size(); ++i) page.widgets[i].name = original.widgets[i].name;
    }
  }
  if (project.languages.empty()) return;
  auto first = project.languages.front().pages.begin();
  for (Page& page : project.pages) page = std::move(*first++);
  project.languages.front().pages.clear();
}

}  // namespace

void read_pages(const Reader& reader) {
  Project& project = reader.building;
  std::set<std::string> taken;
  for (const Node::Entry& entry : reader.section("pages").entries) {
    if (const std::optional<Named> named = reader.declare(*entry.key, *entry.value, taken)) project.pages.add({*named});
  }
  for (Page& page : project.pages) read_page(reader, page, (*project.node)["overlay"]);
  read_translations(reader);
  project.start = reader.page(reader.section("start"));
  if (project.start == nullptr && !project.pages.empty()) project.start = &*project.pages.begin();
  if (project.start != nullptr && project.start->popup) {
    reader.diagnostics.error("conflict", reader.section("start").place_or(project.start->place),
                             fmt::format("'{}' is a pop-up, so the display cannot start on it", project.start->name),
                             "name another page as 'start'");
  }
  if (project.settings.screen_saver) {
    project.settings.screen_saver->page = reader.page((*project.settings.node)["screen_saver"]["page"]);
  }
}

}  // namespace panelc::model
