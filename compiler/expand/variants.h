#pragma once

#include "compiler/expand/expand.h"
#include "compiler/expand/workshop.h"

namespace panelc::expand {

/// The root with the chosen variants, values and display laid over it. Throws Error for a name that it lacks.
const Node& apply_choices(Workshop& shop, const Node& root, const Choices& choices);
/// With the language that a chosen variant asks for, if they have none.
Choices with_variant_language(const Node& root, Choices choices);

/// Decides `only` and `except`.
class Selection {
 public:
  Selection(Workshop& shop, const Node& root, const Choices& choices, const std::string& family);

  /// Whether a widget or page with these values is built. Names that are no family or variant are reported.
  bool includes(const Node& only, const Node& except) const;

 private:
  bool names_chosen(const Node& names) const;

  Workshop& shop_;
  std::vector<std::string> known_;
  std::vector<std::string> chosen_;
};

}  // namespace panelc::expand
