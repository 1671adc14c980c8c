#pragma once

#include <span>
#include <string>

#include "fonts/face_state.h"

namespace panelc::fonts {

/// A face at the size that a paragraph uses it.
struct SizedFace {
  Face::State* state = nullptr;
  Scale scale;
};

/// Lengths are in subpixels from the start of the line's baseline; y grows downwards.
struct PlacedGlyph {
  const SizedFace* face = nullptr;
  GlyphId id;
  std::int64_t x = 0;
  std::int64_t y = 0;
};

struct ShapedLine {
  std::vector<PlacedGlyph> glyphs;
  std::int64_t advance = 0;
};

/// Text without line feeds, with each character's face, script and direction worked out.
///
/// This drives HarfBuzz and FriBidi as libraqm does. libraqm itself parses the face's tables anew for every string,
/// which costs far more than shaping a label, and takes its language from the locale.
class Shaper {
 public:
  /// `faces` must not be empty, and must outlive this. Characters that none has are added to `missing`.
  Shaper(std::u32string text, std::span<const SizedFace> faces, std::vector<char32_t>& missing);

  const std::u32string& text() const { return text_; }
  /// The characters from `begin` up to `end` as one line, from left to right.
  ShapedLine shape(std::size_t begin, std::size_t end) const;

 private:
  struct Traits {
    const SizedFace* face = nullptr;
    hb_script_t script = HB_SCRIPT_COMMON;
    int level = 0;  ///< Of bidirectional embedding: odd runs from right to left.
    friend bool operator==(const Traits&, const Traits&) = default;
  };
  struct Run {
    std::size_t begin = 0;
    std::size_t end = 0;
    Traits traits;
  };

  void choose_faces(std::span<const SizedFace> faces, std::vector<char32_t>& missing);
  void find_scripts();
  void find_levels();
  std::vector<Run> visual_runs(std::size_t begin, std::size_t end) const;
  void shape_with_tables(const Run& run, ShapedLine& line) const;
  void shape_plainly(const Run& run, ShapedLine& line) const;

  std::u32string text_;
  std::vector<Traits> traits_;
};

}  // namespace panelc::fonts
