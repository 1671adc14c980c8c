#pragma once

#include <string_view>
#include <vector>

#include "fonts/face.h"
#include "formats/image/image.h"

namespace panelc::fonts {

enum class Align { kLeft, kCenter, kRight };

struct Paragraph {
  std::string_view text;           ///< UTF-8. A line feed starts a new line.
  std::vector<const Face*> faces;  ///< Each character takes the first face that has it.
  int size = 16;                   ///< Pixels from the first face's ascender to its descender: one line's height.
  Align align = Align::kLeft;      ///< Of the lines among themselves.
  int wrap_width = 0;              ///< Break lines at spaces and between ideographs to fit this; 0 never breaks.
  Color color = kBlack;            ///< Only for colour glyphs, which take its alpha, and may have parts in it.
};

struct Measure {
  Size size;                      ///< Widest advance by lines times line height.
  std::vector<char32_t> missing;  ///< Characters that no face has, each once.
};

struct Ink {
  Size size;     ///< As in Measure.
  Point offset;  ///< Of the mask from the top left of `size`; accents and italics may overhang.
  Mask mask;
  Image colors;  ///< The colour glyphs, which the mask leaves out. Of its size, or empty if there are none.
};

// Both shape the text: kerning, ligatures, bidirectional order, Arabic joining, Thai marks.
Measure measure(const Paragraph& paragraph);
Ink render(const Paragraph& paragraph);

}  // namespace panelc::fonts
