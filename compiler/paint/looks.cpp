#include "compiler/paint/looks.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "compiler/model/metrics.h"
#include "compiler/model/theme.h"
#include "compiler/paint/painter.h"
#include "compiler/paint/qr_scale.h"
#include "compiler/paint/shapes.h"

namespace panelc::paint {
namespace {

using model::Direction;
using model::Widget;

constexpr Color kKnobShadow{0, 0, 0, 60};
constexpr int kFadedPercent = 38;
constexpr Color kGridLine{128, 140, 152, 56};

bool is_level(Direction direction) {
  return direction == Direction::kRight || direction == Direction::kLeft;
}

int length_along(Rect box, Direction direction) {
  return is_level(direction) ? box.width : box.height;
}

/// The first `length` pixels of a box that fills in `direction`.
Rect leading_part(Rect box, Direction direction, int length) {
  switch (direction) {
    case Direction::kRight: return {box.x, box.y, length, box.height};
    case Direction::kLeft: return {box.right() - length, box.y, length, box.height};
    case Direction::kDown: return {box.x, box.y, box.width, length};
    default: return {box.x, box.bottom() - length, box.width, length};
  }
}

LineOp disc(double x, double y, double diameter, Color color) {
  return {x, y, x, y, diameter, color};
}

void add_knob(std::vector<Op>& ops, double x, double y, double diameter, Color color) {
  ops.emplace_back(disc(x, y, diameter, kKnobShadow));
  ops.emplace_back(disc(x, y, diameter - 2, color));
}

/// The gauge's whole arc. Up to about a half circle it is fitted to the box; a longer one is centred, so that a number
/// in the middle of the box is in the middle of the dial.
ArcOp dial_of(Rect box, const model::Gauge& gauge) {
  constexpr int kLongestFittedSweep = 200;
  Extent e{{-1, -1}, {1, 1}};
  if (gauge.sweep <= kLongestFittedSweep) {
    e = extent_of_arc(gauge.start, gauge.sweep);
    e = {{std::min(e.least.x, 0.0), std::min(e.least.y, 0.0)}, {std::max(e.most.x, 0.0), std::max(e.most.y, 0.0)}};
  }
  const double radius = std::max(1.0, std::min((box.width - gauge.thickness) / (e.most.x - e.least.x),
                                               (box.height - gauge.thickness) / (e.most.y - e.least.y)));
  return {box.x + box.width / 2.0 - radius * (e.least.x + e.most.x) / 2,
          box.y + box.height / 2.0 - radius * (e.least.y + e.most.y) / 2,
          radius,
          static_cast<double>(gauge.thickness),
          static_cast<double>(gauge.start),
          static_cast<double>(gauge.sweep),
          gauge.track};
}

LineOp spoke(const ArcOp& dial, double degrees, double from, double to, double thickness, Color color) {
  const Spot way = on_circle(degrees);
  return {dial.x + way.x * from, dial.y + way.y * from, dial.x + way.x * to, dial.y + way.y * to, thickness, color};
}

int knob_size(Rect box, Direction direction) {
  return std::min(is_level(direction) ? box.height : box.width, length_along(box, direction));
}

/// A slider's track, which ends under the middle of its knob.
Rect rail_of(Rect box, Direction direction) {
  const int knob = knob_size(box, direction);
  return box.inset(std::max(0, (knob - std::max(knob / 4, 4)) / 2));
}

model::Plate pill(Color color) {
  return {.color = color, .radius = INT16_MAX};
}

void add_button(std::vector<Op>& ops, Rect box, const model::Button& button, bool pressed) {
  box = box.inset(button.margin);
  if (!button.visible) {
    if (pressed) ops.emplace_back(PlateOp{box, {.color = {128, 128, 128, 110}, .radius = button.plate.radius}});
    return;
  }
  model::Plate plate = button.plate;
  if (pressed) {
    const auto sunk = [](Color c) { return c.a < 128 ? Color{128, 128, 128, 110} : model::mix(c, kBlack, 35); };
    plate.color = sunk(plate.color);
    if (plate.gradient) plate.gradient = sunk(*plate.gradient);
  }
  ops.emplace_back(PlateOp{box, plate});
  Rect content = button.margin > 0 ? box : model::button_content(box, button.caption.align);
  model::Caption caption = button.caption;
  if (button.image != nullptr) {
    const int span = model::image_span(button);
    const int text =
        caption.text.empty() ? 0 : fonts::measure({caption.text, caption.typeface->faces, caption.size}).size.width;
    const int left = content.x + (content.width - span - text) * static_cast<int>(caption.align) / 2;
    const Size size = button.image->size;
    ImageOp picture{Rect::at({left, box.y + (box.height - size.height) / 2}, size), {button.image}};
    if (button.image->is_svg() && !(*button.image->node)["color"]) picture.color = caption.color;
    ops.emplace_back(picture);
    content = {left + span, box.y, text, box.height};
  }
  if (!caption.text.empty()) ops.emplace_back(TextOp{content, caption});
}

void add_dial(std::vector<Op>& ops, Rect box, const model::Gauge& gauge) {
  const ArcOp dial = dial_of(box, gauge);
  ops.emplace_back(dial);
  const double outer = dial.radius - dial.thickness / 2 - std::max(3.0, dial.radius / 16);
  const int marks = gauge.sweep == 360 || gauge.ticks == 0 ? gauge.ticks : gauge.ticks + 1;
  Color color = gauge.track;
  color.a = std::min(255, color.a * 3);
  for (int i = 0; i < marks; ++i) {
    ops.emplace_back(spoke(dial, dial.start + dial.sweep * i / gauge.ticks, outer - dial.radius / 14, outer, 2, color));
  }
}

void add_grid(std::vector<Op>& ops, Rect box, const model::Graph& graph) {
  ops.emplace_back(PlateOp{box, graph.plate});
  for (int i = 1; i < graph.grid; ++i) {
    ops.emplace_back(PlateOp{{box.x + 1, box.y + box.height * i / graph.grid, box.width - 2, 1}, {.color = kGridLine}});
  }
}

void add_menu(std::vector<Op>& ops, Rect box, const model::Menu& menu) {
  ops.emplace_back(PlateOp{box, menu.plate});
  const double arm = std::round(box.height / 8.0);
  const double x = model::padded(box).right() - arm - 1;
  const double y = box.y + box.height / 2.0;
  for (const double side : {-arm, arm})
    ops.emplace_back(LineOp{x + side, y - arm / 2, x, y + arm / 2, 2, menu.caption.color});
}

void add_fixed_qr(std::vector<Op>& ops, const Widget& widget, const std::string& text) {
  try {
    const Mask modules = qr_modules(as_bytes(text));
    if (qr_scale(modules, widget.box) == 0) {
      throw Error("text-fit",
                  fmt::format("this QR code needs a box of at least {0}x{0}", modules.width() + 2 * kQrMargin));
    }
  } catch (const Error& error) {
    throw source::PlacedError(widget.place_of("text"), error);
  }
  ops.emplace_back(QrOp{widget.box, text});
}

std::vector<Op> toggle_look(Rect box, const model::Toggle& toggle, bool on) {
  std::vector<Op> ops{PlateOp{box, pill(on ? toggle.color : toggle.track)}};
  const double half = std::min(box.width, box.height) / 2.0;
  const bool level = box.width >= box.height;
  add_knob(ops, level && on ? box.right() - half : box.x + half, level || on ? box.y + half : box.bottom() - half,
           2 * half - std::max(2.0, std::round(half / 4)), toggle.knob);
  return ops;
}

/// Lets what is behind show through, if the widget is disabled.
void fade(const Widget& widget, std::span<Op> ops) {
  if (!widget.faded) return;
  const auto thin = [](std::uint8_t& alpha) { alpha = alpha * kFadedPercent / 100; };
  // Thinning a caption would let its own plate through, and so fade it twice.
  const auto dim = [&](Color& color) { color = model::mix(color, widget.behind, 100 - kFadedPercent); };
  const bool on_plate = widget.as<model::Button>() != nullptr && widget.as<model::Button>()->plate.color.a == UINT8_MAX;
  for (Op& op : ops) {
    if (auto* plate = std::get_if<PlateOp>(&op)) {
      thin(plate->plate.color.a);
      thin(plate->plate.border_color.a);
      if (plate->plate.gradient) thin(plate->plate.gradient->a);
    }
    if (auto* text = std::get_if<TextOp>(&op)) {
      on_plate ? dim(text->caption.color) : thin(text->caption.color.a);
    }
    if (auto* picture = std::get_if<ImageOp>(&op))
      on_plate && picture->color ? dim(*picture->color) : thin(picture->opacity);
    if (auto* arc = std::get_if<ArcOp>(&op)) thin(arc->color.a);
    if (auto* line = std::get_if<LineOp>(&op)) thin(line->color.a);
  }
}

}  // namespace

bool has_pressed_look(const Widget& widget) {
  const auto* button = widget.as<model::Button>();
  return button != nullptr && button->feedback;
}

void add_fixed_look(std::vector<Op>& ops, const Widget& widget, bool pressed) {
  const Rect box = widget.box;
  // A part that is only touched has a look only while it is pressed.
  if (box.empty() || (widget.part == Widget::Part::kTouch && !(pressed && has_pressed_look(widget)))) return;
  const std::size_t first = ops.size();
  if (const auto* label = widget.as<model::Label>()) ops.emplace_back(TextOp{box, label->caption});
  if (const auto* panel = widget.as<model::Panel>()) ops.emplace_back(PlateOp{box, panel->plate});
  if (const auto* fixed = widget.as<model::FixedImage>())
    ops.emplace_back(ImageOp{box, {fixed->image}, fixed->fit, fixed->color});
  if (const auto* button = widget.as<model::Button>()) add_button(ops, box, *button, pressed && button->feedback);
  if (const auto* bar = widget.as<model::Bar>())
    ops.emplace_back(PlateOp{box, {.color = bar->track, .radius = bar->radius}});
  if (const auto* gauge = widget.as<model::Gauge>()) add_dial(ops, box, *gauge);
  if (const auto* code = widget.as<model::Qr>(); code != nullptr && code->text) add_fixed_qr(ops, widget, *code->text);
  if (const auto* input = widget.as<model::Input>()) ops.emplace_back(PlateOp{box, input->plate});
  if (const auto* slider = widget.as<model::Slider>())
    ops.emplace_back(PlateOp{rail_of(box, slider->direction), pill(slider->track)});
  if (const auto* graph = widget.as<model::Graph>()) add_grid(ops, box, *graph);
  if (const auto* menu = widget.as<model::Menu>()) add_menu(ops, box, *menu);
  fade(widget, std::span(ops).subspan(first));
}

int travel_of(const Widget& widget) {
  if (const auto* bar = widget.as<model::Bar>()) return length_along(widget.box, bar->direction);
  if (const auto* slider = widget.as<model::Slider>()) {
    return length_along(widget.box, slider->direction) - knob_size(widget.box, slider->direction);
  }
  const ArcOp dial = dial_of(widget.box, std::get<model::Gauge>(widget.kind));
  return static_cast<int>(dial.radius * dial.sweep * std::numbers::pi / 180);
}

std::vector<Op> level_look(const Widget& widget, double filled) {
  const Rect box = widget.box;
  const int moved = static_cast<int>(std::lround(travel_of(widget) * filled));
  std::vector<Op> ops;
  if (const auto* bar = widget.as<model::Bar>()) {
    // A fill shorter than its own corners is cut from a longer one, so that it stays inside the track.
    const int least = std::min(2 * bar->radius, std::min(box.width, box.height));
    ops.emplace_back(PlateOp{leading_part(box, bar->direction, std::max(moved, least)),
                             {.color = bar->color, .radius = bar->radius},
                             leading_part(box, bar->direction, moved)});
  } else if (const auto* slider = widget.as<model::Slider>()) {
    const int knob = knob_size(box, slider->direction);
    const Rect reach = leading_part(box, slider->direction, moved + knob);
    ops.emplace_back(PlateOp{reach.inset(rail_of(box, slider->direction).x - box.x), pill(slider->color)});
    const double x = slider->direction == Direction::kRight ? reach.right() - knob / 2.0 : reach.x + knob / 2.0;
    const double y = slider->direction == Direction::kDown ? reach.bottom() - knob / 2.0 : reach.y + knob / 2.0;
    add_knob(ops, x, y, knob, slider->knob);
  } else if (const auto* gauge = widget.as<model::Gauge>()) {
    ArcOp arc = dial_of(box, *gauge);
    arc.sweep *= filled;
    arc.color = gauge->color;
    if (filled > 0) ops.emplace_back(arc);
    if (gauge->needle) {
      ops.emplace_back(spoke(arc, arc.start + arc.sweep, 0, arc.radius * 0.8 - arc.thickness / 2,
                             std::max(2.0, arc.thickness / 4), arc.color));
      ops.emplace_back(disc(arc.x, arc.y, arc.thickness, arc.color));
    }
  }
  fade(widget, ops);
  return ops;
}

std::vector<std::vector<Op>> state_looks(const Widget& widget) {
  std::vector<std::vector<Op>> looks;
  const auto add_frames = [&](const std::vector<model::ImageFrame>& frames) {
    for (const model::ImageFrame& frame : frames)
      looks.push_back({ImageOp{Rect::at(widget.box.origin(), frame.image->size_in(widget, widget.box.size())), frame}});
  };
  if (const auto* icon = widget.as<model::Icon>()) add_frames(icon->frames);
  if (const auto* animation = widget.as<model::Animation>()) add_frames(animation->frames);
  if (const auto* toggle = widget.as<model::Toggle>()) {
    looks = {toggle_look(widget.box, *toggle, false), toggle_look(widget.box, *toggle, true)};
  }
  if (const auto* menu = widget.as<model::Menu>()) {
    for (const std::string& item : menu->items) {
      TextOp text{model::menu_text_box(widget.box), menu->caption};
      text.caption.text = item;
      looks.push_back({text});
    }
  }
  for (std::vector<Op>& look : looks) fade(widget, look);
  return looks;
}

}  // namespace panelc::paint
