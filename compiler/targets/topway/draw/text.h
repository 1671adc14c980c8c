#pragma once

#include "compiler/targets/topway/draw/draw.h"

namespace panelc::topway {

/// Text as an element draws it.
struct TextRun {
  Rect box;
  std::string bytes;  ///< In the module's code page.
  FontId font;
  Color color;
  Alignment alignment = Alignment::kLeft;
};

/// Draws from the top of the box, and clips to it. Fonts with files are drawn from them; the rest are imitated.
void draw_text(Image& canvas, const Module& module, const ScreenState& state, const TextRun& run);

}  // namespace panelc::topway
