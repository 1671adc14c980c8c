#pragma once

#include <map>

#include "compiler/source/input_file.h"
#include "formats/image/image.h"

namespace panelc::source {

/// The pictures that an SVG shows, by the paths that it gives.
using LinkedFiles = std::map<std::string, InputFile>;

/// Has librsvg draw an SVG file to fill `size`, with `color` for `currentColor`. Safe from any thread.
/// Throws PlacedError, also if any part of it was left out.
Image draw_svg(const InputFile& file, const LinkedFiles& links, Size size, Color color);

}  // namespace panelc::source
