#include "compiler/targets/dgus2/read/ready_made.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/ready_made.h"
#include "formats/dgus2/container.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/dot_font.h"
#include "formats/dgus2/grey_font.h"
#include "formats/dgus2/icl.h"
#include "formats/dgus2/touch_file.h"
#include "formats/dgus2/wae.h"
#include "formats/image/pixels.h"

namespace panelc::dgus2 {
namespace {

/// The rows of GB2312 that have characters; every other double-byte encoding has more.
constexpr std::uint64_t kFewestDoubleByteGlyphs = 87 * std::uint64_t{94};

bool takes_two_bytes(Encoding encoding) {
  return encoding != Encoding::k8Bit && encoding != Encoding::kUtf16;
}

template <class Control>
void add_font_uses(Control& control, std::vector<FontUse>& uses) {
  std::map<std::string_view, Slot> slots;
  FontUse use;
  Fields fields([&](const Field& field, FieldValue& value) {
    const auto number = static_cast<int>(value.numbers[0]);
    if (field.role == Role::kFont) slots[field.name] = Slot(static_cast<std::uint8_t>(number));
    if (field.name == "char_width") use.cell = {number, 2 * number};
    if (field.name == "char_size") use.cell = {number, static_cast<int>(value.numbers[1])};
    if (field.name == "encoding") use.encoding = static_cast<Encoding>(number);
  });
  layout(fields, control);
  if (Rect::of(use.cell).empty() || !slots.contains("font")) return;
  uses.push_back({slots["font"], use.cell, use.encoding});
  if (slots.contains("ascii_font") && takes_two_bytes(use.encoding))
    uses.push_back({slots["ascii_font"], {std::max(1, use.cell.height / 2), use.cell.height}});
}

/// Font 0 may end after any of its sizes, if no control needs a later one.
std::optional<FormatError> font_zero_shortfall(std::uint64_t size, const std::vector<FontUse>& uses) {
  const auto end_of = [](int width) { return font_zero_offset(width, kFontZeroCodes); };
  int widest = 0;
  for (const FontUse& use : uses) {
    widest = std::max(widest, std::min({use.cell.width, use.cell.height / 2, kFontZeroWidest}));
  }
  if (widest >= kFontZeroNarrowest && size < end_of(widest))
    return targets::cut_short(size, end_of(widest), fmt::format("a font 0 up to the size {} in use", 2 * widest));
  for (int width = kFontZeroNarrowest; width <= kFontZeroWidest; ++width) {
    if (size == end_of(width)) return std::nullopt;
  }
  return size < kFontZeroBytes ? std::optional(targets::cut_short(size, kFontZeroBytes, "a whole font 0"))
                               : std::nullopt;
}

std::uint64_t least_bytes_for(const FontUse& use) {
  return image::packed_size(use.cell) * (takes_two_bytes(use.encoding) ? kFewestDoubleByteGlyphs : '~' + 1);
}

}  // namespace

void require_whole(FileKind kind, ByteView file) {
  targets::require_display_file(file);
  const std::optional<Container> container = read_container(file);
  // The Unicode form of a grey font has no checksum.
  if (container && (container->checksum != 0 || kind != FileKind::kFont)) {
    if (file.size() < container->size) throw targets::cut_short(file.size(), container->size, "by its header it");
    if (!is_intact_container(file)) throw FormatError("its checksum or its length is wrong");
  }
  if (kind == FileKind::kImages) read_icl(file);
  if (kind == FileKind::kSounds) read_wae(file);
  if (kind == FileKind::kTouch) read_touch_file(file);
  if (kind == FileKind::kDisplay) read_display_file(file);
  if (kind == FileKind::kFont && is_grey_font(file)) read_grey_font(file);
}

std::vector<FontUse> font_uses(ByteView touch, ByteView display) {
  std::vector<FontUse> uses;
  try {
    for (auto& [page, controls] : (display.empty() ? DisplayFile() : read_display_file(display)).pages) {
      for (DisplayControl& control : controls) add_font_uses(control, uses);
    }
    for (TouchControl& control : read_touch_file(touch).controls) add_font_uses(control, uses);
  } catch (const FormatError&) {
    return uses;
  }
  return uses;
}

std::optional<FontShortfall> font_shortfall(Slot slot, std::uint64_t size, const std::vector<FontUse>& uses) {
  std::vector<FontUse> own;
  std::ranges::copy_if(uses, std::back_inserter(own), [&](const FontUse& use) { return use.slot == slot; });
  // Slot 0 holds a font of one size if UTF-16 text is drawn from it.
  if (slot == kFontZeroSlot && std::ranges::count(own, Encoding::kUtf16, &FontUse::encoding) == 0) {
    const std::optional<FormatError> error = font_zero_shortfall(size, own);
    return error ? std::optional(FontShortfall{true, *error}) : std::nullopt;
  }
  const auto least = std::ranges::min_element(own, {}, least_bytes_for);
  if (least == own.end() || size >= least_bytes_for(*least)) return std::nullopt;
  return FontShortfall{false, targets::cut_short(size, least_bytes_for(*least),
                                                 fmt::format("a font for the {}x{} characters in use",
                                                             least->cell.width, least->cell.height))};
}

void check_copied_files(targets::Build& build, const std::deque<SlotFile>& files) {
  const auto content_of = [&](FileKind kind) {
    const auto file = std::ranges::find(files, kind, &SlotFile::kind);
    if (file == files.end() || file->size() == 0) return Bytes();
    return file->blob ? build.store.read(*file->blob) : file->input->read();
  };
  std::optional<std::vector<FontUse>> uses;
  for (const SlotFile& file : files) {
    if (!file.input) continue;
    const source::InputFile& input = *file.input;
    const bool whole = targets::check_ready_made(build, input, Recipe("dgus2").add(file.kind).digest(),
                                                 [&](ByteView bytes) { require_whole(file.kind, bytes); });
    if (!whole || file.kind != FileKind::kFont) continue;
    if (!uses) uses = font_uses(content_of(FileKind::kTouch), content_of(FileKind::kDisplay));
    const std::optional<FontShortfall> shortfall = font_shortfall(file.slot, input.size, *uses);
    if (!shortfall || is_grey_font(input.read())) continue;
    const Error error = shortfall->error.about(input.path);
    if (shortfall->certain) {
      build.diagnostics.error(error, input.place);
    } else {
      build.diagnostics.doubt(error.check, input.place, error.what(), error.hint + ", or correct the size");
    }
  }
}

}  // namespace panelc::dgus2
