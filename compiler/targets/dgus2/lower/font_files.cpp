#include "compiler/targets/dgus2/lower/font_files.h"

#include <fmt/core.h>

#include <algorithm>

#include "fonts/glyph_table.h"
#include "formats/dgus2/dot_font.h"
#include "formats/dgus2/grey_font.h"
#include "formats/dgus2/slots.h"
#include "formats/image/pixels.h"

namespace panelc::dgus2 {
namespace {

using fonts::CodePage;

/// A control has one byte for each side of a character.
constexpr int kLargestCellSide = 255;
/// The widths of the faces in the vendor's own font of many sizes.
constexpr int kGreyFamilyWidths[] = {6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64};

/// The character at each index of a double-byte font, worked out by trying every code.
std::vector<char32_t> double_byte_codes(CodePage page, Encoding encoding) {
  std::vector<char32_t> codes;
  for (int code = 0x8000; code <= UINT16_MAX; ++code) {
    const std::optional<std::size_t> index = glyph_index(encoding, static_cast<std::uint16_t>(code));
    if (!index) continue;
    const std::u32string text =
        fonts::to_utf32(fonts::decode(ByteWriter(Endian::kBig).u16(code).view(), page).value_or(""));
    codes.resize(*index + 1);
    codes.back() = text.size() == 1 ? text.front() : 0;
  }
  return codes;
}

std::vector<char32_t> unicode_codes(const model::Typeface& typeface) {
  // The default face, which comes last, does not set the length: it reaches U+FFFD, and would make every file full.
  const auto named = std::span(typeface.faces).first(std::max<std::size_t>(typeface.faces.size() - 1, 1));
  char32_t last = UINT16_MAX;
  while (last > U'~' && std::ranges::none_of(named, [&](const fonts::Face* face) { return face->has_glyph(last); }))
    --last;
  std::vector<char32_t> codes(last + 1);
  for (char32_t code = U' '; code <= last; ++code) codes[code] = code;
  return codes;
}

std::vector<char32_t> dot_font_codes(const model::Typeface& typeface, CodePage page) {
  constexpr int kGb2312Rows = 94;
  switch (page) {
    case CodePage::kAscii: return fonts::single_byte_codes(page, 0, kFontZeroCodes);
    case CodePage::kGb2312: return fonts::gb2312_codes(kGb2312Rows);
    case CodePage::kGbk: return fonts::gbk_codes();
    case CodePage::kBig5: return double_byte_codes(page, Encoding::kBig5);
    case CodePage::k932: return double_byte_codes(page, Encoding::kShiftJis);
    case CodePage::kUtf16: return unicode_codes(typeface);
    case CodePage::kEucKr:
      throw Error("unsupported", "DGUS II has no EUC-KR fonts", "use 'encoding: utf-16' for Korean");
    default: return fonts::single_byte_codes(page, 0, UINT8_MAX + 1);
  }
}

void require_font_cell(Size cell) {
  if (std::min(cell.width, cell.height) >= 1 && std::max(cell.width, cell.height) <= kLargestCellSide) return;
  throw Error("out-of-range", fmt::format("a character of this font is {}x{}, but its sides must be from 1 to {}",
                                          cell.width, cell.height, kLargestCellSide));
}

/// The columns of `cell` that have ink, and `bearing` more on the right.
Mask trim_columns(const Mask& cell, int bearing) {
  int left = cell.width();
  int right = 0;
  for (int y = 0; y < cell.height(); ++y) {
    for (int x = 0; x < cell.width(); ++x) {
      if (cell.at(x, y) >> 4 == 0) continue;
      left = std::min(left, x);
      right = std::max(right, x + 1);
    }
  }
  Mask trimmed({std::clamp(right - left + bearing, 1, cell.width()), cell.height()});
  for (int y = 0; y < cell.height(); ++y) {
    for (int x = left; x < right; ++x) trimmed.at(x - left, y) = cell.at(x, y);
  }
  return trimmed;
}

/// The display advances by each glyph's width, so that has to include the gap to the next one.
GreyFace render_grey_face(const model::Typeface& typeface, Size cell, bool proportional) {
  const auto render = [&](char32_t code, Size size) {
    return fonts::render_cell(typeface.faces, code, size, fonts::Shades::kGrey);
  };
  const int bearing = std::max(1, cell.height / 12);
  // Digits share one width, so that a changing number stands still.
  int digit_width = 1;
  for (char32_t code = U'0'; proportional && code <= U'9'; ++code) {
    digit_width = std::max(digit_width, trim_columns(render(code, cell), bearing).width());
  }
  GreyFace face{cell};
  const int half = std::max(1, cell.width / 2);
  face.glyphs[U'\n'] = {GreyGlyph::Kind::kLineFeed, proportional ? cell.width : half};
  face.glyphs[U'\r'] = {GreyGlyph::Kind::kCarriageReturn, proportional ? cell.width : half};
  face.glyphs[U' '] = {GreyGlyph::Kind::kSpace, proportional ? std::max(1, digit_width / 2) : cell.width};
  for (char32_t code = U'!'; code <= U'~'; ++code) {
    const bool digit = code >= U'0' && code <= U'9';
    Mask ink = render(code, {proportional && digit ? digit_width : cell.width, cell.height});
    if (proportional && !digit) ink = trim_columns(ink, bearing);
    face.glyphs[code] = {GreyGlyph::Kind::kInk, ink.width(), ink};
  }
  return face;
}

void assume_grey_metrics(targets::Build& build) {
  build.assume("dgus2-grey-font", "the display advances by a grey glyph's width and adds no gap of its own");
}

std::optional<output::Blob> produce_font(targets::Build& build, const Recipe& recipe, source::Place place,
                                         const std::function<Bytes()>& make) {
  try {
    return build.store.produce(recipe.digest(), make);
  } catch (const Error& error) {
    if (error.check == "io") throw;
    build.diagnostics.error(error, place);
    return std::nullopt;
  }
}

}  // namespace

output::Blob lower_font_zero(targets::Build& build, const model::Typeface& typeface, bool grey) {
  if (grey) assume_grey_metrics(build);
  return build.store.produce(Recipe("dgus2 font 0").add(typeface.digest, grey).digest(), [&] {
    if (grey) {
      // Every glyph keeps the whole cell, so that text takes the room that it takes in the factory's font.
      std::vector<GreyFace> faces;
      for (const int width : kGreyFamilyWidths) faces.push_back(render_grey_face(typeface, {width, 2 * width}, false));
      return write_grey_family(faces);
    }
    const std::vector<char32_t> codes = dot_font_codes(typeface, CodePage::kAscii);
    Bytes file;
    for (int width = kFontZeroNarrowest; width <= kFontZeroWidest; ++width) {
      append(file, fonts::glyph_table(typeface.faces, codes, {width, 2 * width}));
    }
    return file;
  });
}

std::optional<output::Blob> lower_dot_font(targets::Build& build, const model::Typeface& typeface, Size cell,
                                           CodePage encoding, source::Place place) {
  if (encoding == CodePage::kBig5 || encoding == CodePage::k932 || encoding == CodePage::kUtf16) {
    build.assume("dgus2-font-index", "Big5, Shift-JIS and UTF-16 fonts order their glyphs as a third party describes");
  }
  if (encoding == CodePage::kUtf16) build.assume("dgus2-font-length", "a UTF-16 font may end after its last character");
  return produce_font(build, Recipe("dgus2 dot font").add(typeface.digest, cell, encoding), place, [&] {
    require_font_cell(cell);
    const std::vector<char32_t> codes = dot_font_codes(typeface, encoding);
    const std::uint64_t size = codes.size() * image::packed_size(cell);
    if (size > kSlotCount * kSlotBytes) {
      throw Error("no-room",
                  fmt::format("{} glyphs of {}x{} take {} KiB, more than any module's flash", codes.size(), cell.width,
                              cell.height, size / 1024),
                  "use a smaller size, or an encoding with fewer characters");
    }
    return fonts::glyph_table(typeface.faces, codes, cell);
  });
}

std::optional<output::Blob> lower_grey_font(targets::Build& build, const model::Typeface& typeface, Size cell,
                                            source::Place place) {
  assume_grey_metrics(build);
  return produce_font(build, Recipe("dgus2 grey font").add(typeface.digest, cell), place, [&] {
    require_font_cell(cell);
    return write_grey_font(render_grey_face(typeface, cell, true));
  });
}

}  // namespace panelc::dgus2
