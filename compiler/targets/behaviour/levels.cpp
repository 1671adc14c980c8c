#include "compiler/targets/behaviour/levels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace panelc::targets {
namespace {

using model::Widget;
using Level = output::Behaviour::Rule::Level;

/// Steps of one percent.
constexpr int kMostSteppedLevels = 101;
constexpr int kFewestSteppedLevels = 5;
constexpr int kMostColumns = 80;
constexpr int kNarrowestColumn = 4;
constexpr int kMostCurveLevels = 64;
constexpr std::uint8_t kCurveFillAlpha = 80;

std::optional<model::Range> scale_of(const Widget& widget) {
  if (const auto* bar = widget.as<model::Bar>()) return bar->range;
  if (const auto* gauge = widget.as<model::Gauge>()) return gauge->range;
  if (const auto* slider = widget.as<model::Slider>()) return slider->range;
  return std::nullopt;
}

/// The icons that one widget takes, where each value has its own.
struct Series {
  model::Page* page = nullptr;
  const Widget* widget = nullptr;
  std::int64_t icons = 0;
  bool can_step = false;
};

std::vector<Series> list_series(model::Project& project) {
  std::vector<Series> all;
  for (model::Page& page : project.pages) {
    for (const Widget& widget : page.widgets) {
      const auto* icon = widget.as<model::Icon>();
      const auto is_stored = [](const model::ImageFrame& frame) { return frame.image->use == model::ImageUse::kIcon; };
      if (!model::is_drawn(widget) || (icon != nullptr && std::ranges::all_of(icon->frames, is_stored))) continue;
      if (const auto* looks = widget.as<model::Looks>()) {
        all.push_back({&page, &widget, looks->count});
      } else if (const std::optional<Level> level = level_rule(widget, 2)) {
        all.push_back({&page, &widget, std::int64_t{level->high} - level->low + 1, scale_of(widget).has_value()});
      }
    }
  }
  return all;
}

/// Equal icons are stored once. Series whose first, middle and last have the same pixels are taken to be equal.
Digest identity_of(Build& build, const paint::PageArt& art, const Series& series) {
  const Widget& widget = *series.widget;
  const std::vector<paint::View> views = level_frames(art, widget, 3).views;
  Recipe recipe("series");
  recipe.add(series.icons, series.can_step ? paint::level_count(widget) : 0);
  for (const std::size_t index : {std::size_t{0}, views.size() / 2, views.size() - 1}) {
    recipe.add(build.store.remember(Recipe("pixels").add(paint::digest(views[index])).digest(), [&] {
      const Image picture = build.painter.render(views[index]);
      const ByteView pixels(reinterpret_cast<const std::uint8_t*>(picture.pixels().data()),
                            picture.pixels().size_bytes());
      return to_bytes(Recipe("").add(picture.size(), pixels).digest().hex());
    }));
  }
  return recipe.digest();
}

/// The most values that a bar may have and still get an icon for each.
std::int64_t most_unstepped(Plan& plan, std::vector<Series> all) {
  std::int64_t room = plan.abilities.icon_room;
  for (const model::ImageAsset& image : plan.project.images)
    room -= image.use == model::ImageUse::kIcon ? image.info.frames : 0;
  const auto fits = [&](std::int64_t most) {
    std::int64_t icons = 0;
    for (const Series& series : all) {
      const bool stepped = series.can_step && series.icons > most;
      icons +=
          stepped
              ? level_rule(*series.widget, static_cast<int>(std::min<std::int64_t>(most, kMostSteppedLevels)))->count
              : series.icons;
    }
    return icons <= room;
  };
  if (fits(INT64_MAX) || std::ranges::none_of(all, &Series::can_step)) return INT64_MAX;
  std::set<Digest> seen;
  std::map<const model::Page*, paint::PageArt> arts;
  std::erase_if(all, [&](const Series& series) {
    const paint::PageArt& art = arts.try_emplace(series.page, plan.project, *series.page).first->second;
    return !seen.insert(identity_of(plan.build, art, series)).second;
  });
  if (fits(INT64_MAX)) return INT64_MAX;
  std::int64_t most = std::max<std::int64_t>(room, kFewestSteppedLevels);
  while (most > kFewestSteppedLevels && !fits(most)) --most;
  return most;
}

}  // namespace

