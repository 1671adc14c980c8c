#pragma once

#include "compiler/source/document.h"
#include "compiler/source/inputs.h"
#include "compiler/source/schema_rules.h"

namespace panelc::source {

inline constexpr int kLanguageVersion = 1;

/// The pages of a description in one language.
struct Translation {
  std::string name;
  int number = 0;  ///< Its position under `languages`.
  /// As the root's, with the same pages and widgets in the same order.
  const Node* pages = &Node::absent();
  const Node* overlay = &Node::absent();
  /// A map from each of panelc's own words (`Yes`, `No`, `OK`, `Cancel`) to its translation, where there is one.
  const Node* words = &Node::absent();
  bool is_source = false;  ///< So it lacks no translation.
  bool right_to_left = false;
  Place place;  ///< Where it is declared.
};

/// A description with its includes.
struct Description {
  Document document;
  RuleBook rules;
  /// The keys of all files as one map. Sections such as `pages` hold the entries of every file, in the order written.
  const Node* root = &Node::absent();
  /// The languages to build, once it is expanded. Empty if it has no `languages`.
  std::vector<Translation> translations;

  /// The schema of all widgets, with a case for each type.
  const Rule& widget_rule();
  /// Checks `root` against the schema. A section with a bad entry stays valid itself, so that the others are read.
  void validate(Diagnostics& diagnostics);
  /// The family that declares a widget type; empty for a portable one.
  std::string family_of_widget(std::string_view type);

 private:
  const Rule* widget_rule_ = nullptr;
};

/// Returns whether every file could be read.
bool load_description(const std::string& path, Description& description, Inputs& inputs, Diagnostics& diagnostics);

}  // namespace panelc::source
