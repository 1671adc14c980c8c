#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "compiler/targets/t5uic1/lower/page_plan.h"
#include "compiler/targets/widget_checks.h"
#include "formats/t5uic1/commands.h"
#include "formats/t5uic1/font.h"

namespace panelc::t5uic1 {
namespace {

/// Without `steps`, a bar or gauge that needs frames moves in steps of 2%: each is a JPEG, and memory is 512 KB.
constexpr int kUsualLooks = 51;
constexpr int kWrappedTextSize = 16;
/// Without `size`, a string gets the largest font that holds this many characters, or its initial value.
constexpr int kUsualColumns = 8;
constexpr int kPrivateTextBytes = 32;
constexpr int kPrivateSamples = 100;
constexpr int kLongestInterval = 0xFF * kAnimationTickMs;

int number_columns(std::int64_t number, int decimals) {
  const int digits = static_cast<int>(std::to_string(number).size()) - (number < 0 ? 1 : 0);
  return std::max(digits, decimals + 1) + (decimals > 0 ? 1 : 0) + (number < 0 ? 1 : 0);
}

/// Lowers one widget: std::visit calls the operator for its kind, which returns whether the host has anything to draw.
class WidgetLowering {
 public:
  WidgetLowering(const PageContext& context, const model::Page& page, const paint::PageArt& art, LiveWidget& live,
                 int& animations)
      : context_(context),
        build_(context.build),
        page_(page),
        art_(art),
        widget_(*live.source),
        live_(live),
        entry_(live.entry),
        animations_(animations) {}

  bool operator()(const model::Number& number) {
    bind(T5UI_I32);
    return as_number(number.style, number.decimals, number.digits, std::nullopt);
  }

  bool operator()(const model::Text& text) {
    if (text.wrap) entry_.flags |= T5UI_WRAP;
    if (widget_.variable || !text.text) return as_string(text.style);
    live_.text = encoded(*text.text, "text");
    const int length = static_cast<int>(live_.text->size());
    return as_text(T5UI_TEXT, text.style, length, length);
  }

  bool operator()(const model::Input& input) {
    entry_.box = to_box(intersection(input.field, Rect::of(build_.project.screen)));
    if (input.password) entry_.flags |= T5UI_SECRET;
    if (widget_.variable && !widget_.variable->is_number()) return as_string(input.style);
    bind(T5UI_I32);
    return as_number(input.style, input.decimals, input.digits, input.range);
  }

  bool operator()(const model::Clock& clock) {
    entry_.value = context_.values.time(widget_.place);
    live_.text = encoded(clock.format, "format");
    const int length = static_cast<int>(live_.text->size() + 2 * std::ranges::count(*live_.text, 'W'));
    return as_text(T5UI_CLOCK, clock.style, length, length);
  }

  bool operator()(const model::Icon& icon) {
    bind(T5UI_I32);
    live_.restores = true;
    const std::int64_t more = std::ssize(icon.frames) - 1;
    const model::Range values{icon.first, std::min(icon.first, INT64_MAX - std::max<std::int64_t>(more, 0)) + more};
    if (more >= 0) targets::check_initial_value(build_, widget_, values);
    return as_frames(T5UI_ICON, icon.frames, values);
  }

  bool operator()(const model::Looks& looks) {
    bind(T5UI_I32);
    live_.restores = true;
    return as_looks(T5UI_ICON, *widget_.painted, looks.values);
  }

  bool operator()(const model::Toggle& /*toggle*/) {
    bind(T5UI_I32);
    return as_looks(T5UI_LEVELS, art_.states(widget_), {0, 1});
  }

  bool operator()(const model::Menu& menu) {
    bind(T5UI_I32);
    return as_looks(T5UI_LEVELS, art_.states(widget_), {0, std::ssize(menu.items) - 1});
  }

  bool operator()(const model::Gauge& gauge) { return as_levels(gauge.range, gauge.steps); }
  bool operator()(const model::Slider& slider) { return as_levels(slider.range, slider.steps); }

