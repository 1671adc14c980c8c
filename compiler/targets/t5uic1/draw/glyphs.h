#pragma once

#include <map>

#include "fonts/face.h"
#include "formats/image/image.h"

namespace panelc::t5uic1 {

/// The display's font memory. What the font file does not cover is drawn from the default monospaced face, which stands
/// in for the font that a real display holds already.
class Glyphs {
 public:
  explicit Glyphs(Bytes font) : font_(std::move(font)) {}

  /// Takes one character from `text`, and returns its cell at this size. A GB2312 character's cell is square.
  const Mask& next(ByteReader& text, int size_code);

 private:
  Mask draw(ByteView character, int size_code) const;

  Bytes font_;
  fonts::Face stand_in_{fonts::Builtin::kMonoBold};
  std::map<std::pair<int, std::string>, Mask> drawn_;
};

}  // namespace panelc::t5uic1
