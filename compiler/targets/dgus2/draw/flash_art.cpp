#include "compiler/targets/dgus2/draw/flash_art.h"

#include <fmt/core.h>

#include <algorithm>

#include "fonts/glyph_table.h"
#include "formats/dgus2/control_parts.h"
#include "formats/dgus2/dot_font.h"
#include "formats/dgus2/slots.h"
#include "formats/image/jpeg.h"
#include "formats/image/pixels.h"

namespace panelc::dgus2 {
namespace {

/// Decoded images are kept until they add up to this.
constexpr std::size_t kKeptPixels = 8'000'000;

fonts::CodePage stand_in_page(Encoding encoding) {
  switch (encoding) {
    case Encoding::kGb2312:
    case Encoding::kGbk: return fonts::CodePage::kGbk;
    case Encoding::kBig5: return fonts::CodePage::kBig5;
    case Encoding::kShiftJis: return fonts::CodePage::k932;
    case Encoding::kUtf16: return fonts::CodePage::kUtf16;
    default: return fonts::CodePage::k1252;
  }
}

}  // namespace

const Icl& FlashArt::library_at(Slot slot) {
  const auto [entry, is_new] = libraries_.try_emplace(slot);
  if (is_new && !slots_(slot).empty()) {
    try {
      entry->second = read_icl(slots_(slot));
    } catch (const Error& error) {
      on_damage_(slot, error);
    }
  }
  return entry->second;
}

std::vector<PageId> FlashArt::pages() {
  std::vector<PageId> ids;
  for (const auto& [id, image] : library_at(backgrounds_).images) ids.emplace_back(id.value);
  return ids;
}

std::shared_ptr<const Image> FlashArt::image(Slot library, ImageId id) {
  if (library == Slot(0)) library = backgrounds_;
  if (const auto kept = images_.find({library, id}); kept != images_.end()) return kept->second;
  const std::map<ImageId, IclImage>& stored = library_at(library).images;
  const auto found = stored.find(id);
  if (found == stored.end()) return nullptr;
  if (image_pixels_ > kKeptPixels) {
    images_.clear();
    image_pixels_ = 0;
  }
  std::shared_ptr<const Image>& decoded = images_[{library, id}];
  try {
    decoded = std::make_shared<Image>(image::decode_jpeg_as_stored(to_jpeg(found->second)));
    image_pixels_ += decoded->pixels().size();
  } catch (const Error& error) {
    on_damage_(library, error.about(fmt::format("image {}", id.value)));
  }
  return decoded;
}

const std::vector<GreyFace>* FlashArt::grey_faces(Slot font) {
  const auto [entry, is_new] = grey_fonts_.try_emplace(font);
  if (is_new && is_grey_font(slots_(font))) {
    try {
      entry->second = read_grey_font(slots_(font));
    } catch (const Error& error) {
      on_damage_(font, error);
    }
  }
  return entry->second.empty() ? nullptr : &entry->second;
}

Mask FlashArt::stand_in(Encoding encoding, std::uint16_t code, Size cell) const {
  const bool two_bytes = code > UINT8_MAX || encoding == Encoding::kUtf16;
  const Bytes bytes = ByteWriter(Endian::kBig).number(code, two_bytes ? 2 : 1).finish();
  const std::u32string text = fonts::to_utf32(fonts::decode(bytes, stand_in_page(encoding)).value_or(""));
  const fonts::Face* const faces[] = {&mono_};
  return fonts::render_cell(faces, text.empty() || text.front() < U' ' ? 0 : text.front(), cell, fonts::Shades::kMono);
}

Mask FlashArt::glyph(Slot font, Encoding encoding, std::uint16_t code, Size cell) {
  if (const std::vector<GreyFace>* faces = grey_faces(font))
    return grey_glyph(face_for_width(*faces, cell.width), code);
  const ByteView file = slots_(font);
  if (font == kFontZeroSlot) {
    const int width = std::clamp(cell.width, kFontZeroNarrowest, kFontZeroWidest);
    if (code >= kFontZeroCodes) return Mask({std::max(cell.width, 1), 2 * width});
    if (file.empty()) return stand_in(Encoding::k8Bit, code, {width, 2 * width});
    return read_dot_glyph(file, font_zero_offset(width, code), {width, 2 * width});
  }
  cell = {std::max(cell.width, 1), std::max(cell.height, 1)};
  if (file.empty()) return stand_in(encoding, code, cell);
  const std::optional<std::size_t> index = glyph_index(encoding, code);
  return index ? read_dot_glyph(file, *index * image::packed_size(cell), cell) : Mask(cell);
}

Mask grey_glyph(const GreyFace& face, char32_t code) {
  const auto found = face.glyphs.find(code);
  if (found == face.glyphs.end()) return Mask({(face.cell.width + 1) / 2, face.cell.height});
  return found->second.kind == GreyGlyph::Kind::kInk ? found->second.ink
                                                     : Mask({found->second.width, face.cell.height});
}

}  // namespace panelc::dgus2
