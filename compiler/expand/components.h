#pragma once

#include "compiler/expand/constants.h"
#include "compiler/expand/element.h"
#include "compiler/expand/variants.h"

namespace panelc::expand {

/// Reports components with a wrong name or parameter. Returns false if one uses itself.
bool check_components(Workshop& shop, const Node& components);

/// A page's `widgets` as a tree of containers and plain widgets: repeated, selected, substituted, styled, and with a
/// group for each instance of a component.
std::vector<Element> instantiate(Workshop& shop, Constants& constants, const Selection& selection, const Node& root,
                                 const Node& widgets, const Scope& scope);

/// Whether a widget in this list, or inside one, has a `repeat`.
bool has_repeat(const Node& widgets);

}  // namespace panelc::expand
