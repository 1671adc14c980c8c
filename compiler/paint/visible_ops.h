#pragma once

#include "compiler/paint/scene.h"

namespace panelc::paint {

/// The steps that show in a view, in order, moved so that the view's top left corner is the origin. Hashing and
/// painting both start from these, so equal looks at different places are found equal.
std::vector<Op> visible_ops(const View& view);

}  // namespace panelc::paint
