#pragma once

#include "compiler/model/lookup.h"

namespace panelc::model {

/// Reports a `color` key that is meant for this image, if it could change nothing.
void check_current_color(const Lookup& lookup, const ImageAsset& image, const source::Node& value);

/// Sets the interval from the delays in the frames' files. A display knows one interval, so frames that last longer
/// than others are repeated; where that cannot be, this warns at `place`.
void pace_animation(Animation& animation, source::Diagnostics& diagnostics, Place place);

}  // namespace panelc::model
