#pragma once

#include "compiler/targets/remote.h"

// Values as a user writes them: an `f32` with its decimals, and a number that has one of the `values` by that name.

namespace panelc::targets {

/// Throws Error with the check `bad-option` for a value that the variable cannot have.
VariableValue value_from_text(const VariableElement& element, std::string_view text);
std::string value_text(const VariableElement& element, const VariableValue& value);

}  // namespace panelc::targets
