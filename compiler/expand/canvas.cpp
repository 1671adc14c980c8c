#include "compiler/expand/canvas.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "compiler/expand/mirror.h"
#include "compiler/expand/pictures.h"

// NOLINTBEGIN(bugprone-return-const-ref-from-parameter): nodes live as long as their document.
namespace panelc::expand {
namespace {

constexpr int kLeastTextSize = 4;
/// Each with the least that it may shrink to.
constexpr std::array<std::pair<std::string_view, int>, 4> kLengthKeys = {
    {{"size", kLeastTextSize}, {"radius", 0}, {"border", 1}, {"thickness", 1}}};

/// Halves go up.
int in_proportion(int value, int to, int from) {
  return static_cast<int>(std::floor((2.0 * value * to + from) / (2.0 * from)));
}

/// A value that the schema may still refuse is left for it.
std::optional<int> length_in(const Node& value) {
  const std::int64_t length = value.integer_or(0);
  return length > 0 && length <= UINT16_MAX ? std::optional(static_cast<int>(length)) : std::nullopt;
}

}  // namespace

Point Canvas::scaled(Point corner) const {
  return {in_proportion(corner.x, screen_.width, drawn_.width), in_proportion(corner.y, screen_.height, drawn_.height)};
}

int Canvas::scaled(int length) const {
  return std::min(scaled({length, length}).x, scaled({length, length}).y);
}

Rect Canvas::scaled_edges(Rect box) const {
  const Point from = scaled(box.origin());
  const Point to = scaled(Point{box.right(), box.bottom()});
  // A hairline stays.
  const auto side = [](int drawn, int now) { return drawn > 0 ? std::max(now, 1) : now; };
  return {from.x, from.y, side(box.width, to.x - from.x), side(box.height, to.y - from.y)};
}

double Canvas::factor() const {
  return std::min(1.0 * screen_.width / drawn_.width, 1.0 * screen_.height / drawn_.height);
}

void Canvas::scale(Element& widget) const {
  if (drawn_ == screen_) return;
  const std::optional<Rect> box = box_in(widget["box"]);
  const std::optional<Rect> own = position_in(widget["box"], widget["at"]);
  const std::optional<Rect> from_right = own ? mirrored_position(widget["rtl"], *own) : std::nullopt;
  const int height = box ? scaled_edges(*box).height : 0;
  if (box) widget.set(shop_, "box", box_node(shop_, scaled_edges(*box), widget["box"].place));
  if (const std::optional<Point> at = point_in(widget["at"])) {
    widget.set(shop_, "at", shop_.numbers({scaled(*at).x, scaled(*at).y}, widget["at"].place));
  }
  if (from_right) set_mirrored_position(shop_, widget, scaled_edges(*from_right));
  if (!shop_.description.family_of_widget(widget.type).empty()) return;
  for (const auto& [key, least] : kLengthKeys) {
    const auto scaled_length = [&, is_size = key == "size", floor = least](const Node& value) -> const Node& {
      const std::optional<int> length = length_in(value);
      if (!length) return value;
      // Rounding must not make text taller than a box that it fitted.
      const int most = is_size && box && *length <= box->height ? height : INT16_MAX;
      return shop_.number(std::max(std::min(scaled(*length), most), std::min(floor, *length)), value.place);
    };
    if (widget[key]) widget.set(shop_, key, scaled_length(widget[key]));
    if (const Node& selected = widget["selected"]; selected[key])
      widget.set(shop_, "selected", shop_.with(selected, key, scaled_length(selected[key])));
  }
}

const Node& Canvas::scale_key(const Node& map, std::string_view key, int least) const {
  const std::optional<int> length = length_in(map[key]);
  return length ? shop_.with(map, key, shop_.number(std::max(scaled(*length), least), map[key].place)) : map;
}

const Node& Canvas::scale_image(const Node& image, bool is_background) const {
  const Place place = image["size"].place_or(image.place);
  const std::optional<Point> size = point_in(image["size"]);
  if (!shop_.is_valid(image) || (image["fit"] && !image["size"]) || (image["size"] && !size)) return image;
  const Node& map = image.is_scalar() ? shop_.with(Node::absent(), "file", image) : image;
  if (!map["file"] && !map["files"] && !map["folder"]) return image;
  if (is_background) {
    // It is scaled as edges are, so that what is drawn on it stays under the widgets.
    if (picture_size(shop_, map, screen_) != drawn_) return image;
    const Node& sized = shop_.with(shop_.with(map, "scale", Node::absent()), "size",
                                   shop_.numbers({screen_.width, screen_.height}, place));
    return map["fit"] ? sized : shop_.with(sized, "fit", shop_.text("stretch", place));
  }
  if (size)
    return shop_.with(map, "size", shop_.numbers({std::max(scaled(size->x), 1), std::max(scaled(size->y), 1)}, place));
  if (map["scale"] && !map["scale"].number()) return image;
  return shop_.with(map, "scale",
                    shop_.text(fmt::format("{:.6g}", factor() * map["scale"].number().value_or(1)), place));
}

const Node& Canvas::scale_assets(const Node& root) const {
  if (drawn_ == screen_) return root;
  std::set<std::string> backgrounds;
  for (const Node::Entry& page : root["pages"].entries) backgrounds.insert((*page.value)["background"].text);
  const Node* result = &root;
  const auto scale_each = [&](std::string_view section, const auto& scale_one) {
    if (!root[section].is_map()) return;
    Node& made = shop_.make(Node::Kind::kMap, root[section].place);
    for (const auto& [name, value] : root[section].entries)
      made.entries.push_back({name, &scale_one(name->text, *value)});
    result = &shop_.with(*result, section, made);
  };
  scale_each("images", [&](const std::string& name, const Node& image) -> const Node& {
    return scale_image(image, backgrounds.contains(name));
  });
  scale_each("fonts", [&](const std::string& /*name*/, const Node& font) -> const Node& {
    return scale_key(scale_key(font, "size", kLeastTextSize), "width", 2);
  });
  result = &shop_.with(*result, "theme", scale_key(root["theme"], "radius", 0));
  const Node& settings = root["settings"];
  if (settings.is_scalar() || settings.is_list() || (settings["text_scale"] && !settings["text_scale"].number()))
    return *result;
  const std::string scale = fmt::format("{:.6g}", factor() * settings["text_scale"].number().value_or(1));
  return shop_.with(*result, "settings", shop_.with(settings, "text_scale", shop_.text(scale, root["canvas"].place)));
}

}  // namespace panelc::expand
// NOLINTEND(bugprone-return-const-ref-from-parameter)
