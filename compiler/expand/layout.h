#pragma once

#include "compiler/expand/element.h"

namespace panelc::expand {

/// The widgets of a page in the order in which they are drawn, each with a `box` or `at` in the page, and without
/// containers. With `both_ways`, each that lies elsewhere in a right-to-left language has an `rtl`.
std::vector<Element> lay_out(Workshop& shop, std::vector<Element> elements, Size page, const Node& padding,
                             bool both_ways);

}  // namespace panelc::expand
