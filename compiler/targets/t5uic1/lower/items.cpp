#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/allocator.h"
#include "compiler/targets/t5uic1/lower/page_plan.h"

namespace panelc::t5uic1 {
namespace {

/// The ring is two pixels wide, and one away from the widget.
constexpr int kRingMargin = 3;
constexpr int kKeyBits = 16;

void set_range(t5ui_item& entry, model::Range range) {
  entry.low = range.low;
  entry.high = range.high;
}

void lower_button(const PageContext& context, const model::Button& button, FocusItem& item) {
  const model::Widget& widget = *item.source;
  t5ui_item& entry = item.entry;
  if (button.dialog != model::Button::Dialog::kNone) {
    targets::unsupported(context.build, widget.place_of("dialog"), "a built-in dialog",
                         "lay out a page for it; the host header has functions for the backlight and the clock");
  }
  if (button.go_to) entry.go_to = context.page_ids.at(button.go_to).value;
  if (button.change == model::Button::Change::kNone || !widget.variable) return;
  entry.value = context.values.of(widget.variable);
  entry.operand = button.operand;
  const std::string& name = widget.variable->name;
  if (!widget.variable->is_number()) {
    const Bytes text =
        context.build.lookup.encode(button.operand_text, code_page_of(context.build.project), widget.place_of("set"));
    item.text = as_text(text);
    entry.action = T5UI_SET_TEXT;
    item.label = fmt::format("{} = {}", name, button.operand_text);
  } else if (button.change == model::Button::Change::kSet) {
    entry.action = T5UI_SET;
    item.label = fmt::format("{} = {}", name, button.operand);
  } else {
    entry.action = T5UI_ADD;
    set_range(entry, button.range.value_or(model::range_of(widget.variable->type)));
    item.label = fmt::format("{} {:+}", name, button.operand);
  }
}

/// A toggle, slider, menu or input. The host edits a string by its own means, when it gets the input's key.
void lower_control(const LiveWidget& live, FocusItem& item) {
  const model::Widget& widget = *item.source;
  t5ui_item& entry = item.entry;
  entry.value = live.entry.value;
  item.label =
      (widget.as<model::Toggle>() ? "flip " : "edit ") + (widget.variable ? widget.variable->name : widget.name);
  if (entry.value.type == T5UI_STRING) return;
  entry.action = widget.as<model::Toggle>() ? T5UI_FLIP : T5UI_EDIT;
  std::int64_t step = 1;
  if (const auto* input = widget.as<model::Input>()) {
    set_range(entry, input->range.value_or(
                         model::range_of(widget.variable ? widget.variable->type : model::VariableType::kI32)));
  } else {
    set_range(entry, {live.entry.low, live.entry.high});
    const std::uint64_t span = static_cast<std::uint64_t>(entry.high) - static_cast<std::uint64_t>(entry.low);
    step = static_cast<std::int64_t>(std::clamp<std::uint64_t>(span / std::max(live.entry.looks - 1, 1), 1, INT64_MAX));
  }
  entry.operand = (*widget.family)["step"].integer_or(step);
}

int corner_radius(const model::Widget& widget) {
  if (const auto* button = widget.as<model::Button>())
    return button->visible || button->plate.color == kClear ? button->plate.radius : 0;
  if (const auto* input = widget.as<model::Input>()) return input->plate.radius;
  if (const auto* menu = widget.as<model::Menu>()) return menu->plate.radius;
  return widget.box.height;
}

}  // namespace

std::vector<FocusItem> lower_items(const PageContext& context, const PagePlan& page) {
  targets::Build& build = context.build;
  std::vector<FocusItem> items;
  std::vector<targets::Claim> claims;
  for (const model::Widget& widget : page.source->widgets) {
    const Rect ring = intersection(widget.box.inset(-kRingMargin), Rect::of(build.project.screen));
    if (!model::is_touchable(widget) || ring.inset(1).empty()) continue;
    FocusItem item{&widget};
    item.entry.ring = to_box(ring);
    item.entry.go_to = T5UI_NO_PAGE;
    item.entry.gate = context.values.gate_of(widget);
    const int radius = corner_radius(widget);
    item.entry.radius = radius == 0 ? 0 : std::min({radius + kRingMargin, (ring.width - 1) / 2, (ring.height - 1) / 2});
    const auto live = std::ranges::find(page.widgets, &widget, &LiveWidget::source);
    if (const auto* button = widget.as<model::Button>()) {
      lower_button(context, *button, item);
    } else if (live != page.widgets.end()) {
      lower_control(*live, item);
    } else if (int none = 0; const auto unseen = widget.part == model::Widget::Part::kTouch && widget.variable
                                                     ? lower_widget(context, *page.source, *page.art, widget, none)
                                                     : std::nullopt) {
      lower_control(*unseen, item);
    } else {
      continue;
    }
    items.push_back(std::move(item));
    claims.push_back({widget.name, widget.place, targets::pin_of(widget.id)});
  }
  const auto ids = targets::allocate(build, {"keys." + page.source->key_owner(), "key ID", 0, UINT16_MAX}, claims);
  for (std::size_t i = 0; i < items.size(); ++i) {
    items[i].entry.key = std::uint32_t{page.entry.id} << kKeyBits | ids[i];
    build.manifest.keys.push_back({items[i].source->name, PageId(page.entry.id), KeyId(ids[i]), items[i].source->box});
  }
  return items;
}

}  // namespace panelc::t5uic1
