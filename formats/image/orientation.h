#pragma once

#include "formats/bytes.h"
#include "formats/image/image.h"

// An orientation is Exif's number, from 1 (as stored) to 8.

namespace panelc::image {

/// From Exif data, with or without the name that JPEG puts before it. Nothing if it gives none.
/// Editors often leave Exif data damaged, and viewers then show the picture as stored. So do we.
std::optional<int> exif_orientation(ByteView exif);
Size upright(Size stored, int orientation);
Image upright(Image stored, int orientation);

}  // namespace panelc::image
