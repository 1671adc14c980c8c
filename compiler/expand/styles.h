#pragma once

#include "compiler/expand/constants.h"
#include "compiler/expand/element.h"

namespace panelc::expand {

/// Reports the keys that no style may hold.
void check_styles(Workshop& shop, const Node& styles);

/// Replaces the element's `style` by the keys that it lacks: those of its styles, the last one first, and then those of
/// the style that is named after its type.
void apply_styles(Workshop& shop, Constants& constants, const Node& styles, Element& element);

}  // namespace panelc::expand
