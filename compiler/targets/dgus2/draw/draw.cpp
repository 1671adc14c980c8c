#include "compiler/targets/dgus2/draw/draw.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "formats/image/pixels.h"

namespace panelc::dgus2 {
namespace {

/// A 64-bit number has no more digits.
constexpr int kMostShownDigits = 20;

// The data of these in RAM is not documented, and a picture animation changes the page instead of drawing on it.
Rect draw(Drawing& /*drawing*/, const RamJpeg& control) {
  return Rect::at(control.at, control.size);
}
Rect draw(Drawing& /*drawing*/, const BatchIcons& /*control*/) {
  return {};
}
Rect draw(Drawing& /*drawing*/, const PictureAnimation& /*control*/) {
  return {};
}
Rect draw(Drawing& /*drawing*/, const RawRecord& /*control*/) {
  return {};
}

std::int64_t scaled_real(double value, int decimals) {
  constexpr double kLargest = 9e18;
  for (int i = 0; i < std::min(decimals, kMostShownDigits); ++i) value *= 10;
  return std::isnan(value) ? 0 : std::llround(std::clamp(value, -kLargest, kLargest));
}

std::int64_t scaled_value(const Ram& ram, Address vp, NumberType type, int decimals) {
  switch (type) {
    case NumberType::kI32: return ram.number(vp, 4);
    case NumberType::kHighByte: return ram.part(vp, Part::kHighByte);
    case NumberType::kLowByte: return ram.part(vp, Part::kLowByte);
    case NumberType::kI64: return ram.number(vp, 8);
    case NumberType::kU16: return ram.word(vp);
    case NumberType::kU32: return static_cast<std::uint32_t>(ram.number(vp, 4));
    case NumberType::kFloat:
      return scaled_real(std::bit_cast<float>(static_cast<std::uint32_t>(ram.number(vp, 4))), decimals);
    case NumberType::kDouble: return scaled_real(std::bit_cast<double>(ram.number(vp, 8)), decimals);
    default: return ram.number(vp, 2);
  }
}

}  // namespace

void draw_background(Drawing& drawing, PageId page) {
  image::fill(drawing.canvas, drawing.canvas.bounds(), kBlack);
  if (const auto picture = drawing.art.background(page)) image::draw(drawing.canvas, {}, *picture);
}

void draw_page_part(Drawing& drawing, PageId page, Rect part, Point at) {
  const auto picture = drawing.art.background(page);
  const Rect inside = picture ? intersection(part, picture->bounds()) : Rect{};
  if (inside.empty()) return;
  image::draw(drawing.canvas, {at.x + inside.x - part.x, at.y + inside.y - part.y}, image::crop(*picture, inside));
}

std::optional<Address> shown_variable(const DisplayKind& control) {
  if (const auto* curve = std::get_if<Curve>(&control)) return curve_buffer(curve->channel % kCurveChannels);
  if (const auto* scrolling = std::get_if<ScrollingText>(&control)) {
    return is_hidden(scrolling->vp) ? scrolling->vp : vp_plus(scrolling->vp, kScrollingTextHeadWords);
  }
  return std::visit(
      [](const auto& kind) -> std::optional<Address> {
        if constexpr (requires { kind.vp; }) return kind.vp;
        return std::nullopt;
      },
      control);
}

Rect draw_control(Drawing& drawing, const DisplayControl& control) {
  if (is_hidden(control)) return {};
  return std::visit([&](const auto& kind) { return draw(drawing, kind); }, control.kind);
}

std::string fixed_point_text(std::int64_t value, int digits, int decimals, bool leading_zeros) {
  digits = std::clamp(digits, 0, kMostShownDigits);
  decimals = std::clamp(decimals, 0, kMostShownDigits);
  const auto magnitude = value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
  const std::string all = fmt::format("{:0{}}", magnitude, 2 * kMostShownDigits);
  std::string text = all.substr(all.size() - decimals - digits, digits);
  if (!leading_zeros && !text.empty()) text.erase(0, std::min(text.find_first_not_of('0'), text.size() - 1));
  if (decimals > 0) text += "." + all.substr(all.size() - decimals);
  return value < 0 ? "-" + text : text;
}

std::string number_text(const Ram& ram, Address vp, NumberType type, int digits, int decimals, bool leading_zeros) {
  return fixed_point_text(scaled_value(ram, vp, type, decimals), digits, decimals, leading_zeros);
}

int interpolate(int value, int from, int to, int low, int high) {
  if (from == to) return low;
  value = std::clamp(value, std::min(from, to), std::max(from, to));
  return low + static_cast<int>(std::int64_t{value - from} * (high - low) / (to - from));
}

}  // namespace panelc::dgus2
