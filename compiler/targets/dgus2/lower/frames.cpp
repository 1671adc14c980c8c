#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/lower/display.h"
#include "compiler/targets/widget_checks.h"

// The widgets that become icons with painted frames, and graphs.

namespace panelc::dgus2 {
namespace {

/// Up to this many values each get a frame, so that nothing rests on how a display rounds between them.
constexpr std::int64_t kMostExactLevels = 256;
constexpr int kCurveGainUnit = 256;
constexpr int kThickestCurve = 7;

ImageId nth_image(ImageId first, std::size_t index) {
  return ImageId(static_cast<std::uint16_t>(first.value + index));
}

DisplayDraft& add_icon(const WidgetJob& job, Point at, model::Range values, ImageId first, ImageId last) {
  DisplayDraft& draft = job.add_display(VariableIcon{.at = at,
                                                     .minimum = static_cast<int>(values.low),
                                                     .maximum = static_cast<int>(values.high),
                                                     .first_image = first,
                                                     .last_image = last});
  draft.late["variable"] = job.word_address(values);
  draft.late["library"] = job.lowering.libraries.frames_slot();
  return draft;
}

DisplayDraft& add_painted_icon(const WidgetJob& job, const paint::Frames& frames, model::Range values) {
  const ImageId first = job.lowering.libraries.add_frames(job.widget, frames);
  return add_icon(job, frames.area.origin(), values, first, nth_image(first, frames.views.size() - 1));
}

/// Whether the description has put these frames in a row in one library, so that they can be shown from there.
bool is_pinned_run(const std::vector<model::ImageFrame>& frames) {
  const auto unpinned = [](const model::ImageFrame& frame) { return !frame.image->slot || !frame.image->id; };
  const auto breaks = [](const model::ImageFrame& a, const model::ImageFrame& b) {
    return a.image->slot != b.image->slot || a.image->id->value + a.index + 1 != b.image->id->value + b.index;
  };
  return std::ranges::none_of(frames, unpinned) && std::ranges::adjacent_find(frames, breaks) == frames.end();
}

}  // namespace

DisplayDraft& show_icon(const WidgetJob& job, const model::Icon& icon) {
  const std::int64_t low = std::clamp<std::int64_t>(icon.first, INT32_MIN, INT32_MAX);
  const model::Range values{low, low + std::ssize(icon.frames) - 1};
  if (icon.frames.empty()) return add_icon(job, job.widget.box.origin(), {low, low}, {}, {});
  targets::check_initial_value(job.build(), job.widget, values);
  if (!is_pinned_run(icon.frames)) return add_painted_icon(job, job.art.states(job.widget), values);
  const model::ImageFrame frame = icon.frames.front();
  const ImageId first = nth_image(*frame.image->id, frame.index);
  DisplayDraft& draft = add_icon(job, job.widget.box.origin(), values, first, nth_image(first, icon.frames.size() - 1));
  draft.late["library"] = job.lowering.libraries.slot_of(*frame.image);
  return draft;
}

void show_looks(const WidgetJob& job, const model::Looks& looks) {
  add_painted_icon(job, *job.widget.painted, looks.values);
}

DisplayDraft& show_states(const WidgetJob& job) {
  const paint::Frames frames = job.art.states(job.widget);
  const model::Range values{0, std::ssize(frames.views) - 1};
  targets::check_initial_value(job.build(), job.widget, values);
  return add_painted_icon(job, frames, values);
}

DisplayDraft& show_levels(const WidgetJob& job, model::Range range, bool has_steps) {
  const bool reachable = range.low >= INT16_MIN && range.high <= INT16_MAX;
  const std::int64_t values = reachable ? range.high - range.low + 1 : 2;
  const bool exact = !has_steps && values <= kMostExactLevels;
  const int count = std::max(exact ? static_cast<int>(values) : paint::level_count(job.widget), 2);
  if (count != values) {
    job.build().assume("dgus2-icon-scale", "a variable icon spreads its values evenly over fewer images");
  }
  const paint::Frames frames = job.art.levels(job.widget, count);
  const ImageId first = job.lowering.libraries.add_frames(job.widget, frames);
  const ImageId last = nth_image(first, count - 1);
  // An icon draws nothing for a value outside its range, and a bar that looks empty at too high a value misleads.
  const bool stays_full = range.high < INT16_MAX && !model::is_touchable(job.widget) && !(*job.widget.family)["sp"];
  targets::check_initial_value(job.build(), job.widget, {range.low, stays_full ? INT16_MAX : range.high});
  if (stays_full) {
    job.build().assume("dgus2-icon-scale", "a variable icon spreads its values evenly over fewer images");
    add_icon(job, frames.area.origin(), {std::max<std::int64_t>(range.high + 1, INT16_MIN), INT16_MAX}, last, last);
  }
  return add_icon(job, frames.area.origin(), range, first, last);
}

DisplayDraft& show_animation(const WidgetJob& job, const model::Animation& animation) {
  const model::Widget& widget = job.widget;
  const int cycles = std::max((animation.interval_ms + kDisplayCycleMs / 2) / kDisplayCycleMs, 1);
  if (cycles > UINT8_MAX) {
    job.diagnostics().error("out-of-range", widget.place_of("interval"),
                            fmt::format("a frame lasts at most {} ms", UINT8_MAX * kDisplayCycleMs));
  }
  if (animation.frames.empty()) targets::unsupported(job.build(), widget.place, "an animation without images");
  const paint::Frames frames = job.art.states(widget);
  const ImageId first = job.lowering.libraries.add_frames(widget, frames);
  // Without a variable it runs on a word that stays 0, as in the vendor's demo.
  DisplayDraft& draft = job.add_display(IconAnimation{.at = frames.area.origin(),
                                                      .restart = !animation.loop,
                                                      .stop_value = widget.variable ? 0 : 1,
                                                      .run_value = widget.variable ? 1 : 0,
                                                      .stop_image = first,
                                                      .first_image = first,
                                                      .last_image = nth_image(first, frames.views.size() - 1),
                                                      .cycles = cycles,
                                                      .once = !animation.loop});
  if (widget.variable) job.lowering.variables.need(widget.variable, {.after = 1});
  draft.late["variable"] = job.word_address({0, 1});
  draft.late["library"] = job.lowering.libraries.frames_slot();
  return draft;
}

DisplayDraft& show_graph(const WidgetJob& job, const model::Graph& graph) {
  const model::Widget& widget = job.widget;
  const int margin = std::max(graph.plate.border, graph.plate.radius / 3) + graph.thickness / 2;
  const Rect plot = widget.box.inset(std::min({margin, widget.box.width / 4, widget.box.height / 4}));
  const bool unsigned_words = graph.range.low >= 0 && graph.range.high <= UINT16_MAX;
  const std::int64_t span = unsigned_words ? std::max<std::int64_t>(graph.range.high - graph.range.low, 1) : 1;
  const std::int64_t gain = std::int64_t{plot.height - 1} * kCurveGainUnit / span;
  if (!unsigned_words) {
    job.diagnostics().error("out-of-range", widget.place_of("range"), "a DGUS II graph has samples from 0 to 65535",
                            "have the host add an offset");
  } else if (gain < 1 || gain > UINT16_MAX) {
    job.diagnostics().error("out-of-range", widget.place_of("range"),
                            fmt::format("a graph cannot spread {} values over {} pixels", span, plot.height),
                            "have the host scale the samples");
  }
  const int gaps = std::max(widget.variable ? widget.variable->length - 1 : 1, 1);
  DisplayDraft& draft =
      job.add_display(Curve{.box = {plot.x, plot.y, plot.width - 1, plot.height - 1},
                            .center_y = plot.y + plot.height / 2,
                            .center_value = static_cast<int>(graph.range.low / 2 + graph.range.high / 2),
                            .color = to_rgb565(graph.color),
                            .gain = static_cast<int>(gain),
                            .step = std::clamp((plot.width - 1 + gaps / 2) / gaps, 1, int{UINT8_MAX}),
                            .thickness = std::min(graph.thickness - 1, kThickestCurve)});
  if (widget.variable) {
    draft.late["channel"] = job.lowering.variables.channel(*widget.variable.variable);
  } else {
    targets::unsupported(job.build(), widget.place, "a graph without a variable");
  }
  return draft;
}

}  // namespace panelc::dgus2
