#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include <array>
#include <compare>
#include <memory>

#include "formats/bytes.h"
#include "formats/image/image.h"

namespace panelc::fonts {

/// Lengths that need fractions are in 64ths of a pixel, as in FreeType.
inline constexpr int kSubpixels = 64;

using GlyphId = Strong<struct GlyphIdTag, std::uint32_t>;

enum class Hinting {
  kNone,
  kVertical,   ///< Crisp baselines and x-heights with true advances, for labels.
  kGrey,       ///< Stems on whole pixels both ways, for cells.
  kMono,       ///< One bit, by the face's own hints.
  kMonoDense,  ///< One bit, by FreeType's hints: few faces have their own for small ideographs.
};

/// How large, and in what manner, a face's glyphs are drawn.
struct Scale {
  // An outline face's em, in subpixels.
  int em_width = 0;
  int em_height = 0;
  Hinting hinting = Hinting::kVertical;
  // A bitmap face's strike, and how many pixels each way stand for one of its own.
  int strike = 0;
  int zoom = 1;
  /// Red, green and blue for the parts of a colour glyph that take the colour of the text.
  std::array<std::uint8_t, 3> foreground{};
  friend auto operator<=>(const Scale&, const Scale&) = default;
};

struct Glyph {
  Mask mask;
  Point offset;     ///< Of the mask's top left from the pen on the baseline; y grows downwards.
  int advance = 0;  ///< In subpixels.
  Image colors;     ///< Empty but for a colour glyph, whose mask is the alpha of this.

  Rect box() const { return Rect::at(offset, mask.size()); }
};

/// One FreeType face with a library of its own, for one thread at a time.
class Rasteriser {
 public:
  /// `file` must outlive this. Throws as Face's constructor does.
  Rasteriser(ByteView file, int index, std::optional<int> weight);

  FT_Face face() const { return face_.get(); }
  /// Cropped to its ink, with outlines moved right by `shift` subpixels. Throws FormatError if the glyph is damaged.
  Glyph draw(GlyphId id, const Scale& scale, int shift = 0);

 private:
  struct Release {
    void operator()(FT_Library library) const;
    void operator()(FT_Face face) const;
  };

  void set_weight(int weight);
  Glyph draw_plain(GlyphId id, const Scale& scale, int shift);
  FT_Error select(const Scale& scale);
  FT_Error render(GlyphId id, Hinting hinting, int shift);

  FT_MemoryRec_ memory_;
  std::unique_ptr<FT_LibraryRec_, Release> library_;
  std::unique_ptr<FT_FaceRec_, Release> face_;
  std::optional<Scale> selected_;
};

/// Adds a glyph's ink to `canvas`, clipped, with its mask's top left at `at`.
void stamp(Mask& canvas, Point at, const Mask& ink);

}  // namespace panelc::fonts