std::optional<Level> level_rule(const Widget& widget, int most) {
  std::optional<model::Range> values = scale_of(widget);
  if (const auto* icon = widget.as<model::Icon>(); icon != nullptr && !icon->frames.empty()) {
    values = {icon->first, icon->first + std::ssize(icon->frames) - 1};
  }
  if (const auto* menu = widget.as<model::Menu>()) values = {0, std::ssize(menu->items) - 1};
  if (widget.as<model::Toggle>()) values = {0, 1};
  if (!values || !widget.variable || values->low < INT32_MIN || values->high > INT32_MAX) return std::nullopt;
  const bool scales = scale_of(widget).has_value();
  return Level{element_of(widget.variable), static_cast<std::int32_t>(values->low),
               static_cast<std::int32_t>(values->high),
               scales ? std::clamp(paint::level_count(widget), 2, std::max(most, 2))
                      : static_cast<int>(values->high - values->low + 1),
               scales || widget.as<model::Toggle>()};
}

paint::Frames level_frames(const paint::PageArt& art, const Widget& widget, int count) {
  return scale_of(widget) ? art.levels(widget, count) : art.states(widget);
}

Widget looks_widget(const Widget& source, paint::Frames frames, model::VariableRef variable, model::Range values) {
  // Nothing else of the source's keys is true of it.
  Widget looks{{source.name, source.place}, source.type, frames.area, variable};
  looks.kind =
      model::Looks{values, static_cast<int>(frames.views.size()),
                   std::ranges::all_of(frames.views, [](const paint::View& view) { return view.extra.empty(); })};
  looks.overlay = source.overlay;
  looks.painted = std::make_shared<const paint::Frames>(std::move(frames));
  return looks;
}

Widget part_of(Widget widget, Widget::Part part) {
  widget.part = part;
  return widget;
}

void lower_levels(Plan& plan) {
  const Abilities& can = plan.abilities;
  const std::int64_t most = can.icon_room > 0 ? most_unstepped(plan, list_series(plan.project)) : INT64_MAX;
  int stepped = 0;
  int finest = 0;
  for (model::Page& page : plan.project.pages) {
    const auto needs_steps = [&](const Widget& widget) {
      const std::optional<Level> level =
          model::is_drawn(widget) && scale_of(widget) ? level_rule(widget, 2) : std::nullopt;
      const bool too_wide = level && can.only_words && !model::is_touchable(widget) &&
                            (level->low < INT16_MIN || level->high > INT16_MAX);
      return too_wide || (level && std::int64_t{level->high} - level->low >= most);
    };
    if (std::ranges::none_of(page.widgets, needs_steps)) continue;
    const paint::PageArt art(plan.project, page);
    std::vector<Widget> widgets;
    for (const Widget& widget : page.widgets) {
      if (!needs_steps(widget)) {
        widgets.push_back(widget);
        continue;
      }
      const Level level = *level_rule(widget, static_cast<int>(std::min<std::int64_t>(most, kMostSteppedLevels)));
      const model::VariableRef steps = plan.derive({.table = {0}, .level = level}, page, widget, "level");
      widgets.push_back(part_of(widget, Widget::Part::kPaint));
      widgets.push_back(looks_widget(widget, art.levels(widget, level.count), steps, {0, level.count - 1}));
      if (model::is_touchable(widget)) widgets.push_back(part_of(widget, Widget::Part::kTouch));
      plan.note(page, widget, "level", "variable");
      stepped += page.copy_of == nullptr ? 1 : 0;
      finest = std::max(finest, level.count - 1);
    }
    page.widgets = std::move(widgets);
  }
  if (stepped == 0) return;
  plan.build.summary.rows.emplace_back(
      "stepped",
      fmt::format(
          "{} in up to {} steps, {}; the firmware interface counts them",
          stepped == 1 ? "1 bar, gauge or slider" : fmt::format("{} bars, gauges or sliders", stepped), finest,
          can.icon_room > 0 ? fmt::format("to stay within {} icons", can.icon_room) : "since icons follow 16 bits"));
}

