#include <fmt/core.h>

#include <algorithm>

#include "compiler/paint/looks.h"
#include "compiler/targets/behaviour/cases.h"
#include "compiler/targets/behaviour/levels.h"
#include "formats/image/pixels.h"

// A widget with conditions is split into up to four parts:
// - what the page's picture has of it;
// - Looks that are drawn over that while it looks otherwise;
// - what follows its variable: Looks again for icons, and a gated copy for each look of what the display draws;
// - its touch area, with a gate.
// Each frame is painted over all that lies under it in that case, so the topmost one that shows is right.

namespace panelc::targets {
namespace {

using model::Widget;
using Part = Widget::Part;

/// A record for each value is worth it for up to so many.
constexpr std::int64_t kMostFollowedValues = 32;
/// What a T5UIC1's library holds; the others would only waste flash on more.
constexpr int kMostFrames = 255;
constexpr int kMostConditionalLevels = 51;
/// How far the text of a disabled widget goes towards what is behind it, in percent.
constexpr int kTextFade = 60;

/// Null unless the display draws it in a font.
model::LiveStyle* live_style_of(Widget& widget) {
  return std::visit(
      [](auto& kind) -> model::LiveStyle* {
        if constexpr (requires { kind.style; }) return &kind.style;
        return nullptr;
      },
      widget.kind);
}

bool paints(const Widget& widget) {
  std::vector<paint::Op> ops;
  paint::add_fixed_look(ops, widget, false);
  return !ops.empty() ||
         std::ranges::any_of(widget.states, [](const model::State& state) { return paints(*state.look); });
}

/// Where any of its looks lies.
Rect reach_of(const Widget& widget) {
  Rect reach = widget.box;
  for (const model::State& state : widget.states) reach = enclosure(reach, state.look->box);
  return reach;
}

/// Makes the background of live text a panel of its own, which can come and go as any other.
std::optional<Widget> take_background(Widget& text) {
  bool any = false;
  const auto panel_for = [&](Widget& look) {
    model::LiveStyle* style = live_style_of(look);
    any |= style != nullptr && style->background;
    return model::Panel{{style != nullptr ? std::exchange(style->background, std::nullopt).value_or(kClear) : kClear}};
  };
  Widget panel = text;
  panel.kind = panel_for(text);
  for (std::size_t i = 0; i < text.states.size(); ++i) {
    Widget look = *text.states[i].look;
    Widget plate = look;
    plate.kind = panel_for(look);
    text.states[i].look = std::make_shared<const Widget>(std::move(look));
    panel.states[i].look = std::make_shared<const Widget>(std::move(plate));
  }
  return any ? std::optional(std::move(panel)) : std::nullopt;
}

class ConditionLowering {
 public:
  ConditionLowering(Plan& plan, model::Page& page) : plan_(plan), page_(page) {
    for (Widget& widget : page.widgets) {
      if (auto* graph = std::get_if<model::Graph>(&widget.kind); graph != nullptr && !plan.abilities.curves) {
        // All its columns must have the same behind them.
        graph->plate.color = image::over(image::over(page.color, widget.behind), graph->plate.color);
      }
      const bool may_change_behind = has_conditions(widget) || lies_on_changes(widget);
      if (std::optional<Widget> panel = may_change_behind ? take_background(widget) : std::nullopt)
        give(std::move(*panel));
      give(std::move(widget));
    }
  }

  std::vector<Widget> run() && {
    for (std::size_t i = 0; i < given_.size(); ++i) lower(i);
    return std::move(made_);
  }

 private:
  void give(Widget widget) {
    changes_paint_.push_back(has_conditions(widget) && paints(widget));
    given_.push_back(std::move(widget));
  }

  bool lies_on_changes(const Widget& widget) const {
    for (std::size_t i = 0; i < given_.size(); ++i) {
      if (changes_paint_[i] && !intersection(reach_of(given_[i]), widget.box).empty()) return true;
    }
    return false;
  }

