#include "fonts/color_layers.h"

#include <fmt/core.h>
#include FT_COLOR_H
#include FT_OUTLINE_H
#include FT_TRUETYPE_TABLES_H

#include <cmath>
#include <numbers>

#include "fonts/color_math.h"
#include "formats/unsupported.h"

// FreeType reads version 0 of the COLR table. Debian 12 builds it without version 1, whose graph of paints it would
// leave to its caller to paint anyway, so that is read here.

namespace panelc::fonts {
namespace {

using colr::Affine;
using colr::Spot;
using colr::Tint;
using Layer = std::vector<Tint>;

/// Where the table has the offsets of its list of glyphs and of its list of layers.
constexpr std::size_t kGlyphListField = 14;
constexpr std::size_t kLayerListField = 18;

/// Each is followed by a variable twin, but for layers, outlines, glyphs and composites. We draw its default values.
enum PaintFormat : std::uint8_t {
  kPaintLayers = 1,
  kPaintSolid = 2,
  kPaintLinear = 4,
  kPaintRadial = 6,
  kPaintSweep = 8,
  kPaintOutline = 10,
  kPaintGlyph = 11,
  kPaintTransform = 12,
  kPaintTranslate = 14,
  // Each of these four comes again two later, around a centre.
  kPaintScale = 16,
  kPaintScaleEvenly = 20,
  kPaintRotate = 24,
  kPaintSkew = 28,
  kPaintComposite = 32,
};

constexpr FT_UInt kTextColorIndex = 0xFFFF;
constexpr int kDeepestPaint = 32;
constexpr int kMostPaints = 20'000;
/// An emoji of about 500 pixels.
constexpr std::int64_t kMostLayerPixels = 1 << 20;
constexpr std::int64_t kMostPaintedPixels = std::int64_t{1} << 30;
/// In subpixels. FreeType draws no outline that reaches farther.
constexpr double kFarthestLayerPoint = 1 << 23;

/// One paint's fields, in their order.
class PaintFields : public ByteReader {
 public:
  PaintFields(ByteView table, std::size_t start) : ByteReader(table, Endian::kBig), start_(start) { seek(start); }

  std::size_t offset() { return start_ + number(3); }
  double length() { return static_cast<std::int16_t>(u16()); }
  Spot spot() { return {length(), length()}; }
  double fraction() { return length() / 0x4000; }
  double fixed() { return static_cast<std::int32_t>(u32()) / double{0x10000}; }
  double radians() { return fraction() * std::numbers::pi; }

 private:
  std::size_t start_;
};

Affine read_movement(ByteView table, int format, PaintFields& in) {
  Affine move;
  if (format < kPaintTranslate) {
    PaintFields matrix(table, in.offset());
    for (double* field : {&move.xx, &move.yx, &move.xy, &move.yy, &move.dx, &move.dy}) *field = matrix.fixed();
  } else if (format < kPaintScale) {
    move = {.dx = in.length(), .dy = in.length()};
  } else if (format < kPaintRotate) {
    move.xx = in.fraction();
    move.yy = format < kPaintScaleEvenly ? in.fraction() : move.xx;
  } else if (format < kPaintSkew) {
    const double angle = in.radians();
    move = {std::cos(angle), -std::sin(angle), 0, std::sin(angle), std::cos(angle), 0};
  } else {
    move = {.xy = -std::tan(in.radians()), .yx = std::tan(in.radians())};
  }
  if (format < kPaintScale || (format & 2) == 0) return move;
  const Spot centre = in.spot();
  return Affine{.dx = centre.x, .dy = centre.y} * move * Affine{.dx = -centre.x, .dy = -centre.y};
}

/// Empty if the face has none.
Bytes colr_table(FT_Face face) {
  constexpr FT_ULong kTag = FT_MAKE_TAG('C', 'O', 'L', 'R');
  FT_ULong length = 0;
  if (FT_Load_Sfnt_Table(face, kTag, 0, nullptr, &length) != 0) return {};
  Bytes table(length);
  return FT_Load_Sfnt_Table(face, kTag, 0, table.data(), &length) == 0 ? table : Bytes();
}

/// The offset of a glyph's first paint, if version 1 has the glyph.
std::optional<std::size_t> first_paint(ByteView table, FT_UInt glyph) {
  ByteReader in(table, Endian::kBig);
  const std::size_t list = table.empty() || in.u16() == 0 ? 0 : in.seek(kGlyphListField).u32();
  for (std::uint32_t left = list == 0 ? 0 : in.seek(list).u32(); left > 0; --left) {
    const bool found = in.u16() == glyph;
    const std::size_t paint = list + in.u32();
    if (found) return paint;
  }
  return std::nullopt;
}

/// Paints one glyph. Its layers have rows from the bottom, as a face's y grows upwards.
class LayerPainter {
 public:
  LayerPainter(FT_Face face, ByteView table, GlyphId id, const Scale& scale, Size size)
      : face_(face), table_(table), id_(id), scale_(scale), size_(size) {
    FT_Palette_Data data;
    FT_Color* colors = nullptr;
    require(FT_Palette_Data_Get(face, &data) == 0 && FT_Palette_Select(face, 0, &colors) == 0);
    palette_ = {colors, data.num_palette_entries};
  }

