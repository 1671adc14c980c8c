#pragma once

#include "compiler/expand/element.h"

namespace panelc::expand {

/// The widgets of a page in the order in which they are drawn, each with a `box` or `at` in the page, and without
/// containers.
std::vector<Element> lay_out(Workshop& shop, std::vector<Element> elements, Size page, const Node& padding);

}  // namespace panelc::expand
