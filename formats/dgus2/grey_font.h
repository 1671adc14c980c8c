#pragma once

#include <map>

#include "formats/bytes.h"
#include "formats/image/image.h"

// Anti-aliased fonts with proportional widths: of one size for grey text, or of many in place of font 0.

namespace panelc::dgus2 {

struct GreyGlyph {
  enum class Kind : std::uint8_t { kCarriageReturn = 1, kLineFeed = 2, kSpace = 3, kInk = 15 };

  Kind kind = Kind::kInk;
  int width = 0;  ///< Also its advance.
  Mask ink;       ///< `width` by the face's height if the kind is kInk; else empty. Files keep the top four bits.
  friend bool operator==(const GreyGlyph&, const GreyGlyph&) = default;
};

struct GreyFace {
  Size cell;
  std::map<char32_t, GreyGlyph> glyphs;
  friend bool operator==(const GreyFace&, const GreyFace&) = default;
};

/// Whether the file begins like a grey font of either kind.
bool is_grey_font(ByteView file);

/// The one face, or the many from the smallest up. Never empty. Throws FormatError.
std::vector<GreyFace> read_grey_font(ByteView file);

// These write the glyphs of codes below 256.
Bytes write_grey_font(const GreyFace& face);
/// `faces` run from the smallest up.
Bytes write_grey_family(const std::vector<GreyFace>& faces);

/// The face that a control's character width selects: the largest that is no wider, or else the smallest.
const GreyFace& face_for_width(const std::vector<GreyFace>& faces, int width);

}  // namespace panelc::dgus2