  bool operator()(const model::Bar& bar) {
    if (bar.radius > 0 || bar.color.a != 255 || lies_under_paint() || to_rect(entry_.box) != widget_.box) {
      return as_levels(bar.range, bar.steps);
    }
    bind(T5UI_I32);
    entry_.kind = T5UI_BAR;
    entry_.style = static_cast<std::uint8_t>(bar.direction);
    entry_.ink = to_rgb565(bar.color).value;
    entry_.paper = to_rgb565(bar.track).value;
    entry_.looks = std::max(paint::level_count(widget_), 2);
    entry_.low = bar.range.low;
    entry_.high = bar.range.high;
    live_.restores = bar.track.a != 255;
    if (!live_.restores) entry_.flags |= T5UI_FILLED;
    return true;
  }

  bool operator()(const model::Animation& animation) {
    if (!animation.loop) {
      targets::unsupported(build_, widget_.place_of("loop"), "an animation that stops by itself",
                           "give it a 'variable' for the host to stop it by, or step an 'icon' through the frames");
    }
    if (animation.interval_ms > kLongestInterval) {
      return refuse("out-of-range", "interval", fmt::format("the longest interval is {} ms", kLongestInterval));
    }
    if (animations_ == kAnimationGroups) {
      return refuse("no-room", "type", fmt::format("the display runs at most {} animations at once", kAnimationGroups));
    }
    bind(T5UI_U16, 0, 1);
    entry_.style = animations_++;
    live_.restores = static_cast<bool>(widget_.gate);
    entry_.detail = std::max((animation.interval_ms + kAnimationTickMs / 2) / kAnimationTickMs, 1);
    build_.assume("t5uic1-animation", "an animation shows its icons whole, black pixels included");
    return as_frames(T5UI_ANIMATION, animation.frames, {});
  }

  bool operator()(const model::Qr& /*qr*/) {
    bind(T5UI_STRING, kMaxQrBytes);
    const int module = std::min(entry_.box.width, entry_.box.height) / kQrSide;
    if (module == 0)
      return refuse("text-fit", "box", fmt::format("the display's QR code needs {0}x{0} pixels", kQrSide));
    if (entry_.value.length > kMaxQrBytes) {
      return refuse("text-fit", "variable", fmt::format("the display's QR code holds at most {} bytes", kMaxQrBytes));
    }
    entry_.kind = T5UI_QR;
    entry_.style = std::min(module, kLargestQrModule);
    live_.restores = true;
    build_.assume("t5uic1-qr", "the display's own QR code is a version 7 symbol that scans");
    return true;
  }

  bool operator()(const model::Graph& graph) {
    bind(T5UI_SAMPLES, kPrivateSamples);
    // Three tenths of the radius clear a round corner.
    const int margin = graph.plate.border + (3 * graph.plate.radius + 9) / 10;
    const Rect plot = intersection(widget_.box.inset(margin), Rect::of(build_.project.screen));
    if (plot.height <= graph.thickness || plot.width < 2)
      return refuse("text-fit", "box", "the box leaves no room for a curve");
    entry_.box = to_box(plot);
    entry_.kind = T5UI_GRAPH;
    entry_.style = graph.thickness;
    entry_.ink = to_rgb565(graph.color).value;
    entry_.low = graph.range.low;
    entry_.high = graph.range.high;
    live_.restores = true;
    return true;
  }

  bool operator()(const model::Swipe& /*swipe*/) {
    targets::unsupported(build_, widget_.place_of("type"), "a swipe",
                         "it has no touch panel; use a button with 'goto'");
    return false;
  }

  bool operator()(const model::Raw& /*raw*/) {
    targets::unsupported(build_, widget_.place_of("type"), "a raw record", "it stores no page records");
    return false;
  }

  /// Labels, panels, images and the faces of buttons are painted.
  template <class Painted>
  bool operator()(const Painted& /*painted*/) {
    return false;
  }

 private:
  bool refuse(std::string_view check, std::string_view key, std::string message) {
    build_.diagnostics.error(check, widget_.place_of(key), std::move(message));
    return false;
  }

  std::string encoded(std::string_view text, std::string_view key) const {
    return std::string(
        panelc::as_text(build_.lookup.encode(text, code_page_of(build_.project), widget_.place_of(key))));
  }

  /// To its variable or, without one, to a value of its own.
  void bind(std::uint8_t type, int length = 0, std::int64_t initial = 0) {
    entry_.value = widget_.variable ? context_.values.of(widget_.variable)
                                    : context_.values.add_private(page_.name + "_" + widget_.name, widget_.place, type,
                                                                  length, initial);
  }

