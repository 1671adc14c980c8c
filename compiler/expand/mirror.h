#pragma once

#include "compiler/expand/element.h"

// Where a widget is in right-to-left languages. Its `rtl` is its corner there, or its box if the size differs too.

namespace panelc::expand {

/// A widget's `box`, or its `at` with no size.
std::optional<Rect> position_in(const Node& box, const Node& at);
/// Where `rtl` puts a widget that is otherwise at `own`.
std::optional<Rect> mirrored_position(const Node& rtl, Rect own);
/// Gives `widget` the shortest `rtl` that puts it at `mirrored`, which is none if it is there already.
void set_mirrored_position(Workshop& shop, Element& widget, Rect mirrored);
/// Moves an element to its `rtl`.
void move_to_mirrored_position(Workshop& shop, Element& element);

/// A plain widget at its `rtl`, with left and right alignment changed over.
const Node& mirrored(Workshop& shop, const Node& widget);

}  // namespace panelc::expand
