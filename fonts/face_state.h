#pragma once

#include <hb.h>

#include <functional>
#include <map>
#include <mutex>
#include <tuple>
#include <unordered_map>

#include "fonts/face.h"
#include "fonts/rasteriser.h"

namespace panelc::fonts {

/// One size of a bitmap face, in pixels.
struct Strike {
  int width = 0;
  int ascent = 0;
  int height = 0;
};

/// What is known of a face once it is open. It never changes afterwards.
struct FaceFacts {
  std::string name;
  bool monospaced = false;
  bool colored = false;
  // Of an outline face, or one of colour bitmaps, which is scaled like one; in its own units.
  int units_per_em = 1;
  int ascent = 1;
  int height = 1;               ///< From the ascender to the descender.
  std::vector<Strike> strikes;  ///< Empty for an outline face.
  std::unordered_map<char32_t, GlyphId> glyphs;
  /// Works in the face's own units. Null for a face without OpenType tables.
  std::unique_ptr<hb_font_t, decltype(&hb_font_destroy)> shaper{nullptr, hb_font_destroy};

  bool is_bitmap() const { return !strikes.empty(); }
  /// Glyph 0, the face's sign for a missing character, if it has none.
  GlyphId glyph_of(char32_t code) const;
};

/// Where a face's glyphs go in a device font's cell.
struct CellFit {
  Scale scale;
  int baseline = 0;  ///< Rows above it.
};

/// The part of a Face that only this folder sees. Every member may be called from any thread.
struct Face::State {
 public:
  State(Bytes file, int index, std::optional<int> weight);
  explicit State(ByteView embedded_file);

  const FaceFacts& facts();
  Glyph draw(GlyphId id, const Scale& scale);
  /// As Rasteriser::draw(), but remembered, since labels use the same few glyphs over and over.
  std::shared_ptr<const Glyph> draw_cached(GlyphId id, const Scale& scale, int shift);

  /// The cell's width and height, the hinting, and whether the fit is for ideographs.
  using FitKey = std::tuple<int, int, Hinting, bool>;
  /// Calls `find` only the first time.
  CellFit cell_fit(const FitKey& key, const std::function<CellFit()>& find);

 private:
  class Loan;
  void open();
  static hb_blob_t* load_table(hb_face_t* face, hb_tag_t tag, void* state);

  Bytes owned_;
  ByteView file_;
  int index_ = 0;
  std::optional<int> weight_;
  std::once_flag opened_;
  std::mutex mutex_;  ///< Guards the four members after it.
  std::vector<std::unique_ptr<Rasteriser>> idle_;
  std::map<std::tuple<std::uint32_t, int, Scale>, std::shared_ptr<const Glyph>> drawn_;
  std::size_t drawn_bytes_ = 0;
  std::map<FitKey, CellFit> fits_;
  FaceFacts facts_;
};

/// The strike nearest to `height` pixels, magnified by a whole number where the height is at least twice its own.
Scale nearest_strike(const FaceFacts& face, int height);

}  // namespace panelc::fonts
