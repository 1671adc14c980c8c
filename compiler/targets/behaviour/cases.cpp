#include "compiler/targets/behaviour/cases.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::targets {
namespace {

/// Each is an entry of a table in the firmware, and may be a picture.
constexpr int kMostCases = 256;

}  // namespace

bool has_conditions(const model::Widget& widget) {
  return !widget.visible.empty() || !widget.enabled.empty() || !widget.states.empty();
}

Outcome painted_outcome(const model::Widget& widget) {
  return {widget.visible.empty()};
}

model::Widget look_of(const model::Widget& widget, Outcome outcome) {
  model::Widget look = widget;
  look.visible.clear();
  look.enabled.clear();
  look.states.clear();
  if (outcome.state >= 0) {
    look.kind = widget.states[outcome.state].look->kind;
    look.box = widget.states[outcome.state].look->box;
    look.variable = widget.states[outcome.state].look->variable;
  }
  look.faded = !outcome.enabled;
  return look;
}

Cases::Cases(const std::vector<const model::Widget*>& widgets) {
  for (const model::Widget* widget : widgets) {
    for (const model::Condition& condition : widget->visible) add(condition);
    for (const model::Condition& condition : widget->enabled) add(condition);
    for (const model::State& state : widget->states) add(state.when);
  }
  for (const Input& input : inputs_) {
    count_ *= static_cast<int>(input.thresholds.size()) + 1;
    if (count_ <= kMostCases) continue;
    throw source::PlacedError(
        widgets.back()->place,
        Error("limit",
              fmt::format("the conditions of this {}, and of what lies under it, have more than {} cases",
                          widgets.back()->type, kMostCases),
              "have the firmware work out one variable with 'values', and test that"));
  }
}

void Cases::add(const model::Condition& condition) {
  if (!condition.variable) return;
  const auto found = std::ranges::find(inputs_, condition.variable, &Input::variable);
  std::vector<std::int32_t>& thresholds =
      (found != inputs_.end() ? *found : inputs_.emplace_back(Input{condition.variable})).thresholds;
  if (condition.range.low > INT64_MIN) thresholds.push_back(static_cast<std::int32_t>(condition.range.low));
  if (condition.range.high < INT64_MAX) thresholds.push_back(static_cast<std::int32_t>(condition.range.high + 1));
  std::ranges::sort(thresholds);
  thresholds.erase(std::unique(thresholds.begin(), thresholds.end()), thresholds.end());
}

int Cases::initial() const {
  std::size_t which = 0;
  for (const auto& [variable, thresholds] : inputs_) {
    which = which * (thresholds.size() + 1) +
            (std::ranges::upper_bound(thresholds, initial_of(variable)) - thresholds.begin());
  }
  return static_cast<int>(which);
}

bool Cases::holds(const model::Condition& condition, int which) const {
  for (auto input = inputs_.rbegin(); input != inputs_.rend(); ++input) {
    const int parts = static_cast<int>(input->thresholds.size()) + 1;
    const int part = which % parts;
    if (input->variable == condition.variable) {
      return condition.holds(part == 0 ? input->thresholds[0] - std::int64_t{1} : input->thresholds[part - 1]);
    }
    which /= parts;
  }
  return false;
}

Outcome Cases::outcome(const model::Widget& widget, int which) const {
  const auto is_met = [&](const model::Condition& condition) { return holds(condition, which); };
  if (!std::ranges::all_of(widget.visible, is_met)) return {false};
  const auto state = std::ranges::find_if(widget.states, is_met, &model::State::when);
  return {true, std::ranges::all_of(widget.enabled, is_met),
          state == widget.states.end() ? -1 : static_cast<int>(state - widget.states.begin())};
}

model::Range Cases::values_in(int which) const {
  const auto& [variable, thresholds] = inputs_.front();
  model::Range values = model::range_of(variable->type);
  if (which > 0) values.low = std::max<std::int64_t>(values.low, thresholds[which - 1]);
  if (which < std::ssize(thresholds)) values.high = std::min(values.high, thresholds[which] - std::int64_t{1});
  return values;
}

output::Behaviour::Rule Cases::rule(std::vector<int> table) const {
  output::Behaviour::Rule made;
  std::size_t stride = table.size();
  for (const auto& [variable, thresholds] : inputs_) {
    const std::size_t parts = thresholds.size() + 1;
    stride /= parts;
    std::vector<int> without;
    bool matters = false;
    for (std::size_t i = 0; i < table.size(); ++i) {
      const std::size_t part = i / stride % parts;
      if (part == 0) without.push_back(table[i]);
      matters |= table[i] != table[i - part * stride];
    }
    if (matters) {
      made.inputs.push_back({element_of(variable), thresholds});
    } else {
      table = std::move(without);
    }
  }
  made.table = std::move(table);
  return made;
}

}  // namespace panelc::targets
