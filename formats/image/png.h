#pragma once

#include "formats/bytes.h"
#include "formats/image/image.h"

namespace panelc::image {

/// 8-bit RGB, or RGBA if any pixel is not opaque. Holds no time stamp.
Bytes encode_png(const Image& image);

}  // namespace panelc::image
