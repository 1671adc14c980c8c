#pragma once

#include "compiler/paint/page_art.h"
#include "compiler/targets/build.h"

// What lies behind live text. A record's colours have no alpha, so it is settled when the project is built.

namespace panelc::topway {

/// The style's background, if a record can hold it.
std::optional<Color> solid_background(const model::LiveStyle& style);

/// The page's picture, with the translucent backgrounds of its live text.
paint::View page_picture(const paint::PageArt& art, const model::Page& page);

/// The style's colour, blended with the mean of what lies behind `box`.
Color solid_text_color(targets::Build& build, const model::Page& page, const model::LiveStyle& style, Rect box);

}  // namespace panelc::topway
