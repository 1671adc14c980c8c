// Fits one character into the fixed cell of a device font.

#include <algorithm>

#include "fonts/face_state.h"
#include "fonts/glyph_table.h"
#include "fonts/unicode.h"

namespace panelc::fonts {
namespace {

// The characters whose ink decides a face's size and baseline in a cell.
constexpr std::u32string_view kLetterSample = U"H0bdlgpy";
constexpr std::u32string_view kCapitalSample = U"H0";
constexpr std::u32string_view kIdeographSample = U"国永高蘭繁體한글";
/// Cells lower than this have no room for accents or full descenders.
constexpr int kTinyCell = 10;
/// In cells lower than this an ideograph's strokes are about a pixel wide, and come out uneven unless hinted.
constexpr int kDenseCell = 20;
/// Shrinking a glyph by a measured ratio usually fits it at once; hinting can call for a few more steps.
constexpr int kMostShrinks = 8;

Scale outline_scale(int width, int height, Hinting hinting) {
  return {std::max(width, 1) * kSubpixels, std::max(height, 1) * kSubpixels, hinting};
}

/// The box around the sample's characters, all drawn from one pen position.
Rect sample_ink(Face::State& face, std::u32string_view sample, const Scale& scale) {
  Rect ink;
  for (const char32_t code : sample) {
    const GlyphId id = face.facts().glyph_of(code);
    if (id != GlyphId(0)) ink = enclosure(ink, face.draw(id, scale).box());
  }
  return ink;
}

/// The largest square em, of whole pixels, at which the sample is at most `rows` high. 0 if the face lacks the sample.
int largest_em(Face::State& face, std::u32string_view sample, int rows, Hinting hinting) {
  constexpr int kTrialEm = 128;
  const Rect trial = sample_ink(face, sample, outline_scale(kTrialEm, kTrialEm, Hinting::kNone));
  if (trial.height < kTrialEm / 2) return 0;
  int em = rows * kTrialEm / trial.height + 1;
  while (em > 1 && sample_ink(face, sample, outline_scale(em, em, hinting)).height > rows) --em;
  return em;
}

/// For a face with no sample to measure, such as one of icons: its ascender and descender meet the cell's edges.
CellFit fit_by_metrics(const FaceFacts& face, Size cell, Hinting hinting) {
  const int em = cell.height * face.units_per_em / face.height;
  return {outline_scale(em, em, hinting), cell.height * face.ascent / face.height};
}

// Letters run from the top to the bottom of the cell, less some room above for accents. The em is then narrowed until
// a digit's advance fits, so that all ordinary letters keep one weight.
CellFit fit_letters(Face::State& face, Size cell, Hinting hinting) {
  const int headroom = cell.height < kTinyCell ? 0 : (cell.height + 2) / 8;
  const int footroom = cell.height / 24;
  const int rows = cell.height - headroom - footroom;
  // In the smallest cells capitals take all rows but one, and letters with tails ride up, as on a character LCD.
  const bool tiny = cell.height < kTinyCell;
  const int em =
      tiny ? largest_em(face, kCapitalSample, rows - 1, hinting) : largest_em(face, kLetterSample, rows, hinting);
  if (em == 0) return fit_by_metrics(face.facts(), cell, hinting);

  constexpr int kTrialEm = 256;
  const int digit = face.draw(face.facts().glyph_of(U'0'), outline_scale(kTrialEm, kTrialEm, Hinting::kNone)).advance;
  const int fitting = (cell.width * kSubpixels + kSubpixels / 8) * kTrialEm / std::max(digit, 1);
  // Tiny letters need every column they can get.
  const int widest = cell.height < 12 ? em * 5 / 4 : em;
  const Scale scale = outline_scale(std::min(fitting, widest), em, hinting);
  if (tiny) return {scale, rows - 1};
  const Rect ink = sample_ink(face, kLetterSample, scale);
  return {scale, cell.height - footroom - (rows - ink.height) / 2 - ink.bottom()};
}

// Ideographs fill the cell but for a thin gap to the next.
CellFit fit_ideographs(Face::State& face, Size cell, Hinting hinting) {
  const int gap = cell.height < 14 ? 0 : std::max(1, cell.height / 16);
  int em = largest_em(face, kIdeographSample, cell.height - gap, hinting);
  if (em == 0) return fit_by_metrics(face.facts(), cell, hinting);
  em = std::min(em, cell.height);
  const Scale scale = outline_scale(std::min(em, em * cell.width / cell.height), em, hinting);
  const Rect ink = sample_ink(face, kIdeographSample, scale);
  return {scale, (cell.height - ink.height) / 2 - ink.y};
}

CellFit fit_strike(const FaceFacts& face, Size cell) {
  Scale scale = nearest_strike(face, cell.height);
  const Strike& strike = face.strikes[scale.strike];
  if (face.monospaced) scale.zoom = std::clamp(cell.width / std::max(strike.width, 1), 1, scale.zoom);
  return {scale, (cell.height - strike.height * scale.zoom) / 2 + strike.ascent * scale.zoom};
}

CellFit fit_of(Face::State& face, Size cell, Hinting hinting, bool ideographs) {
  if (face.facts().is_bitmap()) return fit_strike(face.facts(), cell);
  return face.cell_fit({cell.width, cell.height, hinting, ideographs}, [&] {
    return ideographs ? fit_ideographs(face, cell, hinting) : fit_letters(face, cell, hinting);
  });
}

/// The letters of all outline faces share the size and baseline of the first that has a Latin alphabet.
Face::State& pattern_for(std::span<const Face* const> faces, Face::State& face) {
  if (face.facts().is_bitmap()) return face;
  for (const Face* other : faces) {
    if (other->has_glyph(U'H') && !other->state().facts().is_bitmap()) return other->state();
  }
  return face;
}

/// Draws an outline glyph, shrunk until it fits. One that stands on the baseline stays on it.
Glyph draw_to_fit(Face::State& face, GlyphId id, const CellFit& fit, Size cell, bool on_baseline) {
  Scale scale = fit.scale;
  const auto shrink = [](int& em, int room, int need) {
    if (need > room) em = std::max(1, em / kSubpixels * std::max(room, 1) / need) * kSubpixels;
    return need > room;
  };
  Glyph glyph = face.draw(id, scale);
  for (int step = 0; step < kMostShrinks; ++step) {
    const Rect ink = glyph.box();
    // A letter that touched both edges would run into its neighbours, as only a flat stroke such as `_` should.
    const bool joins = ink.height * 4 < ink.width;
    const bool spaced = on_baseline && cell.width >= 6 && !joins;
    const bool narrowed = shrink(scale.em_width, cell.width - (spaced ? 1 : 0), ink.width);
    const bool stands = on_baseline && ink.bottom() >= 0;
    const bool lowered =
        (stands && shrink(scale.em_height, fit.baseline, -ink.y)) || shrink(scale.em_height, cell.height, ink.height);
    if (!narrowed && !lowered) break;
    glyph = face.draw(id, scale);
  }
  return glyph;
}

/// Stretches a line or block so that `full_block`, the largest of its kind, would cover the cell and a little more.
Mask box_drawing_cell(Face::State& face, GlyphId id, GlyphId full_block, Size cell, Hinting hinting) {
  constexpr int kTrialEm = 256;
  const Rect trial = face.draw(full_block, outline_scale(kTrialEm, kTrialEm, Hinting::kNone)).box();
  const auto em = [](int side, int block) { return (side + 1) * kTrialEm / std::max(block, kTrialEm / 4) + 1; };
  const Scale scale = outline_scale(em(cell.width, trial.width), em(cell.height, trial.height), hinting);
  const Rect block = face.draw(full_block, scale).box();
  const Glyph glyph = face.draw(id, scale);
  Mask mask(cell);
  stamp(mask,
        {glyph.offset.x - block.x + (cell.width - block.width) / 2,
         glyph.offset.y - block.y + (cell.height - block.height) / 2},
        glyph.mask);
  return mask;
}

/// Merges columns of a bitmap glyph that is wider than its cell.
Mask squeezed(const Mask& ink, int width) {
  Mask narrow({width, ink.height()});
  for (int y = 0; y < ink.height(); ++y) {
    for (int x = 0; x < ink.width(); ++x) {
      std::uint8_t& merged = narrow.at(x * width / ink.width(), y);
      merged = std::max(merged, ink.at(x, y));
    }
  }
  return narrow;
}

Mask outline_or_bitmap_cell(std::span<const Face* const> faces, Face::State& face, char32_t code, Size cell,
                            Hinting hinting) {
  const FaceFacts& facts = face.facts();
  const GlyphId id = facts.glyph_of(code);
  const char32_t largest = code < U'▀' ? U'┼' : U'█';
  if (!facts.is_bitmap() && is_box_drawing(code) && facts.glyphs.contains(largest)) {
    return box_drawing_cell(face, id, facts.glyph_of(largest), cell, hinting);
  }
  const bool ideograph = is_ideographic(code);
  if (ideograph && hinting == Hinting::kMono && cell.height < kDenseCell) hinting = Hinting::kMonoDense;
  const CellFit fit = fit_of(ideograph ? face : pattern_for(faces, face), cell, hinting, ideograph);
  Glyph glyph = facts.is_bitmap() ? face.draw(id, fit.scale) : draw_to_fit(face, id, fit, cell, !ideograph);
  if (glyph.mask.width() > cell.width) glyph.mask = squeezed(glyph.mask, cell.width);

  // Centring the advance keeps the designer's side bearings, which put a full-width comma in its corner.
  const Size ink = glyph.mask.size();
  const int advance = (glyph.advance + kSubpixels / 2) / kSubpixels;
  const bool has_room = advance > 0 && advance <= cell.width;
  const int x = has_room ? (cell.width - advance) / 2 + glyph.offset.x : (cell.width - ink.width) / 2;
  int y = fit.baseline + glyph.offset.y;
  if (ink.height <= cell.height) y = std::clamp(y, 0, cell.height - ink.height);
  Mask mask(cell);
  // The last column stays clear if it can, to part this character from the next.
  stamp(mask, {std::clamp(x, 0, std::max(0, cell.width - ink.width - (facts.is_bitmap() ? 0 : 1))), y}, glyph.mask);
  return mask;
}

}  // namespace

Mask render_cell(std::span<const Face* const> faces, char32_t code, Size cell, Shades shades) {
  const auto found = std::find_if(faces.begin(), faces.end(), [&](const Face* f) { return f->has_glyph(code); });
  if (code == 0 || found == faces.end() || Rect::of(cell).empty()) return Mask(cell);
  const bool mono = shades == Shades::kMono;
  Mask mask = outline_or_bitmap_cell(faces, (*found)->state(), code, cell, mono ? Hinting::kMono : Hinting::kGrey);
  if (mono) {
    for (std::uint8_t& pixel : mask.pixels()) pixel = pixel >= 128 ? 255 : 0;
  }
  return mask;
}

}  // namespace panelc::fonts
