#pragma once

#include "compiler/source/document.h"
#include "compiler/source/inputs.h"
#include "compiler/source/schema_rules.h"

namespace panelc::source {

inline constexpr int kLanguageVersion = 1;

/// A description with its includes, validated against the schema.
struct Description {
  Document document;
  RuleBook rules;
  /// The keys of all files as one map. Sections such as `pages` hold the entries of every file, in the order written.
  const Node* root = &Node::absent();

  /// The family that declares a widget type; empty for a portable one.
  std::string family_of_widget(std::string_view type);
};

/// Returns whether every file could be read. Breaches of the schema are reported but do not count here, so that the
/// later checks can go on with the rest.
bool load_description(const std::string& path, Description& description, Inputs& inputs, Diagnostics& diagnostics);

}  // namespace panelc::source