void list_curves(Plan& plan) {
  std::vector<output::Behaviour::Curve>& curves = plan.listed().curves;
  const auto within = [](std::int64_t value) {
    return static_cast<std::int32_t>(std::clamp<std::int64_t>(value, INT16_MIN, UINT16_MAX));
  };
  for (const model::Page& page : plan.project.pages) {
    for (const Widget& widget : page.widgets) {
      const auto* graph = widget.as<model::Graph>();
      if (graph == nullptr || !widget.variable) continue;
      const auto found = std::ranges::find(curves, widget.variable->name, &output::Behaviour::Curve::variable);
      auto& curve = found != curves.end()
                        ? *found
                        : curves.emplace_back(output::Behaviour::Curve{widget.variable->name, INT32_MAX, INT32_MIN});
      curve.low = std::min(curve.low, within(graph->range.low));
      curve.high = std::max(curve.high, within(graph->range.high));
    }
  }
}

std::vector<Widget> curve_columns(Plan& plan, const paint::PageArt& art, const Widget& widget) {
  const model::Graph& graph = *widget.as<model::Graph>();
  // Three tenths of the radius clear a round corner.
  const Rect plot = intersection(widget.box.inset(graph.plate.border + (3 * graph.plate.radius + 9) / 10),
                                 Rect::of(plan.project.screen));
  auto& curve = *std::ranges::find(plan.listed().curves, widget.variable->name, &output::Behaviour::Curve::variable);
  if (curve.columns.empty()) {
    model::Variable& columns = plan.add_variable(widget.variable->name + "_columns", widget.place);
    const int length = widget.variable->length;
    const int most = std::clamp(plot.width / kNarrowestColumn, 1, kMostColumns);
    const int samples_each = (length + most - 1) / most;
    columns.count = (length + samples_each - 1) / samples_each;
    curve.columns = columns.name;
    curve.levels = std::clamp(plot.height, 2, kMostCurveLevels);
    const std::vector<std::int64_t>& samples = widget.variable->numbers;
    columns.has_initial = !samples.empty();
    for (int after = columns.count - 1; columns.has_initial && after >= 0; --after) {
      columns.numbers.push_back(
          1 + paint::level_of(samples[length - 1 - after * samples_each], {curve.low, curve.high}, curve.levels));
    }
  }
  const model::Variable* columns = plan.project.variables.find(curve.columns);
  if (plot.width < columns->count || plot.height <= graph.thickness) {
    plan.build.diagnostics.error("text-fit", widget.place_of("box"),
                                 fmt::format("the box leaves no room for a curve of {} columns", columns->count));
    return {};
  }
  std::vector<Widget> made;
  std::map<int, std::vector<paint::View>> by_width;
  for (int i = 0; i < columns->count; ++i) {
    const int left = plot.x + plot.width * i / columns->count;
    const Rect column{left, plot.y, plot.x + plot.width * (i + 1) / columns->count - left, plot.height};
    std::vector<paint::View>& views = by_width[column.width];
    for (int level = static_cast<int>(views.size()); level < curve.levels; ++level) {
      const double value = curve.low + (curve.high - curve.low) * static_cast<double>(level) / (curve.levels - 1);
      const double part = std::clamp(
          (value - static_cast<double>(graph.range.low)) / static_cast<double>(graph.range.high - graph.range.low), 0.0,
          1.0);
      const int top =
          plot.bottom() - graph.thickness - static_cast<int>(std::lround(part * (plot.height - graph.thickness)));
      // All columns of a width are painted as one in the middle, so that they share their icons.
      const int x = plot.x + (plot.width - column.width) / 2;
      Color fill = graph.color;
      fill.a = fill.a * kCurveFillAlpha / UINT8_MAX;
      paint::View& view = views.emplace_back(art.part({x, plot.y, column.width, plot.height}));
      view.extra = {paint::PlateOp{{x, top, column.width, plot.bottom() - top}, {fill}},
                    paint::PlateOp{{x, top, column.width, graph.thickness}, {graph.color}}};
    }
    made.push_back(looks_widget(widget, {column, views}, {columns, i}, {1, curve.levels}));
  }
  return made;
}

}  // namespace panelc::targets
