#include <fmt/core.h>

#include "compiler/model/reader.h"

namespace panelc::model {
namespace {

Place box_place(const Widget& widget) {
  return (*widget.node)["box"].place_or(widget.place_of("at"));
}

void check_on_screen(const Reader& reader, const Widget& widget) {
  const Node& node = *widget.node;
  const Rect screen = Rect::of(reader.project.screen);
  const Rect box = widget.box;
  if (node["box"] && box.empty()) {
    reader.diagnostics.doubt("off-screen", node["box"].place, "this box is empty", "a box is [x, y, width, height]");
  } else if ((node["box"] || node["at"]) && !screen.contains(box)) {
    reader.diagnostics.doubt(
        "off-screen", box_place(widget),
        fmt::format("this {} reaches from ({}, {}) to ({}, {}), but the screen is {}x{}", widget.type, box.x, box.y,
                    box.right(), box.bottom(), screen.width, screen.height));
  }
}

void check_touch_areas(const Reader& reader, const Page& page) {
  const auto allows = [&](const Widget& widget) {
    return reader.diagnostics.allows("touch-overlap", box_place(widget));
  };
  std::vector<const Widget*> earlier;
  for (const Widget& widget : page.widgets) {
    // A swipe is told from a tap by its movement, so it may lie over buttons.
    if (!is_touchable(widget) || widget.as<Swipe>() != nullptr) continue;
    // Both must allow it, or a new widget could hide behind an old one's allowance.
    const auto found = std::find_if(earlier.begin(), earlier.end(), [&](const Widget* one) {
      return !intersection(one->box, widget.box).empty() && !(allows(widget) && allows(*one)) &&
             !exclude_each_other(widget, *one);
    });
    if (found != earlier.end()) {
      const auto [blamed, other] = allows(widget) ? std::pair(*found, &widget) : std::pair(&widget, *found);
      const Rect shared = intersection(other->box, blamed->box);
      reader.diagnostics.doubt("touch-overlap", box_place(*blamed),
                               fmt::format("the touch areas of '{}' and '{}' overlap by {}x{} pixels", blamed->name,
                                           other->name, shared.width, shared.height),
                               fmt::format("'{}' is at {}", other->name, source::describe(other->place)));
    }
    earlier.push_back(&widget);
  }
}

/// A family's own keys may lead to any page that they name.
void add_named_pages(const Project& project, const Node& node, std::vector<const Page*>& pages) {
  if (node.is_scalar()) pages.push_back(project.pages.find(node.text));
  for (const Node* item : node.items) add_named_pages(project, *item, pages);
  for (const Node::Entry& entry : node.entries) add_named_pages(project, *entry.value, pages);
}

void add_exits(const Project& project, const Page& page, std::vector<const Page*>& pages) {
  if (page.timeout) pages.push_back(page.timeout->go_to);
  add_named_pages(project, *page.family, pages);
  for (const Widget& widget : page.widgets) {
    if (const auto* button = widget.as<Button>()) pages.push_back(button->go_to);
    if (const auto* swipe = widget.as<Swipe>())
      pages.insert(pages.end(), {swipe->left, swipe->right, swipe->up, swipe->down});
    add_named_pages(project, widget.as<Native>() != nullptr ? *widget.node : *widget.family, pages);
  }
}

void check_reachable(const Reader& reader) {
  const Project& project = reader.project;
  std::vector<const Page*> waiting{project.start};
  if (project.settings.screen_saver) waiting.push_back(project.settings.screen_saver->page);
  add_named_pages(project, *project.settings.family, waiting);
  for (const Page& page : project.pages) {
    if ((*page.node)["host"].boolean_or(false)) waiting.push_back(&page);
  }
  std::set<const Page*> reached{nullptr};
  while (!waiting.empty()) {
    const Page* page = waiting.back();
    waiting.pop_back();
    if (reached.insert(page).second) add_exits(project, *page, waiting);
  }
  for (const Page& page : project.pages) {
    if (reached.contains(&page)) continue;
    reader.diagnostics.warning("unreachable-page", page.place,
                               fmt::format("nothing leads from '{}' to the page '{}'", project.start->name, page.name),
                               "add a button with 'goto' or, if the firmware opens it, give the page 'host: true'");
  }
}

}  // namespace

void check_layout(const Reader& reader) {
  // A widget that was left out for an error may be the very one that leads to a page.
  if (!reader.diagnostics.failed()) check_reachable(reader);
  for (const Page& page : reader.project.pages) {
    for (const Widget& widget : page.widgets) check_on_screen(reader, widget);
    check_touch_areas(reader, page);
  }
  for (const Language& language : reader.project.languages) {
    for (const Page& page : language.pages) {
      for (const Widget& widget : page.widgets) check_on_screen(reader, widget);
      check_touch_areas(reader, page);
    }
  }
}

}  // namespace panelc::model
