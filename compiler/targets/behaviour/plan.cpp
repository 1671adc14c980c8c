#include "compiler/targets/behaviour/plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/paint/page_art.h"
#include "formats/text.h"

namespace panelc::targets {
namespace {

using Rule = output::Behaviour::Rule;

Digest digest_of(const Rule& rule) {
  Recipe recipe("rule");
  for (const Rule::Input& input : rule.inputs) {
    recipe.add(input.element.variable, input.element.index, input.thresholds.size());
    for (const std::int32_t threshold : input.thresholds) recipe.add(threshold);
  }
  for (const int value : rule.table) recipe.add(value);
  if (const auto& level = rule.level) {
    recipe.add(level->element.variable, level->element.index, level->low, level->high, level->count, level->clamps);
  }
  return recipe.digest();
}

int initial_result(const model::Project& project, const Rule& rule) {
  const auto value_of = [&](const output::Behaviour::Element& element) {
    return initial_of({project.variables.find(element.variable), element.index});
  };
  std::size_t index = 0;
  for (const Rule::Input& input : rule.inputs) {
    index = index * (input.thresholds.size() + 1) +
            (std::ranges::upper_bound(input.thresholds, value_of(input.element)) - input.thresholds.begin());
  }
  const int base = rule.table.at(index);
  if (base < 0 || !rule.level) return base;
  const std::int64_t value = value_of(rule.level->element);
  if (!rule.level->clamps && (value < rule.level->low || value > rule.level->high)) return -1;
  return base + paint::level_of(value, {rule.level->low, rule.level->high}, rule.level->count);
}

}  // namespace

model::Variable& Plan::add_variable(std::string stem, source::Place place) {
  if (variable_names.empty()) {
    for (const model::Variable& variable : project.variables) variable_names.insert(lower_case(variable.name));
  }
  std::string name = stem;
  for (int count = 2; !variable_names.insert(lower_case(name)).second; ++count)
    name = fmt::format("{}_{}", stem, count);
  model::Variable& variable = project.variables.add({{std::move(name), place}});
  variable.derived = true;
  return variable;
}

model::VariableRef Plan::derive(Rule rule, const model::Page& page, const model::Widget& widget,
                                std::string_view what) {
  const model::Variable*& shared = rules[digest_of(rule)];
  if (shared == nullptr) {
    model::Variable& variable =
        add_variable(fmt::format("{}_{}_{}", page.key_owner(), widget.name, what), widget.place);
    variable.has_initial = true;
    variable.numbers = {initial_result(project, rule)};
    rule.variable = variable.name;
    listed().rules.push_back(std::move(rule));
    shared = &variable;
  }
  return {shared};
}

void Plan::note(const model::Page& page, const model::Widget& widget, std::string_view what,
                std::string_view by) const {
  std::vector<output::Behaviour::Note>& notes = listed().notes;
  const std::string name = fmt::format("{}.{}", page.name, widget.name);
  const bool said = !notes.empty() && notes.back().widget == name && notes.back().what == what;
  if (page.copy_of == nullptr && !said) notes.push_back({name, std::string(what), std::string(by)});
}

output::Behaviour::Element element_of(model::VariableRef variable) {
  return {variable->name, variable.index};
}

std::int64_t initial_of(model::VariableRef variable) {
  return variable && variable.index < std::ssize(variable->numbers) ? variable->numbers[variable.index] : 0;
}

}  // namespace panelc::targets
