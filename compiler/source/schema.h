#pragma once

#include "compiler/source/document.h"
#include "compiler/source/schema_rules.h"

namespace panelc::source {

/// Reports every breach of `rule`, and adds the values concerned to Document::invalid. Maps and lists are walked here,
/// so that a widget's schema is chosen by its type and the key at fault is named; valijson judges each scalar.
void validate(const Node& root, const Rule& rule, Document& document, Diagnostics& diagnostics);

}  // namespace panelc::source
