#include <cmath>
#include <numbers>

#include "compiler/targets/dgus2/draw/draw.h"
#include "formats/image/pixels.h"

namespace panelc::dgus2 {
namespace {

constexpr int kHalfDegreesInTurn = 720;
/// The images of an artistic number after those of the digits.
constexpr int kMinusImage = 10;
constexpr int kPointImage = 11;

ImageId image_plus(ImageId first, std::int64_t steps) {
  return ImageId(static_cast<std::uint16_t>(first.value + steps));
}

/// The frame of a looping run of images, which may count down, after `steps`.
ImageId frame_after(ImageId first, ImageId last, std::int64_t steps, bool once = false) {
  const int span = std::abs(last.value - first.value);
  steps = once ? std::min<std::int64_t>(steps, span) : steps % (span + 1);
  return image_plus(first, last < first ? -steps : steps);
}

Image keyed(Image picture, const IconStyle& style) {
  if (style.opaque || picture.pixels().empty()) return picture;
  const Color key = picture.at(0, 0);
  for (Color& pixel : picture.pixels()) {
    if (tolerance_between(pixel, key) <= style.tolerance) pixel = kClear;
  }
  return picture;
}

Size icon_size(Drawing& drawing, Slot library, ImageId id) {
  const auto picture = drawing.art.image(library, id);
  return picture ? picture->size() : Size{};
}

/// The image turned clockwise about `pivot`, which lands on `center`.
Rect draw_turned(Drawing& drawing, const IconStyle& style, ImageId id, Point pivot, Point center, int half_degrees) {
  const auto stored = drawing.art.image(style.library, id);
  if (!stored) return {};
  const Image picture = keyed(*stored, style);
  // In fixed point, so that the last bit of a sine cannot move a pixel.
  constexpr int kShift = 16;
  const double angle = 2 * std::numbers::pi * half_degrees / kHalfDegreesInTurn;
  const std::int64_t sine = std::llround(std::ldexp(std::sin(angle), kShift));
  const std::int64_t cosine = std::llround(std::ldexp(std::cos(angle), kShift));
  const auto rounded = [](std::int64_t value) { return static_cast<int>((value + (1 << (kShift - 1))) >> kShift); };
  Rect reach;
  for (const int x : {-pivot.x, picture.width() - pivot.x}) {
    for (const int y : {-pivot.y, picture.height() - pivot.y}) {
      reach = enclosure(
          reach, {center.x + rounded(x * cosine - y * sine) - 1, center.y + rounded(x * sine + y * cosine) - 1, 3, 3});
    }
  }
  reach = intersection(reach, drawing.canvas.bounds());
  for (int y = reach.y; y < reach.bottom(); ++y) {
    for (int x = reach.x; x < reach.right(); ++x) {
      const int dx = x - center.x;
      const int dy = y - center.y;
      const Point from{pivot.x + rounded(dx * cosine + dy * sine), pivot.y + rounded(dy * cosine - dx * sine)};
      if (picture.bounds().contains(from) && picture.at(from.x, from.y).a != 0)
        drawing.canvas.at(x, y) = picture.at(from.x, from.y);
    }
  }
  return reach;
}

enum class BitLook { kNothing, kStill, kAnimated };

BitLook look_of_bit(BitLooks looks, bool set) {
  using enum BitLook;
  constexpr std::pair<BitLook, BitLook> kLooks[] = {{kStill, kStill},      {kStill, kNothing},    {kStill, kAnimated},
                                                    {kNothing, kStill},    {kNothing, kAnimated}, {kAnimated, kStill},
                                                    {kAnimated, kNothing}, {kAnimated, kAnimated}};
  const auto& [off, on] = kLooks[static_cast<std::size_t>(looks) % std::size(kLooks)];
  return set ? on : off;
}

}  // namespace

Rect draw_icon(Drawing& drawing, const IconStyle& style, ImageId id, Point at, std::optional<Rect> clip) {
  const auto picture = drawing.art.image(style.library, id);
  if (!picture) return {};
  const Rect area = Rect::at(at, picture->size());
  const Rect shown = intersection(intersection(area, clip.value_or(area)), drawing.canvas.bounds());
  if (!shown.empty())
    image::draw(drawing.canvas, shown.origin(), image::crop(keyed(*picture, style), shown.moved(-at.x, -at.y)));
  return area;
}

Rect draw(Drawing& drawing, const VariableIcon& control) {
  // The limits may be meant as signed or as unsigned; counting from the lowest serves both.
  const int step = static_cast<std::uint16_t>(drawing.ram.word(control.vp) - control.minimum);
  const int span = static_cast<std::uint16_t>(control.maximum - control.minimum);
  if (step > span) return Rect::at(control.at, icon_size(drawing, control.style.library, control.first_image));
  const int id = interpolate(step, 0, span, control.first_image.value, control.last_image.value);
  return draw_icon(drawing, control.style, image_plus({}, id), control.at);
}

Rect draw(Drawing& drawing, const IconAnimation& control) {
  const std::uint16_t value = drawing.ram.word(control.vp);
  if (value == static_cast<std::uint16_t>(control.run_value)) {
    const std::int64_t steps = cycles_of(drawing) / std::max(control.cycles, 1);
    return draw_icon(drawing, control.style, frame_after(control.first_image, control.last_image, steps, control.once),
                     control.at);
  }
  if (value == static_cast<std::uint16_t>(control.stop_value))
    draw_icon(drawing, control.style, control.stop_image, control.at);
  return Rect::at(control.at, icon_size(drawing, control.style.library, control.first_image));
}

Rect draw(Drawing& drawing, const SliderIcon& control) {
  const int value = drawing.ram.part(control.vp, control.part);
  const int along =
      interpolate(value, control.start_value, control.end_value, control.start, control.end) - control.shift;
  const Point at = control.axis == Axis::kHorizontal ? Point{along, control.across} : Point{control.across, along};
  return draw_icon(drawing, control.style, control.image, at);
}

Rect draw(Drawing& drawing, const ArtisticNumber& control) {
  std::vector<ImageId> images;
  int width = 0;
  for (const char c : number_text(drawing.ram, control.vp, control.number_type, control.digits, control.decimals,
                                  control.leading_zeros)) {
    images.push_back(image_plus(control.image, c == '-' ? kMinusImage : c == '.' ? kPointImage : c - '0'));
    width += icon_size(drawing, control.style.library, images.back()).width;
  }
  Point at = control.at;
  at.x -= control.align == TextAlign::kRight ? width : control.align == TextAlign::kCenter ? width / 2 : 0;
  Rect area;
  for (const ImageId id : images) {
    const Rect one = draw_icon(drawing, control.style, id, at);
    at.x += one.width;
    area = enclosure(area, one);
  }
  return area;
}

Rect draw(Drawing& drawing, const IconRotation& control) {
  // It always turns clockwise, through twelve o'clock if need be.
  const int end = control.end_angle + (control.end_angle < control.start_angle ? kHalfDegreesInTurn : 0);
  const int angle = interpolate(drawing.ram.part(control.vp, control.part), control.start_value, control.end_value,
                                control.start_angle, end);
  return draw_turned(drawing, control.style, control.image, control.pivot, control.center, angle);
}

Rect draw(Drawing& drawing, const BitIcon& control) {
  constexpr int kCyclesInFrame = 5;
  const Size size = icon_size(drawing, control.style.library, control.on_image);
  Point at = control.at;
  Rect area;
  for (int bit = 0; bit < 16; ++bit) {
    const bool shown = (control.mask >> bit & 1) != 0;
    const bool set = (drawing.ram.word(control.vp) >> bit & 1) != 0;
    const BitLook look = shown ? look_of_bit(control.looks, set) : BitLook::kNothing;
    if (look != BitLook::kNothing) {
      const std::int64_t steps = look == BitLook::kAnimated ? cycles_of(drawing) / kCyclesInFrame : 0;
      const ImageId id = set ? frame_after(control.on_image, control.on_last_image, steps)
                             : frame_after(control.off_image, control.off_last_image, steps);
      area = enclosure(area, draw_icon(drawing, control.style, id, at));
    }
    if (shown) area = enclosure(area, Rect::at(at, size));
    if (shown || control.keep_gaps) (control.axis == Axis::kHorizontal ? at.x : at.y) += control.pitch;
  }
  return area;
}

Rect draw(Drawing& drawing, const PanningIcon& control) {
  // The meaning of its four words is not documented, so it stays at its start.
  draw_icon(drawing, control.style, control.image, control.box.origin(), control.box);
  return control.box;
}

Rect draw(Drawing& drawing, const AnalogClock& control) {
  const system::DateTime& time = drawing.time;
  const std::pair<AnalogClock::Hand, int> hands[] = {{control.hour, time.hour % 12 * 60 + time.minute},
                                                     {control.minute, time.minute * 12},
                                                     {control.second, time.second * 12}};
  Rect area;
  for (const auto& [hand, half_degrees] : hands) {
    if (hand.image == AnalogClock::kNoHand) continue;
    area = enclosure(
        area, draw_turned(drawing, {control.library, false}, hand.image, hand.pivot, control.center, half_degrees));
  }
  return area;
}

Rect draw(Drawing& drawing, const Video& control) {
  // Its first frame: the commands that play it are not documented.
  const Rect box = Rect::at(control.at, control.size);
  draw_icon(drawing, {control.library}, {}, control.at, box);
  return box;
}

}  // namespace panelc::dgus2
