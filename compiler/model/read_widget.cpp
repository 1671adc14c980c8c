#include <climits>

#include <fmt/core.h>

#include "compiler/model/image_use.h"
#include "compiler/model/metrics.h"
#include "compiler/model/widget_reader.h"

// One function for each widget type, with its defaults.

namespace panelc::model {
namespace {

using Kind = decltype(Widget::kind);
using Needs = WidgetReader::Needs;

constexpr int kUsualTextSize = 24;
constexpr int kUsualSweep = 270;

int short_side(const WidgetReader& in) {
  return std::min(in.widget.box.width, in.widget.box.height);
}

Plate field_plate(const WidgetReader& in, std::string_view color_key) {
  return in.plate(color_key, {.color = in.tones.field, .radius = 6, .border = 1});
}

/// A see-through plate keeps the tone of the page.
Color text_on(const WidgetReader& in, const Plate& plate) {
  return plate.color.a < 128 ? in.tones.text : in.reader.project.theme.on(plate.color).text;
}

Kind read_label(WidgetReader& in) {
  in.require_one_of({"box", "at"}, true);
  const bool boxed = static_cast<bool>(in.node["box"]);
  Caption caption{.text = in.node["text"].text, .color = in.color("color", in.tones.text)};
  caption.size = std::min(in.scaled(kUsualTextSize), boxed ? in.widget.box.height : INT_MAX);
  caption.wrap = in.node["wrap"].boolean_or(false);
  caption.valign = choice(in.node["valign"], {"top", "middle", "bottom"},
                          caption.wrap ? VerticalAlign::kTop : VerticalAlign::kMiddle);
  const Size size =
      in.fit_caption(caption, {&in.node["text"]}, boxed ? std::optional(in.widget.box.size()) : std::nullopt);
  if (!boxed) in.widget.box = Rect::at(in.widget.box.origin(), {std::max(size.width, 1), std::max(size.height, 1)});
  return Label{caption};
}

Kind read_panel(WidgetReader& in) {
  return Panel{in.plate("color", {.color = in.tones.surface, .radius = in.node["color"] ? 0 : 12})};
}

Kind read_fixed_image(WidgetReader& in) {
  in.require_one_of({"at", "box"}, true);
  FixedImage fixed{in.image(in.node["image"]), to_fit(in.node["fit"], Fit::kContain)};
  if (fixed.image == nullptr) return fixed;
  fixed.color = in.reader.color(in.node["color"]);
  check_current_color(in.reader, *fixed.image, in.node["color"]);
  if (fixed.image->files.empty())
    in.fail("missing-file", in.node["image"].place, "an image without a file cannot be painted");
  if (!in.node["box"]) in.widget.box = Rect::at(in.widget.box.origin(), fixed.image->size);
  return fixed;
}

void read_button_change(WidgetReader& in, Button& button) {
  in.require_one_of({"set", "add", "dialog"}, false);
  const Node& operand = in.node["set"] ? in.node["set"] : in.node["add"];
  if (!operand) {
    // A family's own action may work on the variable.
    if (in.node["variable"] && !*in.widget.family) in.require_one_of({"set", "add"}, true);
    button.range = in.range();
    return;
  }
  button.change = in.node["set"] ? Button::Change::kSet : Button::Change::kAdd;
  in.variable(in.node["set"] ? Needs::kNumberOrString : Needs::kNumber);
  button.range = in.range();
  button.operand = operand.integer_or(0);
  button.operand_text = operand.text;
  if (in.failed || !in.widget.variable || !in.widget.variable->is_number()) return;
  if (button.change == Button::Change::kAdd) {
    button.operand = in.reader.amount(operand, in.widget.variable.variable).value_or(0);
    const Range limits = range_of(in.widget.variable->type);
    const std::int64_t most = limits.low < 0 && limits.high < INT64_MAX ? limits.high - limits.low : limits.high;
    if (button.operand >= -most && button.operand <= most) return;
    in.fail("out-of-range", operand.place,
            fmt::format("this step is wider than the whole range of '{}'", in.widget.variable->name));
    return;
  }
  const std::optional<std::int64_t> value = in.reader.value_for(*in.widget.variable.variable, operand);
  in.failed |= !value;
  button.operand = value.value_or(0);
  if (value && button.range && (*value < button.range->low || *value > button.range->high)) {
    in.reader.diagnostics.doubt("value-range", operand.place,
                                fmt::format("{} is outside this button's 'range'", *value));
  }
}

Kind read_button(WidgetReader& in) {
  const Rect box = in.widget.box;
  Button button;
  button.image = in.image(in.node["image"]);
  button.visible =
      in.node["text"] || in.node["image"] || in.node["color"] || in.node["border"] || in.node["border_color"];
  button.feedback = in.node["feedback"].boolean_or(button.visible);
  button.plate = in.plate("color", {.color = in.tones.button, .radius = std::min(10, short_side(in) / 4)});
  button.caption = {.text = in.node["text"].text,
                    .color = in.color("text_color", text_on(in, button.plate)),
                    .align = Align::kCenter};
  // A lone sign such as + fills more of its button than a word does.
  button.caption.size = std::clamp(box.height / 2, std::min(box.height, in.scaled(16)),
                                   in.scaled(button.caption.text.size() > 1 ? 32 : 48));
  const int room = button_content(box, to_align(in.node["align"], Align::kCenter)).width - image_span(button);
  in.fit_caption(button.caption, {&in.node["text"]}, Size{room, box.height});
  if (button.image != nullptr && !Rect::of(box.size()).contains(Rect::of(button.image->size))) {
    in.fail("image-size", in.node["image"].place,
            fmt::format("'{}' is {}x{}, which is larger than the button", button.image->name, button.image->size.width,
                        button.image->size.height),
            "give the image a 'size' to scale it");
  }
  button.back = goes_back(in.reader, in.node["goto"]);
  if (!button.back) button.go_to = in.reader.page(in.node["goto"]);
  if (in.node["confirm"]) button.question = in.node["confirm"].text;
  button.dialog = choice(in.node["dialog"], {"-", "backlight", "clock"}, Button::Dialog::kNone);
  button.report = in.report(in.node["goto"] || in.node["dialog"] ? Report::kNone : Report::kRelease);
  read_button_change(in, button);
  return button;
}

Kind read_number(WidgetReader& in) {
  in.variable(Needs::kNumber);
  return Number{in.live_style(), in.decimals(), given<int>(in.node["digits"])};
}

std::optional<std::string> text_or_variable(WidgetReader& in) {
  in.require_one_of({"variable", "text"}, false);
  if (in.node["text"]) return in.node["text"].text;
  in.variable(Needs::kString);
  return std::nullopt;
}

Kind read_text(WidgetReader& in) {
  return Text{in.live_style(), text_or_variable(in), in.node["wrap"].boolean_or(false)};
}

Kind read_icon(WidgetReader& in) {
  in.variable(Needs::kWholeNumber);
  Icon icon{.first = in.node["first"].integer_or(0)};
  icon.ink = in.frames(in.node["images"], icon.frames);
  if (icon.first < INT32_MIN || icon.first > INT32_MAX)
    in.fail("out-of-range", in.node["first"].place, "'first' must fit 32 bits");
  return icon;
}

Kind read_bar(WidgetReader& in) {
  in.variable(Needs::kNumber);
  return Bar{in.scale(),
             in.color("color", in.tones.accent),
             in.color("track", in.tones.track),
             in.radius(std::min(short_side(in) / 2, 10)),
             in.direction(),
             given<int>(in.node["steps"])};
}

Kind read_gauge(WidgetReader& in) {
  in.variable(Needs::kNumber);
  Gauge gauge{in.scale(), in.color("color", in.tones.accent), in.color("track", in.tones.track)};
  gauge.thickness =
      std::min(in.node["thickness"].int_or(std::max(short_side(in) / 12, 2)), std::max(short_side(in) / 2, 1));
  gauge.sweep = in.node["sweep"].int_or(kUsualSweep);
  gauge.start = in.node["start"].int_or(gauge.sweep == 360 ? 0 : -gauge.sweep / 2);
  gauge.ticks = in.node["ticks"].int_or(0);
  gauge.needle = in.node["needle"].boolean_or(false);
  gauge.steps = given<int>(in.node["steps"]);
  return gauge;
}

Kind read_animation(WidgetReader& in) {
  if (in.node["variable"]) in.variable(Needs::kWholeNumber);
  in.require_one_of({"image", "images"}, false);
  Animation animation{.loop = in.node["loop"].boolean_or(true)};
  animation.ink = in.frames(in.node["image"] ? in.node["image"] : in.node["images"], animation.frames);
  if (!in.node["interval"]) pace_animation(animation, in.reader.diagnostics, in.widget.place);
  animation.interval_ms = in.node["interval"].int_or(animation.interval_ms);
  return animation;
}

Kind read_clock(WidgetReader& in) {
  return Clock{in.live_style(), in.node["format"].text_or("HH:mm:ss")};
}

Kind read_qr(WidgetReader& in) {
  return Qr{text_or_variable(in)};
}

Kind read_input(WidgetReader& in) {
  in.variable(Needs::kNumberOrString);
  Input input{in.live_style(), field_plate(in, "background"), padded(in.widget.box)};
  input.style.background.reset();
  input.style.color = in.color("color", text_on(in, input.plate));
  const int margin =
      input.style.size ? std::max(0, (input.field.height - *input.style.size) / 2) : input.field.height / 6;
  input.field.y += margin;
  input.field.height -= 2 * margin;
  input.decimals = in.decimals();
  input.digits = given<int>(in.node["digits"]);
  input.range = in.range();
  input.password = in.node["password"].boolean_or(false);
  input.keypad = in.node["entry"].text == "keypad";
  if (in.node["entry"] && in.widget.variable && !in.widget.variable->is_number()) {
    in.fail("conflict", in.node["entry"].place, "only a number has an 'entry'", "a string opens a keyboard");
  }
  input.report = in.report(Report::kRelease);
  return input;
}

Kind read_slider(WidgetReader& in) {
  in.variable(Needs::kNumber);
  return Slider{
      in.scale(),     in.color("color", in.tones.accent), in.color("track", in.tones.track), in.color("knob", kWhite),
      in.direction(), given<int>(in.node["steps"]),       in.report(Report::kRelease)};
}

Kind read_graph(WidgetReader& in) {
  in.variable(Needs::kGraph);
  return Graph{in.scale(),
               in.color("color", in.reader.project.theme.accent.value_or(mix(in.tones.accent, in.tones.text, 30))),
               field_plate(in, "background"), in.node["grid"].int_or(4), in.node["thickness"].int_or(2)};
}

Kind read_toggle(WidgetReader& in) {
  in.variable(Needs::kWholeNumber);
  return Toggle{in.color("color", in.tones.accent), in.color("track", in.tones.track), in.color("knob", kWhite),
                in.report(Report::kRelease)};
}

Kind read_menu(WidgetReader& in) {
  in.variable(Needs::kWholeNumber);
  Menu menu{field_plate(in, "color")};
  menu.caption = {.size = std::min(in.widget.box.height / 2 + 2, in.scaled(32)),
                  .color = in.color("text_color", text_on(in, menu.plate))};
  in.fit_caption(menu.caption, in.node["items"].items, menu_text_box(in.widget.box).size());
  for (const Node* item : in.node["items"].items) menu.items.push_back(item->text);
  menu.report = in.report(Report::kRelease);
  return menu;
}

Kind read_swipe(WidgetReader& in) {
  if (!in.node["box"]) in.widget.box = Rect::of(in.reader.project.screen);
  if (!in.node["left"] && !in.node["right"] && !in.node["up"] && !in.node["down"] && !*in.widget.family) {
    in.require_one_of({"left", "right", "up", "down"}, true);
  }
  const auto page = [&](std::string_view key) { return in.reader.page(in.node[key]); };
  return Swipe{page("left"), page("right"), page("up"), page("down")};
}

Kind read_raw(WidgetReader& in) {
  if (!*in.widget.family && !in.reader.project.display.family.empty()) {
    in.fail("unsupported", in.widget.place,
            fmt::format("this raw record has no '{}' map", in.reader.project.display.family),
            "a raw record works only on the family that it was imported from");
  }
  return Raw{};
}

constexpr std::pair<std::string_view, Kind (*)(WidgetReader&)> kWidgetTypes[] = {
    {"label", read_label},   {"panel", read_panel},         {"image", read_fixed_image}, {"button", read_button},
    {"number", read_number}, {"text", read_text},           {"icon", read_icon},         {"bar", read_bar},
    {"gauge", read_gauge},   {"animation", read_animation}, {"clock", read_clock},       {"qr", read_qr},
    {"input", read_input},   {"slider", read_slider},       {"graph", read_graph},       {"toggle", read_toggle},
    {"menu", read_menu},     {"swipe", read_swipe},         {"raw", read_raw},
};

/// The tone of what lies behind a widget: the topmost solid panel under its middle, or else the page.
Color tone_behind(const Page& page, Rect box, bool comes_and_goes) {
  for (auto under = page.widgets.rbegin(); under != page.widgets.rend(); ++under) {
    const Panel* panel = under->as<Panel>();
    // A panel that may be hidden counts only for what comes and goes too.
    if (panel != nullptr && panel->plate.color.a >= 128 && (under->visible.empty() || comes_and_goes) &&
        under->box.contains(Point{box.x + box.width / 2, box.y + box.height / 2})) {
      return panel->plate.color;
    }
  }
  return page.color;
}

void warn_of_cut_text(const Reader& reader, const Node& text) {
  const std::optional<Place> comment =
      text.is_scalar() && !text.quoted ? source::comment_after(text.place) : std::nullopt;
  if (!comment) return;
  const Error cause = source::comment_error(*comment);
  reader.diagnostics.warning("comment-in-text", *comment, cause.what(),
                             "put the whole text in quotes, or a space after the #");
}

}  // namespace

std::optional<Widget> read_widget(const Reader& reader, const Page& page, const Node& node) {
  if (!reader.document().is_valid(node)) {
    // Its names can still be checked.
    reader.variable(reader.document().checked(node["variable"]));
    if (!goes_back(reader, node["goto"])) reader.page(reader.document().checked(node["goto"]));
    return std::nullopt;
  }
  reader.diagnostics.allow_within(node, node.place);
  const std::string& family = reader.project.display.family;
  Widget widget;
  widget.place = node["type"].place;
  widget.node = &node;
  widget.family = &node[family];
  widget.type = node["type"].text;
  widget.box = node["box"] ? to_box(node["box"]) : Rect::at(to_point(node["at"]), {});
  widget.variable = reader.variable(node["variable"]);
  widget.id = given<KeyId>(node["id"]);
  widget.behind = tone_behind(page, widget.box, static_cast<bool>(node["visible"]));
  WidgetReader in{reader, node, reader.project.theme.on(widget.behind), widget, node["variable"] && !widget.variable};
  if (widget.box.width < 0 || widget.box.height < 0) {
    in.fail("bad-value", node["box"].place, "a box's width and height cannot be negative",
            "a box is [x, y, width, height]");
    return std::nullopt;
  }
  warn_of_cut_text(reader, node["text"]);

  const auto* type =
      std::find_if(std::begin(kWidgetTypes), std::end(kWidgetTypes), [&](auto& t) { return t.first == widget.type; });
  try {
    if (type != std::end(kWidgetTypes)) {
      widget.kind = type->second(in);
    } else if (const std::string owner = reader.description.family_of_widget(widget.type);
               owner != family && !family.empty()) {
      in.fail("unsupported", widget.place, fmt::format("only the {} family has the widget '{}'", owner, widget.type));
    }
  } catch (const Error& error) {
    reader.diagnostics.error(error, widget.place);
    return std::nullopt;
  }
  return in.failed ? std::nullopt : std::optional(std::move(widget));
}

}  // namespace panelc::model
