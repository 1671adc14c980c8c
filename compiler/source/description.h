#pragma once

#include "compiler/source/document.h"
#include "compiler/source/inputs.h"
#include "compiler/source/schema_rules.h"

namespace panelc::source {

inline constexpr int kLanguageVersion = 1;

/// A description with its includes.
struct Description {
  Document document;
  RuleBook rules;
  /// The keys of all files as one map. Sections such as `pages` hold the entries of every file, in the order written.
  const Node* root = &Node::absent();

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
