#include "compiler/expand/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "compiler/expand/mirror.h"

namespace panelc::expand {
namespace {

constexpr std::array<std::string_view, 7> kPlacingKeys = {"box", "at", "rtl", "width", "height", "grow", "span"};
/// The keys that a container hands to its panel.
constexpr std::array<std::string_view, 6> kPlateKeys = {"color",    "border", "border_color",
                                                        "gradient", "radius", "states"};
/// The keys of a container that are added to the lists of its widgets, and that its panel has too.
constexpr std::array<std::string_view, 3> kAddedKeys = {"allow", "visible", "enabled"};
/// Those that a widget takes from its container unless it has its own.
constexpr std::array<std::string_view, 2> kInheritedKeys = {"context", "translate"};

/// One number for all sides, or as in CSS: `[vertical, horizontal]` or `[top, right, bottom, left]`.
Rect inside_padding(Rect box, const Node& padding, bool from_right) {
  const std::vector<const Node*> sides = padding.as_list();
  const auto side = [&](std::size_t i) {
    return sides.empty() ? 0 : sides[i < sides.size() ? i : (sides.size() > 1 ? i - 2 : 0)]->int_or(0);
  };
  return {box.x + side(from_right ? 1 : 3), box.y + side(0), box.width - side(3) - side(1),
          box.height - side(0) - side(2)};
}

/// `total` in proportion to `weights`. The first get the odd pixels.
std::vector<int> shares(int total, const std::vector<int>& weights) {
  const std::int64_t sum = std::max<std::int64_t>(1, std::accumulate(weights.begin(), weights.end(), std::int64_t{0}));
  std::vector<int> parts;
  parts.reserve(weights.size());
  for (const int weight : weights) parts.push_back(static_cast<int>(std::int64_t{total} * weight / sum));
  int odd = total - std::accumulate(parts.begin(), parts.end(), 0);
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] += weights[i] > 0 && odd-- > 0 ? 1 : 0;
  return parts;
}

/// Where each of `count` equal cells starts, from `first`, and where one more would.
std::vector<int> cell_starts(int first, int length, int count, int gap) {
  std::vector<int> starts{first};
  for (const int part : shares(length - gap * (count - 1), std::vector<int>(count, 1)))
    starts.push_back(starts.back() + part + gap);
  return starts;
}

constexpr Rect transposed(Rect box) {
  return {box.y, box.x, box.height, box.width};
}

class Layout {
 public:
  Layout(Workshop& shop, bool from_right) : shop_(shop), from_right_(from_right) {}

  std::vector<Element> fill_page(std::vector<Element> elements, Size page, const Node& padding) {
    fill_group(elements, inside_padding(Rect::of(page), padding, from_right_), true);
    return std::move(placed_);
  }

 private:
  void fill_group(std::vector<Element>& children, Rect room, bool is_page) {
    for (Element& child : children) {
      keep_only(child, {"box", "at", "rtl"}, is_page ? "on a page" : "in a group");
      settle_rtl(child);
      const std::optional<Rect> box = box_in(child["box"]);
      const std::optional<Point> at = point_in(child["at"]);
      if (child.is_container()) {
        const Point from = at.value_or(Point{});
        place(child,
              box.value_or(Rect{from.x, from.y, room.width - from.x, room.height - from.y}).moved(room.x, room.y));
      } else if (!child["box"] && !child["at"] && !(is_page && places_itself(child))) {
        place(child, room);
      } else {
        const bool moves = room.origin() != Point{};
        if (box && moves) child.set(shop_, "box", box_node(shop_, box->moved(room.x, room.y), child["box"].place));
        if (at && moves) child.set(shop_, "at", shop_.numbers({at->x + room.x, at->y + room.y}, child["at"].place));
        placed_.push_back(std::move(child));
      }
    }
  }

  /// Takes the `rtl` of a widget that is placed by hand, and follows it in a layout from the right.
  void settle_rtl(Element& child) {
    if (!child["rtl"]) return;
    if (!child["box"] && !child["at"])
      drop(child, "rtl", "without 'box' or 'at'", "it moves a widget that you place yourself");
    const Node& rtl = child["rtl"];
    if (rtl) shop_.check("rtl", rtl, rtl.items.size() == 4 && child["box"] ? "box" : "point");
    if (from_right_) move_to_mirrored_position(shop_, child);
    child.take("rtl");
  }

  /// A cell of a row or grid, counted from the side at which reading starts.
  Rect in_reading_order(Rect cell, Rect room) const {
    if (from_right_) cell.x = room.x + room.right() - cell.right();
    return cell;
  }