  /// Some widgets, and those under them whose paint changes.
  struct Stack {
    Rect area;
    std::vector<const Widget*> widgets;
    Cases cases;
  };

  Stack stack_of(std::size_t first, std::size_t last, Rect area) const {
    std::vector<const Widget*> widgets;
    for (std::size_t i = 0; i <= last; ++i) {
      if (i == first || (changes_paint_[i] && !intersection(reach_of(given_[i]), area).empty()))
        widgets.push_back(&given_[i]);
    }
    return {area, widgets, Cases(widgets)};
  }

  /// The page in a case, as far as the stack's area goes; with no case, as its picture has it. `own` is set to the
  /// position in it of `widget`.
  model::Page page_in(const Stack& stack, std::optional<int> which, const Widget* widget = nullptr,
                      std::size_t* own = nullptr) const {
    model::Page page{.color = page_.color, .background = page_.background};
    for (const Widget& other : given_) {
      const bool follows = which && std::ranges::count(stack.widgets, &other) > 0;
      const Outcome outcome = follows ? stack.cases.outcome(other, *which) : painted_outcome(other);
      // Text may overhang its box.
      const Rect reach = reach_of(other);
      if (!outcome.shown || (&other != widget && intersection(reach.inset(-reach.height / 4), stack.area).empty()))
        continue;
      if (&other == widget) *own = page.widgets.size();
      page.widgets.push_back(look_of(other, outcome));
    }
    return page;
  }

  /// Calls `use(art, look)` for a widget that is shown in this case.
  template <class Use>
  auto with_art(const Stack& stack, int which, const Widget& widget, const Use& use) const {
    std::size_t own = 0;
    const model::Page page = page_in(stack, which, &widget, &own);
    return use(paint::PageArt(plan_.project, page), page.widgets[own]);
  }

  /// Numbers the distinct results of `frames_in`, from the initial case on, and joins them. A case without any gets -1.
  template <class FramesIn>
  static std::pair<paint::Frames, std::vector<int>> collect(const Cases& cases, const FramesIn& frames_in) {
    paint::Frames all;
    std::vector<int> table(cases.count(), -1);
    std::map<Digest, int> starts;
    for (int step = 0; step < cases.count(); ++step) {
      const int which = (cases.initial() + step) % cases.count();
      const paint::Frames frames = frames_in(which);
      if (frames.views.empty()) continue;
      Recipe recipe("frames");
      for (const paint::View& view : frames.views) recipe.add(paint::digest(view));
      const auto [start, fresh] = starts.try_emplace(recipe.digest(), static_cast<int>(all.views.size()));
      if (fresh) all.views.insert(all.views.end(), frames.views.begin(), frames.views.end());
      all.area = enclosure(all.area, frames.area);
      table[which] = start->second;
    }
    for (paint::View& view : all.views) view.area = all.area;
    return {std::move(all), std::move(table)};
  }

  /// Icons on the conditions' own variable, if the display can follow that.
  bool add_followed(const Widget& widget, const Cases& cases, const paint::Frames& frames,
                    const std::vector<int>& table) {
    using Icons = Abilities::Icons;
    const model::VariableRef variable = cases.only_variable();
    const Icons icons = plan_.abilities.icons;
    if (!variable || icons == Icons::kNothing || model::width_of(variable->type) > (plan_.abilities.only_words ? 2 : 4))
      return false;
    std::vector<std::pair<model::Range, int>> runs;
    for (int which = 0; which < cases.count(); ++which) {
      const model::Range values = cases.values_in(which);
      if (table[which] < 0 || values.low > values.high) continue;
      if (model::width_of(variable->type) == 2 && values.high > INT16_MAX) return false;
      if (icons == Icons::kRanges) {
        runs.emplace_back(values, table[which]);
        continue;
      }
      if (values.high - values.low + std::ssize(runs) >= kMostFollowedValues) return false;
      for (std::int64_t value = values.low; value <= values.high; ++value)
        runs.push_back({{value, value}, table[which]});
    }
    for (const auto& [values, look] : runs)
      made_.push_back(looks_widget(widget, {frames.area, {frames.views[look]}}, variable, values));
    return true;
  }

