#include "fonts/layout.h"

#include <fmt/core.h>

#include <algorithm>

#include "fonts/code_page.h"
#include "fonts/shaping.h"
#include "fonts/unicode.h"
#include "formats/image/pixels.h"

namespace panelc::fonts {
namespace {

/// Glyphs are drawn at quarters of a pixel, which keeps small text evenly spaced.
constexpr int kPenStep = kSubpixels / 4;
/// Far past any display. Positions are clamped to it, so that sums of them fit an int.
constexpr std::int64_t kFarthestPixel = 1 << 24;
constexpr std::int64_t kMostInkPixels = 64 << 20;
constexpr int kLargestTextSize = 4096;

int clamped_pixels(std::int64_t pixels) {
  return static_cast<int>(std::clamp(pixels, -kFarthestPixel, kFarthestPixel));
}
int pixels_up(std::int64_t subpixels) {
  return clamped_pixels((subpixels + kSubpixels - 1) / kSubpixels);
}
/// Rounds down, negative lengths too.
int pixels_down(std::int64_t subpixels) {
  return clamped_pixels((subpixels & -kSubpixels) / kSubpixels);
}

/// The text of each line. Accents are joined to their letters, so that a face needs no glyph for the accent alone.
std::vector<std::u32string> split_lines(const Paragraph& paragraph) {
  const auto drawable = [&](char32_t code) {
    return std::any_of(paragraph.faces.begin(), paragraph.faces.end(), [&](auto* f) { return f->has_glyph(code); });
  };
  std::vector<std::u32string> lines(1);
  for (const char32_t code : to_utf32(paragraph.text)) {
    std::u32string& line = lines.back();
    const auto both = is_mark(code) && !line.empty() ? compose(line.back(), code) : std::nullopt;
    if (both && drawable(*both)) {
      line.back() = *both;
    } else if (code == U'\n') {
      lines.emplace_back();
    } else if (code != U'\r') {
      line += code == U'\t' ? U' ' : code;
    }
  }
  return lines;
}

/// A paragraph, shaped and broken into lines.
class Typesetting {
 public:
  explicit Typesetting(const Paragraph& paragraph) {
    if (paragraph.faces.empty()) throw std::logic_error("a paragraph needs a face");
    size_faces(paragraph.faces, std::clamp(paragraph.size, 1, kLargestTextSize));
    for (std::u32string& text : split_lines(paragraph)) {
      add_lines(Shaper(std::move(text), faces_, missing_), paragraph.wrap_width);
    }
  }

  Measure measure() const {
    std::int64_t widest = 0;
    for (const ShapedLine& line : lines_) widest = std::max(widest, line.advance);
    return {{pixels_up(widest), clamped_pixels(std::ssize(lines_) * line_height_)}, missing_};
  }

  Ink render(Align align, Color color) const;

 private:
  void size_faces(const std::vector<const Face*>& faces, int size);
  void add_lines(const Shaper& shaper, int wrap_width);

