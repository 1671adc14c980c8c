#include "compiler/targets/dgus2/lower/font_table.h"

#include <fmt/core.h>

#include "compiler/targets/dgus2/lower/font_files.h"
#include "formats/dgus2/dot_font.h"
#include "formats/image/pixels.h"
#include "formats/text.h"

namespace panelc::dgus2 {
namespace {

using fonts::CodePage;

Encoding encoding_of(CodePage page) {
  switch (page) {
    case CodePage::kGb2312: return Encoding::kGb2312;
    case CodePage::kGbk: return Encoding::kGbk;
    case CodePage::kBig5: return Encoding::kBig5;
    case CodePage::k932: return Encoding::kShiftJis;
    case CodePage::kUtf16: return Encoding::kUtf16;
    default: return Encoding::k8Bit;
  }
}

bool has_half_width_ascii(Encoding encoding) {
  return encoding != Encoding::k8Bit && encoding != Encoding::kUtf16;
}

/// On this family a font's number is its slot.
std::optional<Slot> pinned_slot(const model::Font& font) {
  if (font.slot || !font.id) return font.slot;
  return Slot(static_cast<std::uint8_t>(std::min(*font.id, int{UINT8_MAX})));
}

std::string font_file_tail(const model::Font& font) {
  return fmt::format("_{}.{}", font.name, lower_case(font.file->path).ends_with(".bin") ? "bin" : "hzk");
}

}  // namespace

FontTable::FontTable(targets::Build& build, FlashPlan& flash) : build_(build), flash_(flash) {
  for (const model::Font& font : build.project.fonts) {
    SlotFile file{.kind = FileKind::kFont, .place = font.place_of("slot"), .pin = pinned_slot(font)};
    if (font.ready_made) {
      file.tail = font_file_tail(font);
      file.input = font.file;
      scalable_zero_ |= file.pin == kFontZeroSlot && font.file->size != kFontZeroBytes;
    } else if (file.pin == kFontZeroSlot) {
      file.tail = font.grey ? "_grey.bin" : "_DWIN_ASC.HZK";
      file.blob = lower_font_zero(build, font.typeface, font.grey);
      scalable_zero_ |= font.grey;
    } else {
      if (file.pin) slot_of(font, file.place);
      continue;
    }
    whole_[&font] = &flash.add(std::move(file));
  }
}

CodePage FontTable::own_page(const model::Font& font) const {
  return font.grey ? CodePage::kAscii
                   : font.encoding.value_or(build_.project.settings.code_page.value_or(CodePage::kAscii));
}

FontTable::Variant FontTable::variant_of(const model::Font* font, int height, CodePage page) const {
  if (font != nullptr) height = font->size.value_or(height);
  const bool square = encoding_of(page) != Encoding::k8Bit || (font != nullptr && font->grey);
  const int width = square ? height : height / 2;
  return {font, font != nullptr ? font->width.value_or(width) : width, height, page};
}

const SlotFile& FontTable::file_for(const Variant& variant, source::Place place) {
  const model::Font* font = variant.font;
  const auto whole = whole_.find(font);
  const SlotFile*& file = whole != whole_.end() ? whole->second : variants_[variant];
  if (file == nullptr) {
    const Size cell{variant.width, variant.height};
    const bool grey = font != nullptr && font->grey;
    const model::Typeface& typeface = font != nullptr ? font->typeface : build_.project.mono;
    const bool own = font != nullptr && font->size && variant == variant_of(font, 0, own_page(*font));
    file = &flash_.add({.kind = FileKind::kFont,
                        .tail = fmt::format("_{}_{}x{}_{}.{}", font != nullptr ? font->name : "default", cell.width,
                                            cell.height, fonts::name(variant.page), grey ? "bin" : "hzk"),
                        .place = own ? font->place_of("slot") : place,
                        .pin = own ? pinned_slot(*font) : std::nullopt,
                        .locked = false,
                        .blob = grey ? lower_grey_font(build_, typeface, cell, place)
                                     : lower_dot_font(build_, typeface, cell, variant.page, place)});
  }
  return *file;
}

Late FontTable::file_of(const Variant& variant, source::Place place) {
  return [&file = file_for(variant, place)] { return file.slot.value; };
}

DeviceFont FontTable::font_zero(int height, source::Place place) {
  const int width = height / 2;
  const int widest = scalable_zero_ ? UINT8_MAX / 2 : kFontZeroWidest;
  if (width < kFontZeroNarrowest || width > widest) {
    build_.diagnostics.error("out-of-range", place,
                             fmt::format("the display's own font has sizes from {} to {}, not {}",
                                         2 * kFontZeroNarrowest, 2 * widest, height),
                             "name a font under 'fonts' for other sizes");
  }
  return {.cell = {width, 2 * width}};
}

DeviceFont FontTable::for_text(const model::Font* font, int height, CodePage page, source::Place place) {
  const Encoding encoding = encoding_of(page);
  const bool zero = font == nullptr ? page == CodePage::kAscii || has_half_width_ascii(encoding)
                                    : pinned_slot(*font) == kFontZeroSlot;
  if (zero) {
    if (page != CodePage::kAscii) {
      build_.diagnostics.warning("missing-glyph", place,
                                 fmt::format("font 0 has only the ASCII characters of code page {}", fonts::name(page)),
                                 "give the widget a 'font' that has the others");
    }
    return font_zero(font != nullptr ? font->size.value_or(height) : height, place);
  }
  if (font != nullptr && font->ready_made && !font->size) {
    build_.diagnostics.error("missing-key", font->place, fmt::format("the font '{}' needs a 'size'", font->name),
                             "a ready-made font file does not say how large its characters are");
  }
  if (font != nullptr && font->encoding.value_or(page) != page && page != CodePage::kAscii) {
    build_.diagnostics.error("code-page", place,
                             fmt::format("the text is in code page {}, but the font '{}' is in {}", fonts::name(page),
                                         font->name, fonts::name(*font->encoding)));
  }
  const bool grey = font != nullptr && font->grey;
  if (grey && page != CodePage::kAscii) {
    build_.diagnostics.warning("missing-glyph", place, "a grey font has only the ASCII characters");
  }
  if (has_half_width_ascii(encoding)) {
    build_.assume("dgus2-half-width", "under a double-byte encoding, ASCII is drawn at half the stated width");
  }
  const Variant variant = variant_of(font, height, grey ? CodePage::kAscii : page);
  DeviceFont device{file_of(variant, place), {variant.width, variant.height}, encoding, grey};
  if (!grey && (font == nullptr || !font->ready_made))
    device.typeface = font != nullptr ? &font->typeface : &build_.project.mono;
  const std::uint64_t bytes = file_for(variant, place).size();
  if (variant.page == CodePage::kUtf16 && bytes > 0 && image::packed_size(device.cell) > 0) {
    device.utf16_glyphs = bytes / image::packed_size(device.cell);
  }
  return device;
}

DeviceFont FontTable::for_digits(const model::Font* font, int height, source::Place place) {
  if (font != nullptr) height = font->size.value_or(height);
  if (font == nullptr || pinned_slot(*font) == kFontZeroSlot) return font_zero(height, place);
  if (font->grey) {
    targets::unsupported(build_, place, "a number or clock in a grey font of one size", "give the font 'slot: 0'");
  }
  build_.assume("dgus2-number-font", "numbers and clocks can use an 8-bit font of one size in place of font 0");
  const Variant variant{font, height / 2, height / 2 * 2, CodePage::kAscii};
  return {file_of(variant, place), {variant.width, variant.height}, Encoding::k8Bit};
}

Late FontTable::slot_of(const model::Font& font, source::Place place) {
  if (whole_.contains(&font) || font.size) return file_of(variant_of(&font, 0, own_page(font)), place);
  build_.diagnostics.error("missing-key", place, fmt::format("the font '{}' needs a 'size'", font.name),
                           "a font file has characters of one size, except in slot 0");
  return [] { return 0; };
}

}  // namespace panelc::dgus2
