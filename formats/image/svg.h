#pragma once

#include "formats/image/decode.h"

namespace panelc::image {

/// A picture that an SVG shows.
struct SvgPicture {
  std::string name;  ///< Of the PNG file that the markup expects beside itself.
  int line = 0;
  Bytes embedded;    ///< The picture's own file, or else
  std::string link;  ///< its path, from the SVG's folder.
};

/// An SVG made ready for librsvg: plain UTF-8 that needs no font, and no file but its pictures.
struct Svg {
  Info info;
  std::string markup;
  std::vector<SvgPicture> pictures;
};

/// Draws nothing. Any `color` but black becomes the drawing's `currentColor`. Throws UnsupportedFormat for what librsvg
/// would leave out, or would draw differently from one machine to the next.
Svg prepare_svg(ByteView file, Color color = kBlack);

/// Throws UnsupportedFormat if what librsvg printed under RSVG_LOG tells of something that it left out.
void check_svg_log(std::string_view log);

}  // namespace panelc::image
