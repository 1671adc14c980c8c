#pragma once

#include "compiler/source/document.h"
#include "compiler/source/schema_rules.h"

namespace panelc::source {

struct Validation {
  const Node* key = nullptr;  ///< The key whose value it is, for messages.
  bool as_typed = false;      ///< Passes over widgets, and over text with a `$`, since they are yet to be expanded.
};

/// Reports every breach of `rule`, and adds the values concerned to Document::invalid. Maps and lists are walked here,
/// so that a widget's schema is chosen by its type and the key at fault is named; valijson judges each scalar.
/// An empty value that is invalid already stands for an error that has been reported.
bool validate(const Node& root, const Rule& rule, Document& document, Diagnostics& diagnostics, Validation how = {});

}  // namespace panelc::source
