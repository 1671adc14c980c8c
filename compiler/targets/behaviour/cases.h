#pragma once

#include "compiler/targets/behaviour/plan.h"

namespace panelc::targets {

/// How a widget is in one case.
struct Outcome {
  bool shown = true;
  bool enabled = true;
  int state = -1;  ///< None.

  friend auto operator<=>(const Outcome&, const Outcome&) = default;
};

bool has_conditions(const model::Widget& widget);
/// What the page's own picture has. Everything else is drawn over that, which could not take anything away.
Outcome painted_outcome(const model::Widget& widget);
/// A plain widget that looks so.
model::Widget look_of(const model::Widget& widget, Outcome outcome);

/// All the ways in which the conditions of some widgets can come out, numbered as output::Behaviour::Rule does.
class Cases {
 public:
  /// Throws PlacedError, at the last widget, if there are too many.
  explicit Cases(const std::vector<const model::Widget*>& widgets);

  int count() const { return count_; }
  /// The case of the initial values.
  int initial() const;
  /// Of one of the widgets.
  Outcome outcome(const model::Widget& widget, int which) const;
  /// The variable, if all conditions are about the same one.
  model::VariableRef only_variable() const { return inputs_.size() == 1 ? inputs_[0].variable : model::VariableRef{}; }
  /// The values of that variable in a case.
  model::Range values_in(int which) const;
  /// Without the variables that make no difference to `table`, which has a result for each case.
  output::Behaviour::Rule rule(std::vector<int> table) const;

 private:
  struct Input {
    model::VariableRef variable;
    std::vector<std::int32_t> thresholds;
  };

  void add(const model::Condition& condition);
  bool holds(const model::Condition& condition, int which) const;

  std::vector<Input> inputs_;
  int count_ = 1;
};

}  // namespace panelc::targets