  void add_looks(const Widget& widget, const Cases& cases, paint::Frames frames, std::vector<int> table,
                 const std::optional<output::Behaviour::Rule::Level>& level = std::nullopt) {
    if (frames.views.empty()) return;
    plan_.build.assume("looks-in-order",
                       "the display draws a page's icons and text in the order of their records, and again when one "
                       "under them changes");
    if (!level && add_followed(widget, cases, frames, table)) return plan_.note(page_, widget, "look", "display");
    // A display that starts with zeros, before the firmware has spoken, shows the initial look.
    const int first = table[cases.initial()] < 0 ? 1 : 0;
    for (int& look : table) look = look >= 0 ? look + first : (level ? -1 : first - 1);
    output::Behaviour::Rule rule = cases.rule(std::move(table));
    rule.level = level;
    const model::VariableRef variable = plan_.derive(std::move(rule), page_, widget, level ? "level" : "look");
    const model::Range values{first, first + std::ssize(frames.views) - 1};
    made_.push_back(looks_widget(widget, std::move(frames), variable, values));
    plan_.note(page_, widget, level ? "level" : "look", "variable");
  }

  /// The changes of a widget's paint, with those of the widgets on it that add no case, such as a banner's text.
  void add_layer(std::size_t first) {
    const Widget& widget = given_[first];
    const Rect area = intersection(reach_of(widget), Rect::of(plan_.project.screen));
    if (area.empty()) return;
    const int own_cases = stack_of(first, first, area).cases.count();
    std::size_t last = first;
    for (std::size_t next = first + 1; next < given_.size(); ++next) {
      if (!changes_paint_[next]) continue;
      if (!area.contains(reach_of(given_[next])) || stack_of(first, next, area).cases.count() != own_cases) break;
      last = next;
    }
    layered_until_ = last + 1;
    const Stack stack = stack_of(first, last, area);
    const auto view_in = [&](std::optional<int> which) {
      return paint::PageArt(plan_.project, page_in(stack, which)).part(area);
    };
    const Digest painted = paint::digest(view_in(std::nullopt));
    auto [frames, table] = collect(stack.cases, [&](int which) {
      const bool differs = std::ranges::any_of(stack.widgets, [&](const Widget* one) {
        return one >= &widget && stack.cases.outcome(*one, which) != painted_outcome(*one);
      });
      const paint::View view = view_in(which);
      return differs && paint::digest(view) != painted ? paint::Frames{area, {view}} : paint::Frames{};
    });
    add_looks(widget, stack.cases, std::move(frames), std::move(table));
  }

  /// Returns false if it is the same in every case, and so needs nothing.
  bool add_icons(const Widget& widget, const Stack& stack) {
    const Cases& cases = stack.cases;
    const auto frames_for = [&](int count) {
      return collect(cases, [&](int which) {
        if (!cases.outcome(widget, which).shown) return paint::Frames{};
        return with_art(stack, which, widget,
                        [&](const paint::PageArt& art, const Widget& look) { return level_frames(art, look, count); });
      });
    };
    const std::optional<output::Behaviour::Rule::Level> coarse = level_rule(widget, 2);
    for (const model::State& state : widget.states) {
      if (level_rule(*state.look, 2) == coarse) continue;
      plan_.build.diagnostics.error("conflict", state.look->place_of("images"),
                                    "a state must have as many images as its widget");
      return true;
    }
    const int variants = static_cast<int>(frames_for(coarse->count).first.views.size()) / coarse->count;
    if (variants <= 1 && !has_conditions(widget)) return false;
    const auto level = level_rule(widget, std::min(kMostConditionalLevels, kMostFrames / std::max(variants, 1)));
    auto [frames, table] = frames_for(level->count);
    add_looks(widget, cases, std::move(frames), std::move(table), level);
    return true;
  }