  /// A rectangle from the display would hide what is painted over the widget; a frame includes it.
  bool lies_under_paint() const {
    return std::ranges::any_of(page_.widgets, [&](const model::Widget& other) {
      const auto* button = other.as<model::Button>();
      const bool painted = model::is_painted_only(other) || (button && button->visible);
      return &other > &widget_ && painted && !intersection(other.box, widget_.box).empty();
    });
  }

  bool as_number(const model::LiveStyle& style, int decimals, std::optional<int> digits,
                 std::optional<model::Range> range) {
    entry_.detail = decimals;
    int needed = number_columns(context_.values.initial_number(entry_.value), decimals);
    if (digits) needed = std::max(needed, *digits + (decimals > 0 ? decimals + 1 : 0));
    if (range) needed = std::max({needed, number_columns(range->low, decimals), number_columns(range->high, decimals)});
    const int usual = number_columns(entry_.value.type <= T5UI_U16 ? INT16_MIN : INT32_MIN, decimals);
    return as_text(T5UI_NUMBER, style, needed, digits || range ? needed : std::max(needed, usual));
  }

  bool as_string(const model::LiveStyle& style) {
    bind(T5UI_STRING, kPrivateTextBytes);
    const int needed = static_cast<int>(context_.values.initial_text(entry_.value).size());
    return as_text(T5UI_TEXT, style, needed, std::max(needed, std::min<int>(entry_.value.length, kUsualColumns)));
  }

  /// The box must hold `needed` characters. Without a `size`, the font is the largest with room for `wanted`.
  bool as_text(std::uint8_t kind, const model::LiveStyle& style, int needed, int wanted) {
    const Rect box = to_rect(entry_.box);
    const bool wraps = (entry_.flags & T5UI_WRAP) != 0;
    if (box.height < kAsciiCells[0].height || box.width < kAsciiCells[0].width) {
      return refuse("text-fit", "box", "the display's smallest characters need 6x12 pixels");
    }
    const int tallest = std::min(box.height, style.size.value_or(wraps ? kWrappedTextSize : box.height));
    const int columns = style.size || wraps ? 1 : wanted;
    for (std::size_t code = 0; code < kAsciiCells.size(); ++code) {
      if (kAsciiCells.at(code).height <= tallest && kAsciiCells.at(code).width * columns <= box.width)
        entry_.style = code;
    }
    const Size cell = kAsciiCells.at(entry_.style);
    const int room = t5ui_columns(&entry_) * (wraps ? box.height / cell.height : 1);
    if (needed > room) {
      build_.diagnostics.doubt("text-fit", widget_.place_of("box"),
                               fmt::format("the box holds {} characters of the display's {}x{} font, and {} are needed",
                                           room, cell.width, cell.height, needed),
                               "widen the box or lower the 'size'");
    }
    entry_.kind = kind;
    entry_.ink = to_rgb565(style.color).value;
    if (style.align != model::Align::kLeft)
      entry_.flags |= style.align == model::Align::kCenter ? T5UI_CENTERED : T5UI_FLUSH_RIGHT;
    live_.restores = !style.background || style.background->a == 0;
    if (!live_.restores && style.background->a != 255) {
      targets::unsupported(build_, widget_.place_of("background"), "a translucent background",
                           "put a 'panel' under the widget");
    }
    if (!live_.restores) {
      entry_.flags |= T5UI_FILLED;
      entry_.paper = to_rgb565(*style.background).value;
    }
    return true;
  }

  bool as_levels(model::Range range, std::optional<int> steps) {
    bind(T5UI_I32);
    const int count = std::clamp(paint::level_count(widget_), 2, steps ? kLongestStrip : kUsualLooks);
    return as_looks(T5UI_LEVELS, art_.levels(widget_, count), range);
  }

  bool as_frames(std::uint8_t kind, const std::vector<model::ImageFrame>& frames, model::Range range) {
    if (frames.empty()) return false;
    if (std::ranges::any_of(frames, [](model::ImageFrame frame) { return frame.image->files.empty(); })) {
      return refuse("missing-image", "images", "the host's code is made from the icons, so each needs a file");
    }
    const auto stored = lies_under_paint() || widget_.painted
                            ? std::nullopt
                            : context_.contents.find_stored(frames, to_rect(entry_.box).size());
    if (!stored) return as_looks(kind, art_.states(widget_), range);
    entry_.icon = *stored;
    return with_icons(kind, frames.size(), range);
  }