  /// A family's own types may do without a box.
  bool places_itself(const Element& element) {
    return element.type == "raw" || element.type == "swipe" ||
           !shop_.description.family_of_widget(element.type).empty();
  }

  /// Removes and reports the placing keys that are wrong, or not `useful`.
  void keep_only(Element& element, std::initializer_list<std::string_view> useful, const std::string& where) {
    for (const std::string_view name : kPlacingKeys) {
      const Element::Key* key = element.find(name);
      if (key == nullptr) continue;
      const bool is_position = name == "box" || name == "at" || name == "rtl";
      if (std::ranges::find(useful, name) == useful.end()) {
        drop(element, name, where,
             is_position ? "the container places it; put it in a group to place it yourself"
                         : fmt::format("it is for the widgets of a {}", name == "span" ? "grid" : "row or column"));
      } else if (!is_position && !shop_.check(name, *key->value, fmt::format("widget/properties/{}", name))) {
        element.take(name);
      }
    }
  }

  /// Removes a key that would be ignored. That is an error, unless it is only a style's default.
  void drop(Element& element, std::string_view name, const std::string& where, std::string hint) {
    const Element::Key* key = element.find(name);
    if (key != nullptr && !key->from_style) {
      shop_.fail("ignored-key", key->name->place.within(element.place),
                 fmt::format("'{}' has no effect {}", name, where), std::move(hint));
    }
    element.take(name);
  }

  void no_room(const Element& container, const std::string& why) {
    shop_.fail("no-room", container["type"].place, fmt::format("this {} {}", container.type, why),
               "give it more room, or make its padding, its gaps or its widgets smaller");
  }

  /// Gives an element the box that its container has chosen.
  void place(Element& element, Rect box) {
    if (element.is_container()) return open(element, box);
    for (const std::string_view name : kPlacingKeys) element.take(name);
    const source::Rule* rule = shop_.widget_rule(element.type);
    const Place place = element["type"].place;
    if (rule != nullptr && rule->properties.contains("box")) {
      element.set(shop_, "box", box_node(shop_, box, place));
      element.centred =
          (element.type == "image" && !element["fit"]) || element.type == "icon" || element.type == "animation";
    } else if (rule != nullptr && rule->properties.contains("at")) {
      element.set(shop_, "at", shop_.numbers({box.x, box.y}, place));
    }
    placed_.push_back(std::move(element));
  }

  void open(Element& container, Rect box) {
    if (!shop_.check(container.type, container.to_node(shop_), "widget")) return;
    if (container["box"] && container["at"]) drop(container, "at", "beside 'box'", {});
    hand_down(container);
    add_plate(container, box);
    const Rect room = inside_padding(box, container["padding"], from_right_);
    if (container.children.empty()) return;
    if (room.empty())
      return no_room(container, fmt::format("is {}x{}, which leaves nothing inside", box.width, box.height));
    if (container.type == "group") return fill_group(container.children, room, false);
    if (container.type == "grid") return fill_grid(container, room);
    fill_line(container, room, container.type == "row");
  }

  void hand_down(Element& container) {
    for (Element& child : container.children) {
      for (const std::string_view name : kAddedKeys) add_to_list(child, name, container[name]);
      for (const std::string_view name : kInheritedKeys) {
        if (container[name] && !child[name]) child.set(shop_, name, container[name]);
      }
    }
  }

  void add_to_list(Element& child, std::string_view name, const Node& outer) {
    const Node& own = child[name];
    // A wrong value stays for the schema to report.
    if (!outer || (own && !own.is_list() && (name == "allow" || !own.is_scalar()))) return;
    Node& both = shop_.make(Node::Kind::kList, outer.place);
    for (const Node* part : {&outer, &own}) {
      if (part->is_scalar()) both.items.push_back(part);
      both.items.insert(both.items.end(), part->items.begin(), part->items.end());
    }
    shop_.spend(both.items.size(), outer.place);
    child.set(shop_, name, both);
  }

  void add_plate(Element& container, Rect box) {
    if (!container["color"] && !container["border"]) {
      for (const std::string_view name : kPlateKeys)
        drop(container, name, "without 'color' or 'border'", "with either, a container is also a panel");
      return;
    }
    const Place place = container["type"].place;
    Element panel{container.typed, container.place, "panel"};
    panel.set(shop_, "type", shop_.text("panel", place));
    for (const Element::Key& key : container.keys) {
      const std::string& name = key.name->text;
      if (name == "name" || std::ranges::find(kPlateKeys, name) != kPlateKeys.end()) panel.keys.push_back(key);
    }
    for (const std::string_view name : kAddedKeys) add_to_list(panel, name, container[name]);
    panel.set(shop_, "box", box_node(shop_, box, container["box"].place_or(place)));
    placed_.push_back(std::move(panel));
  }