  /// Adds the widget with a gate that is open in the cases that `is_open` picks; not at all if it never is.
  template <class IsOpen>
  void add_gated(Widget part, const Widget& widget, std::string_view what, const IsOpen& is_open) {
    const Cases cases({&widget});
    std::vector<int> table;
    table.reserve(cases.count());
    for (int which = 0; which < cases.count(); ++which) table.push_back(is_open(cases.outcome(widget, which)) ? 1 : 0);
    if (std::ranges::count(table, 1) == 0) return;
    const output::Behaviour::Rule rule = cases.rule(std::move(table));
    if (!rule.inputs.empty()) {
      const model::VariableRef own{plan_.project.variables.find(rule.inputs[0].element.variable),
                                   rule.inputs[0].element.index};
      // A TOPWAY module sets a gate to 1 at power-on, which must not switch on anything of the user's.
      const bool is_gate = rule.inputs.size() == 1 && rule.inputs[0].thresholds == std::vector{0, 1} &&
                           rule.table == std::vector{1, 0, 1} && model::width_of(own->type) == 2 &&
                           initial_of(own) == 1;
      part.gate = is_gate ? own : plan_.derive(rule, page_, part, what);
      plan_.note(page_, widget, what, plan_.abilities.commands ? "command" : (is_gate ? "display" : "variable"));
    }
    made_.push_back(std::move(part));
  }

  void add_drawn(const Widget& widget, const Stack& stack) {
    const Cases& cases = stack.cases;
    // Without the firmware a TOPWAY module draws them all, so the initial one comes last.
    std::set<Outcome> seen;
    std::vector<int> firsts;
    for (int step = 0; step < cases.count(); ++step) {
      const int which = (cases.initial() + step) % cases.count();
      if (cases.outcome(widget, which).shown && seen.insert(cases.outcome(widget, which)).second)
        firsts.insert(firsts.begin(), which);
    }
    for (const int which : firsts) {
      const Outcome outcome = cases.outcome(widget, which);
      Widget look = part_of(look_of(widget, outcome), Part::kLive);
      if (auto* input = std::get_if<model::Input>(&look.kind)) input->plate = {};
      if (auto* graph = std::get_if<model::Graph>(&look.kind)) {
        graph->plate.color = graph->plate.border_color = kClear;
        graph->grid = 0;
        if (look.faded) graph->color = model::mix(graph->color, widget.behind, kTextFade);
      }
      if (model::LiveStyle* style = live_style_of(look); style != nullptr && look.faded)
        style->color = model::mix(style->color, widget.behind, kTextFade);
      if (look.as<model::Animation>()) {
        look.painted = std::make_shared<const paint::Frames>(with_art(
            stack, which, widget, [](const paint::PageArt& art, const Widget& one) { return art.states(one); }));
      }
      if (outcome != Outcome{} || model::is_touchable(widget)) look.id.reset();
      if (outcome.state >= 0) look.name += fmt::format("_state_{}", outcome.state + 1);
      if (!outcome.enabled) look.name += "_disabled";
      add_gated(std::move(look), widget, "shown", [&](Outcome other) { return other == outcome; });
    }
  }

  void add_columns(const Widget& widget, const Stack& stack) {
    const Cases& cases = stack.cases;
    if (!widget.states.empty()) return unsupported(plan_.build, widget.place_of("states"), "'states' on a graph");
    for (int step = 0; step < cases.count(); ++step) {
      const int which = (cases.initial() + step) % cases.count();
      if (!cases.outcome(widget, which).shown) continue;
      std::ranges::move(
          with_art(stack, which, widget,
                   [&](const paint::PageArt& art, const Widget& look) { return curve_columns(plan_, art, look); }),
          std::back_inserter(made_));
      plan_.note(page_, widget, "curve", "variable");
      break;
    }
    add_cover(widget, stack);
  }

