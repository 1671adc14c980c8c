#include "formats/topway/font_slots.h"

#include <fmt/core.h>

#include <array>

#include "formats/topway/tags.h"

namespace panelc::topway {
namespace {

constexpr int kLargestListedCell = 1024;

constexpr std::array<FontSlot, 30> kFixedFontSlots{{
    {kGb2312Font, FontKind::kGb2312, {24, 24}},
    {kDoubledGb2312Font, FontKind::kGb2312, {48, 48}},
    {FontId(3), FontKind::kBuiltin, {6, 8}},
    {FontId(4), FontKind::kBuiltin, {8, 8}},
    {FontId(5), FontKind::kBuiltin, {8, 16}},
    {FontId(6), FontKind::kBuiltin, {10, 16}},
    {FontId(7), FontKind::kBuiltin, {10, 16}, true},
    {FontId(8), FontKind::kBuiltin, {17, 24}},
    {FontId(9), FontKind::kBuiltin, {15, 24}, true},
    {FontId(10), FontKind::kBuiltin, {17, 24}, true},
    {FontId(11), FontKind::kBuiltin, {20, 32}},
    {FontId(12), FontKind::kBuiltin, {20, 32}, true},
    {FontId(13), FontKind::kBuiltinDigits, {47, 48}},
    {FontId(14), FontKind::kBuiltinDigits, {63, 64}},
    {FontId(15), FontKind::kBuiltinDigits, {79, 80}},
    {FontId(16), FontKind::kLargeDigits, {72, 120}},
    {kGbkFont, FontKind::kGbk, {32, 32}},
    {FontId(31), FontKind::kSingleByte, {8, 16}},
    {FontId(32), FontKind::kSingleByte, {8, 16}},
    {FontId(35), FontKind::kSingleByte, {16, 32}},
    {FontId(36), FontKind::kSingleByte, {16, 32}},
    {FontId(37), FontKind::kSingleByte, {24, 48}},
    {FontId(38), FontKind::kSingleByte, {24, 48}},
    {FontId(44), FontKind::kLargeDigits, {40, 64}},
    {FontId(46), FontKind::kLargeDigits, {48, 80}},
    {FontId(48), FontKind::kLargeDigits, {96, 160}},
    {FontId(50), FontKind::kLargeDigits, {120, 200}},
    {FontId(51), FontKind::kSingleByte, {12, 24}},
    {FontId(61), FontKind::kSingleByte, {36, 72}},
    {FontId(63), FontKind::kSingleByte, {9, 18}},
}};

}  // namespace

const FontSlot* fixed_font_slot(FontId id) {
  const auto found = std::ranges::find(kFixedFontSlots, id, &FontSlot::id);
  return found == kFixedFontSlots.end() ? nullptr : &*found;
}

const FontSlot& ascii_companion(const FontSlot& double_byte) {
  return *std::ranges::find_if(kFixedFontSlots, [&](const FontSlot& slot) {
    return slot.kind == FontKind::kSingleByte && slot.cell.height == double_byte.cell.height;
  });
}

Size large_digit_cell(Size cell, char code) {
  // Seen in font 50 only: 7 bytes a row instead of 15.
  const bool narrow = std::string_view("'(),.:;").find(code) != std::string_view::npos;
  return {narrow ? cell.width / 16 * 8 : cell.width, cell.height};
}

std::optional<std::size_t> double_byte_index(FontKind kind, std::uint8_t lead, std::uint8_t trail) {
  if (lead == 0xFF || trail == 0xFF) return std::nullopt;
  if (kind == FontKind::kGb2312 && lead >= 0xA1 && trail >= 0xA1) return (lead - 0xA1) * 94 + (trail - 0xA1);
  if (kind == FontKind::kGbk && lead >= 0x81 && trail >= 0x40 && trail != 0x7F) {
    return (lead - 0x81) * 190 + (trail - 0x40) - (trail > 0x7F ? 1 : 0);
  }
  return std::nullopt;
}

std::vector<ListedFont> read_font_list(ByteView file) {
  std::vector<ListedFont> fonts;
  for (const Tag& tag : read_tags(file, "fontconfig")) {
    if (tag.name != "font") continue;
    const int id = tag.number("id").value_or(-1);
    const Size cell{tag.number("width").value_or(0), tag.number("height").value_or(0)};
    if (id < 0 || id > UINT8_MAX || std::min(cell.width, cell.height) < 1 ||
        std::max(cell.width, cell.height) > kLargestListedCell) {
      throw FormatError(fmt::format("it lists a font {} of {}x{}", id, cell.width, cell.height));
    }
    fonts.push_back({FontId(static_cast<std::uint8_t>(id)), tag.number("type").value_or(0), cell});
  }
  return fonts;
}

Bytes write_font_list(std::span<const ListedFont> fonts) {
  if (fonts.empty()) return to_bytes("<fontconfig/>\n");
  std::string text = "<fontconfig>";
  for (const ListedFont& font : fonts) {
    text += fmt::format(R"(<font id="{}" type="{}" width="{}" height="{}"/>)", font.id.value, font.type,
                        font.cell.width, font.cell.height);
  }
  return to_bytes(text + "</fontconfig>\n");
}

}  // namespace panelc::topway