  bool as_looks(std::uint8_t kind, paint::Frames frames, model::Range range) {
    entry_.box = to_box(frames.area);
    live_.looks = std::move(frames.views);
    return with_icons(kind, live_.looks.size(), range);
  }

  bool with_icons(std::uint8_t kind, std::size_t count, model::Range range) {
    if (count > kLongestStrip) {
      return refuse("no-room", "type",
                    fmt::format("the widget has {} looks, and a library holds {}", count, kLongestStrip));
    }
    live_.uses_icons = true;
    entry_.kind = kind;
    entry_.looks = count;
    entry_.low = range.low;
    entry_.high = range.high;
    return true;
  }

  const PageContext& context_;
  targets::Build& build_;
  const model::Page& page_;
  const paint::PageArt& art_;
  const model::Widget& widget_;
  LiveWidget& live_;
  t5ui_widget& entry_;
  int& animations_;
};

/// Gives widgets that overlap, even by way of others, the same cluster. Within one, icons come first: they are opaque,
/// and would hide a number in the middle of a gauge. A part of the page that comes and goes is meant to hide it.
void form_clusters(targets::Build& build, std::vector<LiveWidget>& widgets) {
  for (std::size_t i = 0; i < widgets.size(); ++i) {
    t5ui_widget& later = widgets[i].entry;
    later.cluster = i;
    for (std::size_t j = 0; j < i; ++j) {
      const t5ui_widget& earlier = widgets[j].entry;
      if (t5ui_overlap(earlier.box, later.box) == 0) continue;
      if ((earlier.kind == T5UI_ANIMATION || later.kind == T5UI_ANIMATION) &&
          !model::shows_through(*widgets[j].source, *widgets[i].source)) {
        targets::doubt_of_pair(
            build, "animation-overlap", widgets[i].source->place, widgets[j].source->place,
            fmt::format("'{}' and '{}' overlap, and the display draws each frame of an animation over all else",
                        widgets[j].source->name, widgets[i].source->name));
      }
      const std::uint16_t joined = later.cluster;
      const std::uint16_t kept = earlier.cluster;
      for (std::size_t k = 0; k <= i; ++k) {
        if (widgets[k].entry.cluster == joined) widgets[k].entry.cluster = kept;
      }
    }
  }
  std::set<const model::Widget*> late;
  for (auto live = widgets.begin(); live != widgets.end(); ++live) {
    const auto* looks = live->source->as<model::Looks>();
    const auto covers = [&](const LiveWidget& under) {
      return late.contains(under.source) && t5ui_overlap(under.entry.box, live->entry.box) != 0 &&
             (under.entry.kind > T5UI_CLOCK || (looks != nullptr && looks->opaque));
    };
    if (live->entry.kind <= T5UI_CLOCK || std::any_of(widgets.begin(), live, covers)) late.insert(live->source);
  }
  std::ranges::stable_sort(
      widgets, {}, [&](const LiveWidget& live) { return std::pair(live.entry.cluster, late.contains(live.source)); });
}

}  // namespace

std::optional<LiveWidget> lower_widget(const PageContext& context, const model::Page& page, const paint::PageArt& art,
                                       const model::Widget& widget, int& animations) {
  LiveWidget live{&widget};
  live.entry.box = to_box(intersection(widget.box, Rect::of(context.build.project.screen)));
  live.entry.gate = context.values.gate_of(widget);
  const bool off_screen = !widget.box.empty() && live.entry.box.width == 0;
  if (off_screen || !std::visit(WidgetLowering(context, page, art, live, animations), widget.kind)) return std::nullopt;
  return live;
}

std::vector<LiveWidget> lower_widgets(const PageContext& context, const model::Page& page, const paint::PageArt& art) {
  std::vector<LiveWidget> widgets;
  int animations = 0;
  for (const model::Widget& widget : page.widgets) {
    if (!model::is_drawn(widget) && !widget.as<model::Swipe>()) continue;
    if (auto live = lower_widget(context, page, art, widget, animations)) widgets.push_back(std::move(*live));
  }
  form_clusters(context.build, widgets);
  return widgets;
}

}  // namespace panelc::t5uic1
