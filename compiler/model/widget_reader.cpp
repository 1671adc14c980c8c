#include "compiler/model/widget_reader.h"

#include <fmt/core.h>

namespace panelc::model {
namespace {

/// Text is not shrunk below this, where it stops being readable.
constexpr int kLeastShrunkSize = 10;
constexpr Range kUsualScale{0, 100};
/// Four times the largest screen. Painting more would only exhaust memory.
constexpr std::int64_t kMaxTextPixels = std::int64_t{8192} * 8192;

}  // namespace

void WidgetReader::fail(std::string_view check, Place place, std::string message, std::string hint) {
  reader.diagnostics.error(check, place, std::move(message), std::move(hint));
  failed = true;
}

void WidgetReader::require_one_of(std::initializer_list<std::string_view> keys, bool needed) {
  failed |= !reader.one_of(node, keys, needed);
}

Color WidgetReader::color(std::string_view key, Color fallback) const {
  return reader.color(node[key]).value_or(fallback);
}

int WidgetReader::radius(int fallback) const {
  return node["radius"].int_or(reader.project.theme.radius.value_or(fallback));
}

int WidgetReader::scaled(int size) const {
  constexpr double kLargestText = 512;
  return static_cast<int>(std::min(size * reader.project.settings.text_scale + 0.5, kLargestText));
}

Plate WidgetReader::plate(std::string_view color_key, Plate defaults) const {
  Plate made;
  made.color = color(color_key, defaults.color);
  made.gradient = reader.color(node["gradient"]);
  made.radius = radius(defaults.radius);
  made.border = node["border"].int_or(node["border_color"] ? std::max(defaults.border, 1) : defaults.border);
  made.border_color = color("border_color", tones.outline);
  return made;
}

LiveStyle WidgetReader::live_style() const {
  const std::optional<Color> background = reader.color(node["background"]);
  const bool is_filled = background && background->a > 0;
  return {reader.font_of(node), given<int>(node["size"]),
          color("color", is_filled ? reader.project.theme.on(*background).text : tones.text),
          is_filled ? background : std::nullopt, to_align(node["align"], Align::kLeft)};
}

Report WidgetReader::report(Report fallback) const {
  return choice(node["report"], {"none", "release", "press", "both"}, fallback);
}

Direction WidgetReader::direction() const {
  return choice(node["direction"], {"right", "left", "up", "down"},
                widget.box.height > widget.box.width ? Direction::kUp : Direction::kRight);
}

void WidgetReader::variable(Needs needs) {
  if (!node["variable"]) {
    reader.diagnostics.doubt("no-variable", widget.place, fmt::format("this {} needs a 'variable'", widget.type));
    failed |= !reader.diagnostics.allows("no-variable", widget.place);
  }
  if (!widget.variable) return;
  const VariableType type = widget.variable->type;
  const Needs has =
      type == VariableType::kString ? Needs::kString : (type == VariableType::kGraph ? Needs::kGraph : Needs::kNumber);
  if (needs == Needs::kWholeNumber && has == Needs::kNumber && !widget.variable->real) return;
  if (has == needs || (needs == Needs::kNumberOrString && has != Needs::kGraph)) return;
  constexpr std::string_view kWanted[] = {"a number", "a string", "a graph", "a number or a string", "a whole number"};
  fail("wrong-type", node["variable"].place,
       fmt::format("this {} needs {}, but '{}' is of type {}", widget.type, kWanted[static_cast<int>(needs)],
                   widget.variable->name, widget.variable->real ? "f32" : name(type)));
}

std::optional<Range> WidgetReader::range() {
  const std::optional<Range> found = reader.range(node["range"], widget.variable.variable);
  failed |= node["range"] && !found;
  if (!found || !widget.variable || failed) return found;
  if (widget.variable->type == VariableType::kString) fail("conflict", node["range"].place, "a string has no 'range'");
  const Range limits = range_of(widget.variable->type);
  if (found->low < limits.low || found->high > limits.high) {
    reader.diagnostics.doubt("value-range", node["range"].place,
                             fmt::format("'{}' is of type {}, which holds {} to {}", widget.variable->name,
                                         name(widget.variable->type), limits.low, limits.high));
  }
  return found;
}

int WidgetReader::decimals() {
  const int own = widget.variable ? widget.variable->decimals : 0;
  if (widget.variable && widget.variable->real && node["decimals"].int_or(own) != own) {
    fail("conflict", node["decimals"].place,
         fmt::format("the display holds '{}' with {} decimals", widget.variable->name, own),
         "show it so, or give this widget a variable of its own");
  }
  return node["decimals"].int_or(own);
}

Range WidgetReader::scale() {
  Range found = kUsualScale;
  for (int i = 0; widget.variable && widget.variable->real && i < widget.variable->decimals; ++i) found.high *= 10;
  found = range().value_or(found);
  if (found.low == found.high) fail("bad-value", node["range"].place, "the two ends of this range are the same");
  return found;
}

const ImageAsset* WidgetReader::image(const Node& name) {
  const ImageAsset* found = reader.image(name);
  failed |= name && found == nullptr;
  return found;
}

Rect WidgetReader::frames(const Node& names, std::vector<ImageFrame>& frames) {
  require_one_of({"at", "box"}, true);
  frames = reader.frames(names);
  failed |= names && frames.empty();
  if (!names)
    reader.diagnostics.doubt("missing-image", widget.place, fmt::format("this {} needs 'images'", widget.type));
  failed |= !names && !reader.diagnostics.allows("missing-image", widget.place);
  Rect whole;
  Rect ink;
  for (const ImageFrame& frame : frames) {
    const ImageAsset& asset = *frame.image;
    const Size size = asset.size_in(widget, widget.box.size());
    whole = enclosure(whole, Rect::of(size));
    // A pinned image is stored whole, for the host may show it elsewhere.
    if (asset.files.empty() || asset.pinned() || size != asset.info.size) {
      ink = enclosure(ink, Rect::of(size));
    } else {
      ink = enclosure(ink, reader.inputs.ink(asset.files[asset.files.size() > 1 ? frame.index : 0]));
    }
  }
  if (!node["box"]) widget.box = Rect::at(widget.box.origin(), whole.size());
  return ink.moved(widget.box.x, widget.box.y);
}

Size WidgetReader::fit_caption(Caption& caption, const std::vector<const Node*>& texts, std::optional<Size> room) {
  caption.typeface = reader.typeface(node);
  failed |= caption.typeface == nullptr;
  if (caption.typeface == nullptr) return {};
  caption.align = to_align(node["align"], caption.align);
  caption.size = node["size"].int_or(std::max(caption.size, kLeastShrunkSize));
  Rect largest;
  for (const Node* text : texts) {
    if (text->text.empty()) continue;
    fonts::Paragraph paragraph{text->text, caption.typeface->faces, caption.size, caption.align,
                               caption.wrap && room ? std::max(room->width, 1) : 0};
    fonts::Measure measure = fonts::measure(paragraph);
    const auto fits = [&] { return !room || Rect::of(*room).contains(Rect::of(measure.size)); };
    while (!fits() && !node["size"] && caption.size > kLeastShrunkSize) {
      paragraph.size = --caption.size;
      measure = fonts::measure(paragraph);
    }
    reader.check_glyphs(measure.missing, text->place);
    if (std::int64_t{measure.size.width} * measure.size.height > kMaxTextPixels) {
      fail("limit", text->place, "this text is far larger than any screen");
    } else if (!fits()) {
      reader.diagnostics.doubt("text-fit", text->place,
                               fmt::format("at size {} this text needs {}x{} pixels, but it has {}x{}", caption.size,
                                           measure.size.width, measure.size.height, room->width, room->height),
                               "make the box larger or the text smaller");
    }
    largest = enclosure(largest, Rect::of(measure.size));
  }
  return largest.size();
}

}  // namespace panelc::model
