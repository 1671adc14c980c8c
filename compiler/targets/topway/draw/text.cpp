#include "compiler/targets/topway/draw/text.h"

#include "fonts/glyph_table.h"
#include "fonts/layout.h"
#include "formats/image/pixels.h"

namespace panelc::topway {
namespace {

constexpr std::uint8_t kFirstUpperCode = 0x80;
/// Stands in for a font whose size is unknown.
constexpr FontId kStandInFont{8};

struct DrawnGlyph {
  Mask ink;
  Point offset;
  int advance = 0;
};

const fonts::Face& imitation_face(fonts::Builtin which) {
  static const fonts::Face sans(fonts::Builtin::kSans);
  static const fonts::Face bold(fonts::Builtin::kSansBold);
  static const fonts::Face mono(fonts::Builtin::kMono);
  if (which == fonts::Builtin::kMono) return mono;
  return which == fonts::Builtin::kSansBold ? bold : sans;
}

DrawnGlyph imitate_builtin(const FontSlot& slot, char code) {
  const bool digits_only = slot.kind == FontKind::kBuiltinDigits;
  if (code < ' ' || code > '~' || (digits_only && kBuiltinDigitSet.find(code) == std::string_view::npos)) code = ' ';
  // DejaVu is wider than the module's fonts, its bold most of all, judging by the boxes in vendor projects.
  const int size = slot.cell.height * (slot.bold ? 20 : 23) / 24;
  const fonts::Face& face = imitation_face(slot.bold ? fonts::Builtin::kSansBold : fonts::Builtin::kSans);
  fonts::Ink ink = fonts::render({std::string_view(&code, 1), {&face}, size});
  return {std::move(ink.mask), {ink.offset.x, ink.offset.y + (slot.cell.height - size) / 2}, ink.size.width};
}

Mask doubled(const Mask& ink) {
  Mask large({2 * ink.width(), 2 * ink.height()});
  for (int y = 0; y < large.height(); ++y) {
    for (int x = 0; x < large.width(); ++x) large.at(x, y) = ink.at(x / 2, y / 2);
  }
  return large;
}

/// Finds the glyphs of one font.
class GlyphSource {
 public:
  GlyphSource(const Module& module, const ScreenState& state, const FontSlot& slot)
      : module_(module), state_(state), slot_(slot) {}

  /// Takes one character from the front of `text`.
  DrawnGlyph take(std::string_view& text) const {
    const auto code = static_cast<std::uint8_t>(text[0]);
    text.remove_prefix(1);
    if (slot_.is_builtin()) return imitate_builtin(slot_, static_cast<char>(code));
    if (slot_.is_double_byte() && code >= kFirstUpperCode && !text.empty()) {
      const auto trail = static_cast<std::uint8_t>(text[0]);
      text.remove_prefix(1);
      return in_cell(double_byte(code, trail));
    }
    return in_cell(single_byte(slot_.is_double_byte() ? ascii_companion(slot_) : slot_, code));
  }

 private:
  static DrawnGlyph in_cell(Mask ink) {
    const int advance = ink.width();
    return {std::move(ink), {}, advance};
  }

  /// Blank past the end of the file.
  Mask stored(FileName file, std::size_t offset, Size cell) const {
    const auto found = module_.fonts.find(file);
    if (found == module_.fonts.end() || offset + image::packed_size(cell) > found->second.size()) return Mask(cell);
    return image::unpack_bits(ByteReader(found->second, Endian::kBig).slice(offset, image::packed_size(cell)), cell);
  }

  Mask double_byte(std::uint8_t lead, std::uint8_t trail) const {
    const auto index = double_byte_index(slot_.kind, lead, trail);
    if (!index) return Mask(slot_.cell);
    const FontSlot& source = slot_.id == kDoubledGb2312Font ? *fixed_font_slot(kGb2312Font) : slot_;
    const Mask ink = stored({FileKind::kFont, source.id.value}, *index * image::packed_size(source.cell), source.cell);
    return source.id == slot_.id ? ink : doubled(ink);
  }

  Mask single_byte(const FontSlot& slot, std::uint8_t code) const {
    FileName file{FileKind::kFont, slot.id.value};
    std::size_t index = code;
    Size cell = slot.cell;
    if (slot.kind == FontKind::kCodePage) {
      const bool upper = code >= kFirstUpperCode;
      file.kind = upper ? FileKind::kUpperFont : FileKind::kLowerFont;
      index = std::clamp((upper ? state_.code_page : state_.country), 1, UINT8_MAX) - 1;
      index = index * kBlockGlyphs + code % kBlockGlyphs;
    } else if (slot.kind == FontKind::kLargeDigits) {
      if (code < kFirstLargeDigit || code > kLastLargeDigit) return Mask(cell);
      index = code - kFirstLargeDigit;
      cell = large_digit_cell(cell, static_cast<char>(code));
    }
    if (module_.fonts.contains(file)) return stored(file, index * image::packed_size(slot.cell), cell);
    const std::vector<const fonts::Face*> faces{&imitation_face(fonts::Builtin::kMono)};
    return fonts::render_cell(faces, code < kFirstUpperCode ? code : 0, cell, fonts::Shades::kMono);
  }

  const Module& module_;
  const ScreenState& state_;
  FontSlot slot_;
};

struct DrawnLine {
  std::vector<DrawnGlyph> glyphs;
  int width = 0;
};

/// A `wrap_width` of 0 keeps all on one line.
std::vector<DrawnLine> break_lines(const GlyphSource& source, std::string_view text, int wrap_width) {
  std::vector<DrawnLine> lines(1);
  while (!text.empty()) {
    if (wrap_width > 0 && text[0] == '\n') {
      lines.emplace_back();
      text.remove_prefix(1);
      continue;
    }
    DrawnGlyph glyph = source.take(text);
    if (wrap_width > 0 && lines.back().width > 0 && lines.back().width + glyph.advance > wrap_width) {
      lines.emplace_back();
    }
    lines.back().width += glyph.advance;
    lines.back().glyphs.push_back(std::move(glyph));
  }
  return lines;
}

}  // namespace

void draw_text(Image& canvas, const Module& module, const ScreenState& state, const TextRun& run) {
  const Rect visible = intersection(run.box, canvas.bounds());
  if (visible.empty()) return;
  const FontSlot slot = module.font_slot(run.font).value_or(*fixed_font_slot(kStandInFont));
  const bool wraps = run.alignment >= Alignment::kLinesLeft;
  const int halves_before = static_cast<int>(run.alignment) % static_cast<int>(Alignment::kLinesLeft);

  Image patch = image::crop(canvas, visible);
  int y = run.box.y - visible.y;
  for (const DrawnLine& line : break_lines({module, state, slot}, run.bytes, wraps ? run.box.width : 0)) {
    int x = run.box.x - visible.x + std::max(0, run.box.width - line.width) * halves_before / 2;
    for (const DrawnGlyph& glyph : line.glyphs) {
      image::draw(patch, {x + glyph.offset.x, y + glyph.offset.y}, glyph.ink, run.color);
      x += glyph.advance;
    }
    y += slot.cell.height;
  }
  image::draw(canvas, visible.origin(), patch);
}

}  // namespace panelc::topway
