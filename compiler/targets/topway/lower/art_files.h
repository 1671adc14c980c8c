#pragma once

#include "compiler/targets/topway/lower/lowering.h"
#include "formats/topway/file_names.h"

// Views into the content of DP, DI and ANI files, through the cache. Safe from parallel jobs.

namespace panelc::topway {

output::Blob paint_picture(targets::Build& build, const paint::View& view, image::Dither dither);
/// An icon file for one view, or an animation file for several of the same size.
output::Blob paint_sprite(targets::Build& build, std::span<const paint::View> frames, image::Dither dither);
/// The files of an image that has `as`: one picture or animation, or an icon for each frame.
std::vector<output::Blob> paint_image(targets::Build& build, const model::ImageAsset& image, Color matte);
/// Whether any frame of an image that has files is not fully opaque.
bool has_alpha(targets::Build& build, const model::ImageAsset& image);
/// `icon`, which was painted from `view`, with `key` wherever the view's extra steps leave the page as it is.
output::Blob see_through(targets::Build& build, const output::Blob& icon, const paint::View& view, Rgb565 key);

/// A key colour that none of these icons holds, and that is the same in either channel order. Black or white, which
/// vendor output has, if possible.
std::optional<Rgb565> unused_key_color(output::Store& store, std::span<const output::Blob> icons);

}  // namespace panelc::topway
