#pragma once

#include "compiler/expand/element.h"

namespace panelc::expand {

/// The size at which an entry of `images` is shown; for a folder, that of its largest picture, or of the one with the
/// ID `member`. Empty if it cannot be read, which the model reports.
Size picture_size(Workshop& shop, const Node& image, Size screen, std::optional<int> member = std::nullopt);

/// Replaces the `box` of an element that is to be centred by its `at`. An `image` that is too large keeps the box, and
/// so shrinks to it.
void centre_picture(Workshop& shop, const Node& images, Size screen, Element& picture);

/// A picture's size after its `scale`.
Size scaled_size(Size natural, double scale);

}  // namespace panelc::expand
