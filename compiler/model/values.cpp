#include <algorithm>
#include <array>

#include "compiler/model/lookup.h"
#include "formats/text.h"

namespace panelc::model {
namespace {

/// As in CSS.
constexpr std::array<std::pair<std::string_view, Color>, 20> kColorNames = {{
    {"black", kBlack},           {"white", kWhite},         {"transparent", kClear},   {"red", {255, 0, 0}},
    {"green", {0, 128, 0}},      {"blue", {0, 0, 255}},     {"yellow", {255, 255, 0}}, {"cyan", {0, 255, 255}},
    {"magenta", {255, 0, 255}},  {"orange", {255, 165, 0}}, {"gray", {128, 128, 128}}, {"grey", {128, 128, 128}},
    {"silver", {192, 192, 192}}, {"lime", {0, 255, 0}},     {"navy", {0, 0, 128}},     {"teal", {0, 128, 128}},
    {"purple", {128, 0, 128}},   {"maroon", {128, 0, 0}},   {"olive", {128, 128, 0}},  {"gold", {255, 215, 0}},
}};

}  // namespace

Rect to_box(const source::Node& value) {
  return {value.at(0).int_or(0), value.at(1).int_or(0), value.at(2).int_or(0), value.at(3).int_or(0)};
}

Point to_point(const source::Node& value) {
  return to_box(value).origin();
}

Size to_size(const source::Node& value) {
  return {value.at(0).int_or(0), value.at(1).int_or(0)};
}

std::optional<Color> parse_color(std::string_view text) {
  if (!text.starts_with('#')) {
    const std::string word = lower_case(text);
    const auto* found =
        std::find_if(kColorNames.begin(), kColorNames.end(), [&](auto& named) { return named.first == word; });
    return found == kColorNames.end() ? std::nullopt : std::optional(found->second);
  }
  std::string digits(text.substr(1));
  if (digits.size() == 3) digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
  if (digits.size() == 6) digits += "ff";
  const std::optional<Bytes> bytes = digits.size() == 8 ? from_hex(digits) : std::nullopt;
  if (!bytes || bytes->size() != 4) return std::nullopt;
  return Color{(*bytes)[0], (*bytes)[1], (*bytes)[2], (*bytes)[3]};
}

std::string slug(std::string_view text) {
  std::string name;
  for (const char c : lower_case(text)) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      name += c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  return name;
}

Range range_of(VariableType type) {
  switch (type) {
    case VariableType::kU16: return {0, UINT16_MAX};
    case VariableType::kI32: return {INT32_MIN, INT32_MAX};
    case VariableType::kI64: return {INT64_MIN, INT64_MAX};
    default: return {INT16_MIN, INT16_MAX};
  }
}

bool is_painted_only(const Widget& widget) {
  const Qr* code = widget.as<Qr>();
  return widget.part == Widget::Part::kPaint || widget.as<Label>() || widget.as<Panel>() || widget.as<FixedImage>() ||
         (code != nullptr && code->text);
}

bool is_drawn(const Widget& widget) {
  return widget.part != Widget::Part::kTouch && !is_painted_only(widget) && !widget.as<Button>() && !widget.as<Swipe>();
}

bool shows_through(const Widget& under, const Widget& animation) {
  const auto* looks = under.as<Looks>();
  return under.place == animation.place || (looks != nullptr && looks->opaque && animation.painted);
}

bool is_touchable(const Widget& widget) {
  if (widget.part == Widget::Part::kPaint || widget.part == Widget::Part::kLive) return false;
  return widget.as<Button>() || widget.as<Input>() || widget.as<Slider>() || widget.as<Toggle>() || widget.as<Menu>() ||
         widget.as<Swipe>();
}

}  // namespace panelc::model