  Layer paint_glyph(FT_UInt glyph, const Affine& to_pixels, int depth) {
    if (const auto first = first_paint(table_, glyph)) return paint(*first, to_pixels, depth);
    Layer all = filled({});
    FT_LayerIterator layers{};
    for (FT_UInt part = 0, color = 0; FT_Get_Color_Glyph_Layer(face_, glyph, &part, &color, &layers) != 0;) {
      lay(all, clipped(filled(tint_of(color, 1)), part, to_pixels), FT_COLR_COMPOSITE_SRC_OVER);
    }
    return all;
  }

 private:
  void require(bool sound) const {
    if (!sound) throw FormatError(fmt::format("the colour layers of glyph {} of the font are damaged", id_.value));
  }

  [[noreturn]] void refuse(std::string_view what) const {
    throw UnsupportedFormat(fmt::format("glyph {} of the font uses {}, which cannot be drawn", id_.value, what),
                            "use another face for this character, or an image");
  }

  Layer filled(const Tint& tint) {
    const std::int64_t pixels = std::int64_t{size_.width} * size_.height;
    if (pixels > kMostLayerPixels || ++layers_ * pixels > kMostPaintedPixels) {
      throw Error("limit", fmt::format("glyph {} of the font is too large to draw", id_.value),
                  "lower the text's size");
    }
    return Layer(pixels, tint);
  }

  Tint tint_of(FT_UInt index, double opacity) const {
    require(index == kTextColorIndex || index < palette_.size());
    const auto [red, green, blue] = scale_.foreground;
    const FT_Color color = index == kTextColorIndex ? FT_Color{blue, green, red, 255} : palette_[index];
    const double alpha = std::clamp(opacity, 0.0, 1.0) * color.alpha / 255;
    const auto level = [&](int channel) { return static_cast<float>(alpha * channel / 255); };
    return {level(color.red), level(color.green), level(color.blue), level(255)};
  }

  Tint read_tint(PaintFields& in) const {
    const FT_UInt index = in.u16();
    return tint_of(index, in.fraction());
  }

  void lay(Layer& under, const Layer& top, int mode) const {
    for (std::size_t i = 0; i < under.size(); ++i) {
      const std::optional<Tint> tint = colr::composite(top[i], under[i], mode);
      if (!tint) refuse("a rare blend mode");
      under[i] = *tint;
    }
  }

  Layer clipped(Layer layer, FT_UInt glyph, const Affine& to_pixels) const {
    require(FT_Load_Glyph(face_, glyph, FT_LOAD_NO_SCALE) == 0 && face_->glyph->format == FT_GLYPH_FORMAT_OUTLINE);
    FT_Outline& outline = face_->glyph->outline;
    for (FT_Vector& point : std::span(outline.points, outline.n_points)) {
      const Spot at = to_pixels({static_cast<double>(point.x), static_cast<double>(point.y)});
      require(std::abs(at.x) + std::abs(at.y) < kFarthestLayerPoint / kSubpixels);
      point = {std::lround(at.x * kSubpixels), std::lround(at.y * kSubpixels)};
    }
    Mask ink(size_);
    FT_Bitmap target{.rows = static_cast<unsigned>(size_.height),
                     .width = static_cast<unsigned>(size_.width),
                     .pitch = -size_.width,
                     .buffer = ink.pixels().data(),
                     .num_grays = 256,
                     .pixel_mode = FT_PIXEL_MODE_GRAY};
    require(FT_Outline_Get_Bitmap(face_->glyph->library, &outline, &target) == 0);
    for (std::size_t i = 0; i < layer.size(); ++i) {
      for (float& channel : layer[i]) channel *= static_cast<float>(ink.pixels()[i]) / 255;
    }
    return layer;
  }

  template <class Gradient>
  Layer shaded(std::size_t color_line, bool varies, const Gradient& gradient, const Affine& to_pixels) {
    PaintFields in(table_, color_line);
    colr::ColorLine line{static_cast<colr::ColorLine::Extend>(in.u8())};
    for (int left = in.u16(); left > 0; --left) {
      line.stops.push_back({in.fraction(), read_tint(in)});
      if (varies) in.u32();
    }
    require(!line.stops.empty());
    std::ranges::stable_sort(line.stops, {}, &colr::ColorLine::Stop::at);
    const Affine to_units = to_pixels.inverse();
    Layer layer = filled({});
    for (int y = 0, i = 0; y < size_.height; ++y) {
      for (int x = 0; x < size_.width; ++x, ++i) {
        if (const double at = gradient(to_units({x + 0.5, y + 0.5})); std::isfinite(at)) layer[i] = line.tint_at(at);
      }
    }
    return layer;
  }

