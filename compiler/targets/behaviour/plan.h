#pragma once

#include <deque>
#include <map>
#include <set>

#include "compiler/targets/abilities.h"
#include "compiler/targets/build.h"

// What the passes of lower_with_behaviour() share.

namespace panelc::targets {

/// One page on the display.
struct Screen {
  model::Page* page = nullptr;
  std::size_t design = 0;          ///< The described page that it is, or that opens it.
  std::size_t language = 0;        ///< A position in Project::languages.
  const Screen* caller = nullptr;  ///< What it lies over.
  std::string opener;              ///< If it is generated: the name of the caller's widget that opens it.
  Rect sheet;                      ///< If it is generated: where its keys lie.
  std::string key;                 ///< If it asks a question: what its Yes reports as.
  std::optional<output::Behaviour::Keypad> keypad;
  std::map<std::string, std::string> overlay_names;  ///< Of those that a generated widget had taken.
};

struct Plan {
  Build& build;
  model::Project& project;
  const Abilities& abilities;
  std::deque<Screen> screens;
  std::map<Digest, const model::Variable*> rules;
  std::set<std::string> variable_names;  ///< In lower case; empty until one is added.

  output::Behaviour& listed() const { return build.manifest.behaviour; }
  /// Adds a derived i16 whose name is `stem`, or near it.
  model::Variable& add_variable(std::string stem, source::Place place);
  /// The variable that follows `rule`, which is shared if another does so already.
  model::VariableRef derive(output::Behaviour::Rule rule, const model::Page& page, const model::Widget& widget,
                            std::string_view what);
  void note(const model::Page& page, const model::Widget& widget, std::string_view what, std::string_view by) const;
};

output::Behaviour::Element element_of(model::VariableRef variable);
/// 0 if the description gives none.
std::int64_t initial_of(model::VariableRef variable);

// The passes, in their order.

/// Makes a page for each language and each caller of a pop-up, generates dialogs, and leads every `goto` to its copy.
void make_screens(Plan& plan);
/// Splits the widgets that have conditions, or that lie on one that has.
void lower_conditions(Plan& plan, model::Page& page);
/// Gives bars, gauges and sliders that the family cannot show as they are a derived variable that counts steps.
void lower_levels(Plan& plan);

}  // namespace panelc::targets
