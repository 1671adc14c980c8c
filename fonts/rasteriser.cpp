#include "fonts/rasteriser.h"

#include <fmt/core.h>
#include FT_BITMAP_H
#include FT_MODULE_H
#include FT_MULTIPLE_MASTERS_H
#include FT_OUTLINE_H

#include <cstdlib>

#include "fonts/color_glyph.h"

namespace panelc::fonts {
namespace {

/// No display is this large, so only a damaged outline reaches so far from its pen.
constexpr FT_Pos kFarthestOutline = 8192L * kSubpixels;
/// FreeType is refused larger blocks, which only a damaged file asks for.
constexpr long kLargestBlock = 128L << 20;

FT_MemoryRec_ bounded_memory() {
  return {nullptr, [](FT_Memory, long size) { return size > kLargestBlock ? nullptr : std::malloc(size); },
          [](FT_Memory, void* block) { std::free(block); },
          [](FT_Memory, long, long size, void* block) {
            return size > kLargestBlock ? nullptr : std::realloc(block, size);
          }};
}

FT_Int32 load_flags(Hinting hinting) {
  switch (hinting) {
    case Hinting::kVertical: return FT_LOAD_FORCE_AUTOHINT | FT_LOAD_TARGET_LIGHT;
    case Hinting::kGrey: return FT_LOAD_FORCE_AUTOHINT | FT_LOAD_TARGET_NORMAL;
    case Hinting::kMono: return FT_LOAD_TARGET_MONO;
    case Hinting::kMonoDense: return FT_LOAD_FORCE_AUTOHINT | FT_LOAD_TARGET_MONO;
    case Hinting::kNone: break;
  }
  return FT_LOAD_NO_HINTING;
}

/// The rendered glyph in the slot as coverage, whatever its depth.
Mask coverage_of(FT_GlyphSlot slot) {
  FT_Bitmap bytes;
  FT_Bitmap_Init(&bytes);
  const auto release = [slot](FT_Bitmap* bitmap) { FT_Bitmap_Done(slot->library, bitmap); };
  const std::unique_ptr<FT_Bitmap, decltype(release)> owner(&bytes, release);
  if (slot->bitmap.buffer == nullptr || FT_Bitmap_Convert(slot->library, &slot->bitmap, &bytes, 1) != 0) return {};
  Mask mask({static_cast<int>(bytes.width), static_cast<int>(bytes.rows)});
  const int full = std::max(1, bytes.num_grays - 1);
  const int pitch = std::abs(bytes.pitch);
  for (int y = 0; y < mask.height(); ++y) {
    const unsigned char* row = bytes.buffer + std::ptrdiff_t{bytes.pitch < 0 ? mask.height() - 1 - y : y} * pitch;
    for (int x = 0; x < mask.width(); ++x) mask.at(x, y) = static_cast<std::uint8_t>(row[x] * 255 / full);
  }
  return mask;
}

Rect inked_part(const Mask& mask) {
  Rect ink;
  for (int y = 0; y < mask.height(); ++y) {
    const auto row = mask.row(y);
    int first = 0;
    int end = mask.width();
    while (first < end && row[first] == 0) ++first;
    while (first < end && row[end - 1] == 0) --end;
    ink = enclosure(ink, {first, y, end - first, 1});
  }
  return ink.empty() ? Rect{} : ink;
}

}  // namespace

void Rasteriser::Release::operator()(FT_Library library) const {
  FT_Done_Library(library);
}
void Rasteriser::Release::operator()(FT_Face face) const {
  FT_Done_Face(face);
}

Rasteriser::Rasteriser(ByteView file, int index, std::optional<int> weight) : memory_(bounded_memory()) {
  // FT_Init_FreeType would let the FREETYPE_PROPERTIES environment variable change the pixels.
  FT_Library library = nullptr;
  if (FT_New_Library(&memory_, &library) != 0) throw std::bad_alloc();
  library_.reset(library);
  FT_Add_Default_Modules(library);

  const auto open = [&](int which) {
    FT_Face face = nullptr;
    FT_New_Memory_Face(library, file.data(), static_cast<FT_Long>(file.size()), which, &face);
    face_.reset(face);
    return face != nullptr;
  };
  if (open(0) && (index < 0 || index >= face_->num_faces)) {
    throw FormatError(fmt::format("the font has no face with index {}", index),
                      face_->num_faces == 1 ? "it holds one face, with index 0"
                                            : fmt::format("its faces have indexes 0 to {}", face_->num_faces - 1));
  }
  if (!face_ || (index != 0 && !open(index))) {
    throw FormatError("the font is damaged, or is not TrueType, OpenType, WOFF, BDF or PCF");
  }
  if (weight) set_weight(*weight);
}

void Rasteriser::set_weight(int weight) {
  constexpr FT_Fixed kOne = 0x10000;
  FT_MM_Var* found = nullptr;
  FT_Get_MM_Var(face(), &found);
  const auto release = [this](FT_MM_Var* axes) { FT_Done_MM_Var(library_.get(), axes); };
  const std::unique_ptr<FT_MM_Var, decltype(release)> owner(found, release);
  const std::span axes = found != nullptr ? std::span(found->axis, found->num_axis) : std::span<FT_Var_Axis>();
  const auto axis = std::ranges::find(axes, FT_ULong{FT_MAKE_TAG('w', 'g', 'h', 't')}, &FT_Var_Axis::tag);
  if (axis == axes.end()) {
    throw Error("bad-value", "the face has only one weight",
                "remove 'weight', and name the file of the weight you want");
  }
  if (weight * kOne < axis->minimum || weight * kOne > axis->maximum) {
    throw Error("bad-value",
                fmt::format("the face's weights run from {} to {}", axis->minimum / kOne, axis->maximum / kOne));
  }
  std::vector<FT_Fixed> values;
  for (const FT_Var_Axis& each : axes) values.push_back(&each == &*axis ? weight * kOne : each.def);
  if (FT_Set_Var_Design_Coordinates(face(), values.size(), values.data()) != 0) {
    throw FormatError("the font's variations are damaged");
  }
}

FT_Error Rasteriser::select(const Scale& scale) {
  if (selected_ == scale) return 0;
  FT_Size_RequestRec request{FT_SIZE_REQUEST_TYPE_NOMINAL, std::max(scale.em_width, kSubpixels),
                             std::max(scale.em_height, kSubpixels), 0, 0};
  const FT_Error error =
      FT_IS_SCALABLE(face_) ? FT_Request_Size(face(), &request) : FT_Select_Size(face(), scale.strike);
  selected_ = error == 0 ? std::optional(scale) : std::nullopt;
  return error;
}

FT_Error Rasteriser::render(GlyphId id, Hinting hinting, int shift) {
  const FT_Int32 flags = FT_IS_SCALABLE(face_) ? load_flags(hinting) | FT_LOAD_NO_BITMAP : FT_LOAD_DEFAULT;
  if (const FT_Error error = FT_Load_Glyph(face(), id.value, flags)) return error;
  FT_GlyphSlot slot = face_->glyph;
  if (slot->format != FT_GLYPH_FORMAT_OUTLINE) return 0;
  FT_BBox box;
  FT_Outline_Get_CBox(&slot->outline, &box);
  if (std::max({-box.xMin, box.xMax, -box.yMin, box.yMax}) > kFarthestOutline) return FT_Err_Raster_Overflow;
  FT_Outline_Translate(&slot->outline, shift, 0);
  const bool mono = hinting == Hinting::kMono || hinting == Hinting::kMonoDense;
  return FT_Render_Glyph(slot, mono ? FT_RENDER_MODE_MONO : FT_RENDER_MODE_NORMAL);
}

Glyph Rasteriser::draw(GlyphId id, const Scale& scale, int shift) {
  if (!FT_HAS_COLOR(face_)) return draw_plain(id, scale, shift);
  // A device font's cell has no colours, so there the face's own plain outline is best, if it has one.
  if (scale.hinting != Hinting::kVertical && FT_IS_SCALABLE(face_)) {
    if (Glyph plain = draw_plain(id, scale, shift); !plain.box().empty()) return plain;
  }
  selected_.reset();
  std::optional<Glyph> colored = draw_color_glyph(face(), id, scale, shift);
  return colored ? std::move(*colored) : draw_plain(id, scale, shift);
}

Glyph Rasteriser::draw_plain(GlyphId id, const Scale& scale, int shift) {
  // A face with faulty hints may still have sound outlines.
  if (select(scale) != 0 || (render(id, scale.hinting, shift) != 0 && render(id, Hinting::kNone, shift) != 0)) {
    throw FormatError(fmt::format("glyph {} of the font '{}' is damaged or too large to draw", id.value,
                                  face_->family_name != nullptr ? face_->family_name : ""));
  }
  const FT_GlyphSlotRec& slot = *face_->glyph;
  const Mask whole = coverage_of(face_->glyph);
  const Rect ink = inked_part(whole);
  const int zoom = scale.zoom;
  const FT_Pos advance =
      FT_IS_SCALABLE(face_) ? slot.linearHoriAdvance / (0x10000 / kSubpixels) : slot.advance.x * zoom;
  if (std::int64_t{std::max(ink.width, ink.height)} * zoom * kSubpixels > kFarthestOutline) {
    throw FormatError(fmt::format("glyph {} of the font is too large to draw", id.value));
  }
  Glyph glyph{Mask({ink.width * zoom, ink.height * zoom}),
              {(slot.bitmap_left + ink.x) * zoom, (ink.y - slot.bitmap_top) * zoom},
              static_cast<int>(std::clamp<FT_Pos>(advance, 0, kFarthestOutline))};
  for (int y = 0; y < glyph.mask.height(); ++y) {
    for (int x = 0; x < glyph.mask.width(); ++x) glyph.mask.at(x, y) = whole.at(ink.x + x / zoom, ink.y + y / zoom);
  }
  return glyph;
}

void stamp(Mask& canvas, Point at, const Mask& ink) {
  const Rect area = intersection(canvas.bounds(), Rect::at(at, ink.size()));
  for (int y = area.y; y < area.bottom(); ++y) {
    std::uint8_t* to = &canvas.at(area.x, y);
    const std::uint8_t* from = &ink.at(area.x - at.x, y - at.y);
    // A sum leaves no seam where two glyphs share a pixel, as joined Arabic letters do.
    for (int x = 0; x < area.width; ++x) to[x] = static_cast<std::uint8_t>(std::min(255, to[x] + from[x]));
  }
}

}  // namespace panelc::fonts