  std::vector<SizedFace> faces_;
  int line_height_ = 0;
  int baseline_ = 0;
  std::vector<ShapedLine> lines_;
  std::vector<char32_t> missing_;
};

// The first face sets the line. The others share its em and its baseline, as they would in a word processor.
void Typesetting::size_faces(const std::vector<const Face*>& faces, int size) {
  const FaceFacts& first = faces.front()->state().facts();
  int em = 0;
  if (first.is_bitmap()) {
    const Scale scale = nearest_strike(first, size);
    const Strike& strike = first.strikes[scale.strike];
    line_height_ = std::max(size, strike.height * scale.zoom);
    baseline_ = (line_height_ - strike.height * scale.zoom) / 2 + strike.ascent * scale.zoom;
    em = strike.height * scale.zoom * kSubpixels * 7 / 8;
  } else {
    line_height_ = size;
    baseline_ = (size * first.ascent + first.height / 2) / first.height;
    em = static_cast<int>(std::int64_t{size} * kSubpixels * first.units_per_em / first.height);
  }
  for (const Face* face : faces) {
    const FaceFacts& facts = face->state().facts();
    // Emoji fill their own line, which must be no higher than this one.
    const auto filling = static_cast<int>(std::int64_t{line_height_} * kSubpixels * facts.units_per_em / facts.height);
    const int own_em = facts.colored ? std::min(em, filling) : em;
    faces_.push_back({&face->state(), facts.is_bitmap() ? nearest_strike(facts, size) : Scale{own_em, own_em}});
  }
}

// Each line takes as much as fits. A word that is too long by itself stays whole, and shows in the measure.
void Typesetting::add_lines(const Shaper& shaper, int wrap_width) {
  const std::u32string& text = shaper.text();
  const auto fits = [&](const ShapedLine& line) { return wrap_width <= 0 || pixels_up(line.advance) <= wrap_width; };
  ShapedLine line = shaper.shape(0, text.size());
  if (!fits(line)) {
    std::size_t begin = 0;
    std::size_t taken = 0;
    for (std::size_t next = 1; next <= text.size(); ++next) {
      if (next < text.size() && !may_break_between(text[next - 1], text[next])) continue;
      std::size_t end = next;
      while (end > taken && text[end - 1] == U' ') --end;
      if (end == taken && next < text.size()) continue;  // Only an indent so far.
      ShapedLine longer = shaper.shape(begin, end);
      if (!fits(longer) && taken > begin) {
        lines_.push_back(std::move(line));
        begin = taken;
        longer = shaper.shape(begin, end);
      }
      line = std::move(longer);
      taken = next;
    }
  }
  lines_.push_back(std::move(line));
}

Ink Typesetting::render(Align align, Color color) const {
  struct Impression {
    std::shared_ptr<const Glyph> glyph;
    Rect box;
  };
  const Size size = measure().size;
  std::vector<Impression> impressions;
  Rect bounds;
  std::int64_t baseline = baseline_;
  for (const ShapedLine& line : lines_) {
    const int spare = size.width - pixels_up(line.advance);
    const int indent = align == Align::kLeft ? 0 : align == Align::kCenter ? spare / 2 : spare;
    for (const PlacedGlyph& placed : line.glyphs) {
      const std::int64_t pen = placed.x + kPenStep / 2;
      const int shift = static_cast<int>(pen & (kSubpixels - kPenStep));
      Scale scale = placed.face->scale;
      if (placed.face->state->facts().colored) scale.foreground = {color.r, color.g, color.b};
      auto glyph = placed.face->state->draw_cached(placed.id, scale, shift);
      const Rect box = glyph->box().moved(indent + pixels_down(pen),
                                          clamped_pixels(baseline) + pixels_down(placed.y + kSubpixels / 2));
      if (box.empty()) continue;
      bounds = enclosure(bounds, box);
      if (std::int64_t{bounds.width} * bounds.height > kMostInkPixels) {
        throw Error("limit", fmt::format("a text of {}x{} pixels is too large to draw", size.width, size.height),
                    "shorten it, or lower its size");
      }
      impressions.push_back({std::move(glyph), box});
    }
    baseline += line_height_;
  }
  Ink ink{size, bounds.origin(), Mask(bounds.size())};
  for (const auto& [glyph, box] : impressions) {
    const Point at{box.x - bounds.x, box.y - bounds.y};
    if (glyph->colors.pixels().empty()) {
      stamp(ink.mask, at, glyph->mask);
      continue;
    }
    if (ink.colors.pixels().empty()) ink.colors = Image(bounds.size(), kClear);
    image::draw(ink.colors, at, glyph->colors);
  }
  for (Color& pixel : ink.colors.pixels()) pixel.a = static_cast<std::uint8_t>((pixel.a * color.a + 127) / 255);
  return ink;
}

}  // namespace

Measure measure(const Paragraph& paragraph) {
  return Typesetting(paragraph).measure();
}

Ink render(const Paragraph& paragraph) {
  return Typesetting(paragraph).render(paragraph.align, paragraph.color);
}

}  // namespace panelc::fonts
