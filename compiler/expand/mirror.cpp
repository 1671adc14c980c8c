#include "compiler/expand/mirror.h"

namespace panelc::expand {

std::optional<Rect> position_in(const Node& box, const Node& at) {
  const std::optional<Point> corner = point_in(at);
  return box || !corner ? box_in(box) : Rect::at(*corner, {});
}

std::optional<Rect> mirrored_position(const Node& rtl, Rect own) {
  const std::optional<Point> corner = point_in(rtl);
  return corner ? Rect::at(*corner, own.size()) : box_in(rtl);
}

void set_mirrored_position(Workshop& shop, Element& widget, Rect mirrored) {
  const std::optional<Rect> own = position_in(widget["box"], widget["at"]);
  const Place place = widget.take("rtl").place_or(widget["type"].place);
  if (!own || *own == mirrored) return;
  const bool keeps_size = !widget["box"] || own->size() == mirrored.size();
  widget.set(shop, "rtl", keeps_size ? shop.numbers({mirrored.x, mirrored.y}, place) : box_node(shop, mirrored, place));
}

void move_to_mirrored_position(Workshop& shop, Element& element) {
  const Node& rtl = element.take("rtl");
  const std::optional<Rect> own = position_in(element["box"], element["at"]);
  const std::optional<Rect> there = own ? mirrored_position(rtl, *own) : std::nullopt;
  if (!there) return;
  if (element["box"]) {
    element.set(shop, "box", box_node(shop, *there, rtl.place));
  } else {
    element.set(shop, "at", shop.numbers({there->x, there->y}, rtl.place));
  }
}

const Node& mirrored(Workshop& shop, const Node& widget) {
  Element element{&widget, widget.place, widget["type"].text};
  for (const auto& [key, value] : widget.entries) element.keys.push_back({key, value});
  move_to_mirrored_position(shop, element);
  const source::Rule* rule = shop.widget_rule(element.type);
  const std::string align = widget["align"].text_or(element.type == "button" ? "center" : "left");
  if (rule != nullptr && rule->properties.contains("align") && align != "center" &&
      shop.description.family_of_widget(element.type).empty()) {
    element.set(shop, "align",
                shop.text(align == "left" ? "right" : "left", widget["align"].place_or(widget["type"].place)));
  }
  return element.to_node(shop);
}

}  // namespace panelc::expand
