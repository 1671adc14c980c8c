#pragma once

#include "compiler/paint/page_art.h"
#include "compiler/targets/build.h"

// What lies behind live text. A record's colours have no alpha, so it is settled when the project is built.

namespace panelc::topway {

/// The style's background, if a record can hold it.
std::optional<Color> solid_background(const model::LiveStyle& style);

/// Whether the widget's record may shrink to a line in the middle of its box. The page then has to show the rest of its
/// background, so it may not if the display can hide or change that.
bool is_centred(const model::Project& project, const model::Widget& widget, const model::LiveStyle& style);

/// The page's picture, with those backgrounds of live text that a record cannot draw whole.
paint::View page_picture(const model::Project& project, const paint::PageArt& art, const model::Page& page);

/// The style's colour, blended with the mean of what lies behind `box`.
Color solid_text_color(targets::Build& build, const model::Page& page, const model::LiveStyle& style, Rect box);

}  // namespace panelc::topway