  /// For what has no gate: while it is hidden, a picture of the page covers it.
  void add_cover(const Widget& widget, const Stack& stack) {
    const Cases& cases = stack.cases;
    auto [frames, table] = collect(cases, [&](int which) {
      if (cases.outcome(widget, which).shown) return paint::Frames{};
      return paint::Frames{stack.area, {paint::PageArt(plan_.project, page_in(stack, which)).part(stack.area)}};
    });
    add_looks(widget, cases, std::move(frames), std::move(table));
  }

  /// Returns whether it is done with what follows the widget's variable.
  bool add_live(std::size_t index) {
    const Widget& widget = given_[index];
    const bool is_columns = widget.as<model::Graph>() && widget.variable && !plan_.abilities.curves;
    const bool is_icons = level_rule(widget, 2).has_value();
    const bool is_covered = widget.as<model::Qr>() && has_conditions(widget) && !plan_.abilities.qr_gates;
    const bool is_painted_over_page = is_columns || is_covered || is_icons || widget.as<model::Animation>();
    if (!model::is_drawn(widget)) return false;
    if (!has_conditions(widget) && !is_painted_over_page) return false;
    const Rect area = intersection(reach_of(widget), Rect::of(plan_.project.screen));
    const Stack stack = stack_of(index, index, is_painted_over_page ? area : Rect{});
    if (area.empty() || (!is_columns && !has_conditions(widget) && stack.widgets.size() == 1)) return false;
    if (is_icons && has_conditions(widget) && *widget.family && !model::is_touchable(widget)) {
      unsupported(plan_.build, widget.family->place, fmt::format("its own keys on a {} with conditions", widget.type));
    }
    if (is_icons) return add_icons(widget, stack);
    if (is_columns) {
      add_columns(widget, stack);
    } else if (is_covered) {
      made_.push_back(part_of(look_of(widget, {}), Part::kLive));
      add_cover(widget, stack);
    } else if (widget.as<model::Icon>() || widget.as<model::Toggle>() || widget.as<model::Menu>() ||
               widget.as<model::Bar>() || widget.as<model::Gauge>() || widget.as<model::Slider>()) {
      unsupported(plan_.build, widget.place, fmt::format("conditions on this {}", widget.type),
                  "it needs a variable, and a range within 32 bits");
    } else {
      add_drawn(widget, stack);
    }
    return true;
  }

  void lower(std::size_t index) {
    const Widget& widget = given_[index];
    const Widget plain = look_of(widget, {});
    const std::size_t start = made_.size();
    if (changes_paint_[index] && index >= layered_until_) add_layer(index);
    const bool has_live_parts = add_live(index);
    if (!has_live_parts && !has_conditions(widget)) {
      made_.push_back(widget);
      return;
    }
    if (widget.visible.empty() && paints(plain)) {
      Widget paint = part_of(plain, Part::kPaint);
      // Its family's keys are for its records.
      paint.family = &source::Node::absent();
      made_.insert(made_.begin() + static_cast<std::ptrdiff_t>(start), std::move(paint));
    }
    if (!model::is_touchable(widget)) return;
    add_gated(part_of(plain, Part::kTouch), widget, "touch",
              [](Outcome outcome) { return outcome.shown && outcome.enabled; });
  }

  Plan& plan_;
  const model::Page& page_;
  std::vector<Widget> given_;
  std::vector<bool> changes_paint_;
  std::size_t layered_until_ = 0;
  std::vector<Widget> made_;
};

}  // namespace

void lower_conditions(Plan& plan, model::Page& page) {
  const auto needs_work = [&](const Widget& widget) {
    return has_conditions(widget) || (widget.as<model::Graph>() && !plan.abilities.curves);
  };
  if (std::ranges::any_of(page.widgets, needs_work)) page.widgets = ConditionLowering(plan, page).run();
}

}  // namespace panelc::targets