  Layer stacked(PaintFields& in, const Affine& to_pixels, int depth) {
    const std::size_t count = in.u8();
    const std::size_t first = in.u32();
    const std::size_t list = in.seek(kLayerListField).u32();
    Layer all = filled({});
    for (std::size_t i = first; i < first + count; ++i) {
      lay(all, paint(list + in.seek(list + 4 + 4 * i).u32(), to_pixels, depth), FT_COLR_COMPOSITE_SRC_OVER);
    }
    return all;
  }

  Layer paint(std::size_t start, const Affine& to_pixels, int depth) {
    PaintFields in(table_, start);
    const int format = in.u8();
    require(++depth < kDeepestPaint && ++paints_ < kMostPaints && format >= kPaintLayers && format <= kPaintComposite);
    if (format == kPaintLayers) return stacked(in, to_pixels, depth);
    if (format == kPaintGlyph) return paint_glyph(in.u16(), to_pixels, depth);
    if (format < kPaintLinear) return filled(read_tint(in));
    const std::size_t part = in.offset();
    const bool varies = format % 2 != 0;
    if (format < kPaintRadial)
      return shaded(part, varies, colr::LinearGradient{in.spot(), in.spot(), in.spot()}, to_pixels);
    if (format < kPaintSweep) {
      const auto radius = [&] { return static_cast<double>(in.u16()); };
      return shaded(part, varies, colr::RadialGradient{in.spot(), radius(), in.spot(), radius()}, to_pixels);
    }
    if (format < kPaintOutline) refuse("a sweep gradient");
    if (format == kPaintOutline) return clipped(paint(part, to_pixels, depth), in.u16(), to_pixels);
    if (format < kPaintComposite) return paint(part, to_pixels * read_movement(table_, format, in), depth);
    const int mode = in.u8();
    Layer under = paint(in.offset(), to_pixels, depth);
    lay(under, paint(part, to_pixels, depth), mode);
    return under;
  }

  FT_Face face_;
  ByteView table_;
  GlyphId id_;
  Scale scale_;
  Size size_;
  std::span<const FT_Color> palette_;
  int paints_ = 0;
  std::int64_t layers_ = 0;
};

bool has_plain_layers(FT_Face face, GlyphId id) {
  FT_LayerIterator layers{};
  FT_UInt part = 0;
  FT_UInt color = 0;
  return FT_Get_Color_Glyph_Layer(face, id.value, &part, &color, &layers) != 0;
}

}  // namespace

std::optional<Glyph> draw_color_layers(FT_Face face, GlyphId id, const Scale& scale, int shift) {
  const Bytes table = colr_table(face);
  if (!first_paint(table, id.value) && !has_plain_layers(face, id)) return std::nullopt;
  if (FT_Load_Glyph(face, id.value, FT_LOAD_NO_SCALE) != 0) return std::nullopt;
  const double unit = std::max<int>(1, face->units_per_EM) * double{kSubpixels};
  const double across = scale.em_width / unit;
  const double up = scale.em_height / unit;
  const double advance = static_cast<double>(face->glyph->advance.x) * across;
  // The glyph's own outline says nothing of its layers, so there is room for its advance and the line, and a margin.
  const int margin = scale.em_height / kSubpixels / 4 + 1;
  const int above = static_cast<int>(std::max<int>(face->ascender, face->units_per_EM) * up) + margin;
  const int below = static_cast<int>(std::abs(face->descender) * up) + margin;
  const Size size{static_cast<int>(advance) + 2 * margin, above + below};
  const Affine to_pixels{across, 0, margin + shift / double{kSubpixels}, 0, up, static_cast<double>(below)};
  const Layer layer = LayerPainter(face, table, id, scale, size).paint_glyph(id.value, to_pixels, 0);

  Glyph glyph{
      .offset = {-margin, -above}, .advance = static_cast<int>(advance * kSubpixels), .colors = Image(size, kClear)};
  const auto level = [](float part) {
    return static_cast<std::uint8_t>(std::lround(std::clamp(part, 0.0F, 1.0F) * 255));
  };
  for (int y = size.height - 1, i = 0; y >= 0; --y) {
    for (Color& pixel : glyph.colors.row(y)) {
      const auto [red, green, blue, alpha] = layer[i++];
      if (level(alpha) != 0) pixel = {level(red / alpha), level(green / alpha), level(blue / alpha), level(alpha)};
    }
  }
  return glyph;
}

}  // namespace panelc::fonts