  /// A column is laid out as a row, with x and y changed over.
  void fill_line(Element& line, Rect area, bool is_row) {
    const std::string_view along = is_row ? "width" : "height";
    const std::string_view across = is_row ? "height" : "width";
    const Rect room = is_row ? area : transposed(area);
    const int gap = line["gap"].int_or(0);
    for (Element& child : line.children) keep_only(child, {"width", "height", "grow"}, "in a " + line.type);
    std::int64_t needed = std::int64_t{gap} * (std::ssize(line.children) - 1);
    std::vector<int> weights;
    for (Element& child : line.children) {
      if (child["grow"] && child[along]) {
        const bool size_gives_way = child.find(along)->from_style && !child.find("grow")->from_style;
        drop(child, size_gives_way ? along : "grow", fmt::format("beside '{}'", along),
             "a widget has either a size or a share of the rest");
      }
      needed += child[along].int_or(0);
      weights.push_back(child[along] ? 0 : child["grow"].int_or(1));
    }
    const std::int64_t least = needed + std::ranges::count_if(weights, [](int weight) { return weight > 0; });
    if (least > room.width) {
      return no_room(line,
                     fmt::format("needs a {} of at least {} for its widgets, but has {}", along, least, room.width));
    }
    const std::vector<int> parts = shares(static_cast<int>(room.width - needed), weights);
    int x = room.x;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      Element& child = line.children[i];
      const int height = child[across].int_or(room.height);
      const Rect box{x, room.y + (room.height - height) / 2, child[along].int_or(parts[i]), height};
      x = box.right() + gap;
      if (height <= room.height) {
        place(child, is_row ? in_reading_order(box, room) : transposed(box));
      } else {
        shop_.fail("no-room", child[across].place,
                   fmt::format("this {} is {}, but its {} has only {}", across, height, line.type, room.height));
      }
    }
  }

  void fill_grid(Element& grid, Rect room) {
    const int columns = grid["columns"].int_or(1);
    const int gap = grid["gap"].int_or(0);
    for (Element& child : grid.children) {
      keep_only(child, {"span"}, "in a grid");
      if (child["span"].int_or(1) <= columns) continue;
      const Node& span = child.take("span");
      shop_.fail("out-of-range", span.place,
                 fmt::format("this spans {} columns, but the grid has {}", span.text, columns));
    }
    std::vector<Point> cells;
    Point next;
    for (const Element& child : grid.children) {
      if (next.x + child["span"].int_or(1) > columns) next = {0, next.y + 1};
      cells.push_back(next);
      next.x += child["span"].int_or(1);
    }
    const int rows = next.y + 1;
    if ((gap + std::int64_t{1}) * columns - gap > room.width || (gap + std::int64_t{1}) * rows - gap > room.height) {
      return no_room(grid, fmt::format("has {}x{} pixels, too few for {} columns and {} rows", room.width, room.height,
                                       columns, rows));
    }
    const std::vector<int> xs = cell_starts(room.x, room.width, columns, gap);
    const std::vector<int> ys = cell_starts(room.y, room.height, rows, gap);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto [column, row] = cells[i];
      const int right = xs[column + grid.children[i]["span"].int_or(1)] - gap;
      place(grid.children[i],
            in_reading_order({xs[column], ys[row], right - xs[column], ys[row + 1] - gap - ys[row]}, room));
    }
  }

  Workshop& shop_;
  bool from_right_;
  std::vector<Element> placed_;
};

}  // namespace

std::vector<Element> lay_out(Workshop& shop, std::vector<Element> elements, Size page, const Node& padding,
                             bool both_ways) {
  std::vector<Element> from_right;
  if (both_ways) from_right = Layout(shop, true).fill_page(elements, page, padding);
  std::vector<Element> placed = Layout(shop, false).fill_page(std::move(elements), page, padding);
  // The two differ in number only after an error.
  for (std::size_t i = 0; i < placed.size() && placed.size() == from_right.size(); ++i) {
    if (const std::optional<Rect> there = position_in(from_right[i]["box"], from_right[i]["at"]))
      set_mirrored_position(shop, placed[i], *there);
  }
  return placed;
}

}  // namespace panelc::expand
