#include "compiler/targets/topway/read/ready_made.h"

#include <fmt/core.h>

#include "compiler/targets/build.h"
#include "compiler/targets/ready_made.h"
#include "formats/image/pixels.h"
#include "formats/topway/pictures.h"

namespace panelc::topway {
namespace {

/// 0 if unknown.
std::size_t fewest_glyphs(FontKind font, FileKind file) {
  constexpr std::size_t kGb2312Columns = 94;
  constexpr std::size_t kGbkGlyphs = 126 * std::size_t{190};
  switch (font) {
    case FontKind::kSingleByte: return kBlockGlyphs;
    case FontKind::kLargeDigits: return kLastLargeDigit - kFirstLargeDigit + 1;
    case FontKind::kCodePage:
      return std::size_t{kBlockGlyphs} * (file == FileKind::kLowerFont ? kCountries : kSingleByteCodePages);
    case FontKind::kGb2312: return kGb2312Rows * kGb2312Columns;
    case FontKind::kGbk: return kGbkGlyphs;
    default: return 0;
  }
}

}  // namespace

void require_genuine(FileKind kind, ByteView file) {
  if (is_font_file(kind) && kind != FileKind::kFontList) return targets::require_display_file(file);
  targets::require_no_stand_in(file);
}

void require_all_glyphs(FileKind kind, std::uint64_t size, const FontSlot& slot) {
  const std::size_t least = image::packed_size(slot.cell) * fewest_glyphs(slot.kind, kind);
  if (size >= least) return;
  throw targets::cut_short(size, least, fmt::format("a font of this kind at {}x{}", slot.cell.width, slot.cell.height));
}

void check_copied_file(targets::Build& build, const source::InputFile& file, FileName name, const FontSlot* slot) {
  const auto check = [&](ByteView bytes) { require_genuine(name.kind, bytes); };
  const bool genuine = name.kind == FileKind::kOther
                           ? targets::check_user_data(build, file)
                           : targets::check_ready_made(build, file, Recipe("topway").add(name.kind).digest(), check);
  if (!genuine) return;
  if (slot == nullptr && name.kind == FileKind::kFont && name.number <= UINT8_MAX)
    slot = fixed_font_slot(FontId(static_cast<std::uint8_t>(name.number)));
  try {
    if (slot != nullptr) require_all_glyphs(name.kind, file.size, *slot);
    if (name.kind == FileKind::kPicture) read_picture(file.read(), build.project.screen);
    if (name.kind == FileKind::kIcon || name.kind == FileKind::kAnimation) read_sprite_header(file.read());
  } catch (const FormatError& error) {
    // A drive may keep files that were made for another model, and an import carries those over.
    build.diagnostics.doubt(error.check, file.place, error.about(file.path).what(), error.hint);
  }
}

}  // namespace panelc::topway
