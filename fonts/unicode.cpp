#include "fonts/unicode.h"

#include <hb.h>

#include <algorithm>
#include <string_view>

namespace panelc::fonts {
namespace {

constexpr char32_t kZeroWidthSpace = 0x200B;
constexpr std::u32string_view kNeverStartsLine =
    U"!%),.:;?]}°’”‰℃、。々〉》」』】〕〗ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮ・ー！％），．：；？］｝～…";
constexpr std::u32string_view kNeverEndsLine = U"$([{£¥‘“〈《「『【〔〖（［｛￥";

bool within(char32_t code, char32_t first, char32_t last) {
  return code >= first && code <= last;
}

hb_unicode_general_category_t category_of(char32_t code) {
  return hb_unicode_general_category(hb_unicode_funcs_get_default(), code);
}

bool is_hangul(char32_t code) {
  return within(code, 0xAC00, 0xD7A3);
}

}  // namespace

bool is_letter(char32_t code) {
  const auto category = category_of(code);
  return category >= HB_UNICODE_GENERAL_CATEGORY_LOWERCASE_LETTER &&
         category <= HB_UNICODE_GENERAL_CATEGORY_UPPERCASE_LETTER;
}

bool is_mark(char32_t code) {
  if (code < 0x300) return false;
  const auto category = category_of(code);
  return category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
         category == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK || category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK;
}

bool is_invisible(char32_t code) {
  return code == 0xAD || code == 0x34F || code == 0x61C || within(code, 0x200B, 0x200F) ||
         within(code, 0x202A, 0x202E) || within(code, 0x2060, 0x206F) || within(code, 0xFE00, 0xFE0F) ||
         code == 0xFEFF || within(code, 0xE0000, 0xE0FFF);
}

bool is_control(char32_t code) {
  return code < 0x20 || within(code, 0x7F, 0x9F);
}

bool is_ideographic(char32_t code) {
  return within(code, 0x2E80, 0x9FFF) || is_hangul(code) || within(code, 0xF900, 0xFAFF) ||
         within(code, 0xFE30, 0xFE6F) || within(code, 0xFF01, 0xFF60) || within(code, 0xFFE0, 0xFFE6) ||
         within(code, 0x20000, 0x3FFFF);
}

bool is_box_drawing(char32_t code) {
  return within(code, 0x2500, 0x259F);
}

std::optional<char32_t> compose(char32_t letter, char32_t mark) {
  hb_codepoint_t both = 0;
  if (hb_unicode_compose(hb_unicode_funcs_get_default(), letter, mark, &both) == 0) return std::nullopt;
  return both;
}

bool may_break_between(char32_t before, char32_t after) {
  if (after == U' ' || is_mark(after)) return false;
  if (before == U' ' || before == kZeroWidthSpace) return true;
  if (is_invisible(after) || kNeverStartsLine.find(after) != std::u32string_view::npos ||
      kNeverEndsLine.find(before) != std::u32string_view::npos) {
    return false;
  }
  if (before == U'-') return is_letter(after);
  // Korean is written with spaces, and breaks at them.
  const auto stands_alone = [](char32_t code) { return is_ideographic(code) && !is_hangul(code); };
  return stands_alone(before) || stands_alone(after);
}

void add_once(std::vector<char32_t>& codes, char32_t code) {
  if (std::find(codes.begin(), codes.end(), code) == codes.end()) codes.push_back(code);
}

}  // namespace panelc::fonts
