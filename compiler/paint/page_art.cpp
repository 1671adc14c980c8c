#include "compiler/paint/page_art.h"

#include <cmath>

#include "compiler/paint/looks.h"

namespace panelc::paint {
namespace {

Scene page_backdrop(const model::Project& project, const model::Page& page) {
  Scene scene{page.color};
  if (page.background != nullptr) scene.ops.emplace_back(ImageOp{Rect::of(project.screen), {page.background}});
  return scene;
}

/// The distance between two values, which may exceed what a signed number holds.
std::uint64_t span_between(std::int64_t low, std::int64_t high) {
  return static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low);
}

}  // namespace

PageArt::PageArt(const model::Project& project, const model::Page& page) : project_(project), page_(page) {
  Scene scene = page_backdrop(project, page);
  for (const model::Widget& widget : page.widgets) {
    add_fixed_look(scene.ops, widget, false);
    ends_.push_back(scene.ops.size());
  }
  scene.ops.shrink_to_fit();
  scene_ = std::make_shared<Scene>(std::move(scene));
}

View PageArt::whole() const {
  return part(Rect::of(project_.screen));
}

View PageArt::part(Rect area) const {
  return {scene_, area};
}

std::optional<View> PageArt::pressed() const {
  if (std::none_of(page_.widgets.begin(), page_.widgets.end(), has_pressed_look)) return std::nullopt;
  Scene scene = page_backdrop(project_, page_);
  for (const model::Widget& widget : page_.widgets) add_fixed_look(scene.ops, widget, true);
  return View{std::make_shared<Scene>(std::move(scene)), Rect::of(project_.screen)};
}

Frames PageArt::levels(const model::Widget& widget, int count) const {
  std::vector<std::vector<Op>> looks;
  looks.reserve(count);
  for (int i = 0; i < count; ++i) looks.push_back(level_look(widget, static_cast<double>(i) / std::max(count - 1, 1)));
  return frames(widget, std::move(looks));
}

Frames PageArt::states(const model::Widget& widget) const {
  return widget.painted ? *widget.painted : frames(widget, state_looks(widget));
}

Frames PageArt::frames(const model::Widget& widget, std::vector<std::vector<Op>> looks) const {
  Rect area;
  for (const std::vector<Op>& look : looks) {
    for (const Op& op : look) area = enclosure(area, bounds(op));
  }
  if (const auto* icon = widget.as<model::Icon>()) {
    area = icon->ink;
  } else if (const auto* animation = widget.as<model::Animation>()) {
    area = animation->ink;
  } else {
    area = intersection(area, widget.box);
  }
  const Size screen = project_.screen;
  area = intersection(area, Rect::of(screen));
  if (area.empty())
    area = {std::clamp(widget.box.x, 0, screen.width - 1), std::clamp(widget.box.y, 0, screen.height - 1), 1, 1};

  // A target may pass a copy of one of the page's widgets; its looks then go on top.
  const auto own =
      std::find_if(page_.widgets.begin(), page_.widgets.end(), [&](const auto& one) { return &one == &widget; });
  const std::size_t at = own == page_.widgets.end() ? SIZE_MAX : ends_[own - page_.widgets.begin()];
  Frames made{area};
  made.views.reserve(looks.size());
  for (std::vector<Op>& look : looks) made.views.push_back({scene_, area, std::move(look), at});
  return made;
}

int level_count(const model::Widget& widget) {
  return std::visit(
      [&](const auto& kind) {
        if constexpr (requires { kind.steps; }) {
          const int travel = std::max(travel_of(widget), 1);
          const std::uint64_t most = std::min(travel, kind.steps.value_or(travel));
          return static_cast<int>(std::clamp<std::uint64_t>(span_between(kind.range.low, kind.range.high), 1, most)) +
                 1;
        }
        return 2;
      },
      widget.kind);
}

int level_of(std::int64_t value, model::Range range, int count) {
  if (value <= range.low) return 0;
  if (value >= range.high) return count - 1;
  const auto part = static_cast<double>(span_between(range.low, value));
  return static_cast<int>(std::lround(part * (count - 1) / static_cast<double>(span_between(range.low, range.high))));
}

}  // namespace panelc::paint
