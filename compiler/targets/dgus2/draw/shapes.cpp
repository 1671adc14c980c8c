#include <cmath>
#include <utility>

#include "compiler/paint/painter.h"
#include "compiler/targets/dgus2/draw/draw.h"
#include "formats/dgus2/system_vps.h"
#include "formats/image/pixels.h"

namespace panelc::dgus2 {
namespace {

/// The display draws without anti-aliasing, with a square pen.
struct PixelPen {
  Image& canvas;
  Rect clip;
  int size = 1;

  void box(Rect area, Color color) const { image::fill(canvas, intersection(area, clip), color); }
  void dot(Point at, Color color) const { box({at.x - (size - 1) / 2, at.y - (size - 1) / 2, size, size}, color); }

  void line(Point from, Point to, Color color) const {
    const int steps = std::min(std::max({std::abs(to.x - from.x), std::abs(to.y - from.y), 1}), 2 * kLongestScreenSide);
    const auto along = [&](int a, int b, int step) {
      return a + static_cast<int>(std::lround(static_cast<double>(b - a) * step / steps));
    };
    for (int step = 0; step <= steps; ++step) dot({along(from.x, to.x, step), along(from.y, to.y, step)}, color);
  }

  void frame(Rect area, Color color) const {
    box({area.x, area.y, area.width, size}, color);
    box({area.x, area.bottom() - size, area.width, size}, color);
    box({area.x, area.y, size, area.height}, color);
    box({area.right() - size, area.y, size, area.height}, color);
  }

  void circle(Point center, int radius, Color color) const {
    radius = std::min(radius, kLongestScreenSide);
    for (int a = 0; 2 * a * a <= radius * radius + radius; ++a) {
      const int b = static_cast<int>(std::lround(std::sqrt(radius * radius - a * a)));
      for (const Point sign : {Point{1, 1}, Point{1, -1}, Point{-1, 1}, Point{-1, -1}}) {
        dot({center.x + sign.x * a, center.y + sign.y * b}, color);
        dot({center.x + sign.x * b, center.y + sign.y * a}, color);
      }
    }
  }

  void flood(Point seed, Color color) const {
    if (!clip.contains(seed) || to_rgb565(canvas.at(seed.x, seed.y)) == to_rgb565(color)) return;
    const Rgb565 old = to_rgb565(canvas.at(seed.x, seed.y));
    for (std::vector<Point> open{seed}; !open.empty();) {
      const Point at = open.back();
      open.pop_back();
      if (!clip.contains(at) || to_rgb565(canvas.at(at.x, at.y)) != old) continue;
      canvas.at(at.x, at.y) = color;
      open.insert(open.end(), {{at.x + 1, at.y}, {at.x - 1, at.y}, {at.x, at.y + 1}, {at.x, at.y - 1}});
    }
  }

  template <class Change>
  void change(Rect area, const Change& changed) const {
    area = intersection(area, clip);
    for (int y = area.y; y < area.bottom(); ++y) {
      for (Color& pixel : canvas.row(y).subspan(area.x, area.width)) pixel = changed(pixel);
    }
  }
};

PixelPen pen_within(Drawing& drawing, Rect box, int size = 1) {
  return {drawing.canvas, intersection({box.x, box.y, box.width + 1, box.height + 1}, drawing.canvas.bounds()), size};
}

/// The words of a drawing list, one after another.
struct ShapeList {
  const Ram& ram;
  Address next;

  int word() { return ram.word(std::exchange(next, vp_plus(next, 1))); }
  Point point() { return {word(), word()}; }
  Color color() { return to_color(Rgb565(static_cast<std::uint16_t>(word()))); }
  Rect box() {
    const Point first = point();
    const Point last = point();
    return {first.x, first.y, last.x - first.x + 1, last.y - first.y + 1};
  }
};

enum class ShapeCommand : std::uint8_t {
  kDots = 1,
  kPolyline,
  kFrames,
  kBoxes,
  kCircles,
  kPageCopies,
  kIcons,
  kFloods,
  kBars,
  kXorBoxes = 0x0D,
};

void draw_shape(Drawing& drawing, const PixelPen& pen, ShapeCommand command, Slot library, ShapeList& list) {
  if (command == ShapeCommand::kFrames || command == ShapeCommand::kBoxes || command == ShapeCommand::kXorBoxes) {
    const Rect box = list.box();
    const Color color = list.color();
    if (command == ShapeCommand::kFrames) pen.frame(box, color);
    if (command == ShapeCommand::kBoxes) pen.box(box, color);
    if (command != ShapeCommand::kXorBoxes) return;
    pen.change(box, [&](Color pixel) { return to_color(Rgb565(to_rgb565(pixel).value ^ to_rgb565(color).value)); });
  } else if (command == ShapeCommand::kPageCopies) {
    const PageId page(static_cast<std::uint16_t>(list.word()));
    const Rect part = list.box();
    const Point at = list.point();
    const Rect shown = intersection(Rect::at(at, part.size()), pen.clip);
    draw_page_part(drawing, page, shown.moved(part.x - at.x, part.y - at.y), shown.origin());
  } else if (command == ShapeCommand::kBars) {
    const Color color = list.color();
    const Point top = list.point();
    pen.line(top, {top.x, list.word()}, color);
  } else {
    const Point at = list.point();
    const int radius = command == ShapeCommand::kCircles ? list.word() : 0;
    if (command == ShapeCommand::kIcons) {
      draw_icon(drawing, {library, false}, ImageId(static_cast<std::uint16_t>(list.word())), at, pen.clip);
    }
    if (command == ShapeCommand::kCircles) pen.circle(at, radius, list.color());
    if (command == ShapeCommand::kDots) pen.dot(at, list.color());
    if (command == ShapeCommand::kFloods) pen.flood(at, list.color());
  }
}

}  // namespace

Rect draw(Drawing& drawing, const Curve& control) {
  const int channel = control.channel % kCurveChannels;
  const Address state = vp_plus(sys::kCurveState, 2 * channel);
  const std::size_t position = drawing.ram.word(state) % kCurveWords;
  const int step = std::max(control.step, 1);
  const int count = std::min<int>({drawing.ram.word(vp_plus(state, 1)), kCurveWords, control.box.width / step + 1});
  const PixelPen pen = pen_within(drawing, control.box, control.thickness % 8 + 1);
  std::optional<Point> newer;
  for (int age = 0; age < count; ++age) {
    const int value =
        drawing.ram.word(vp_plus(curve_buffer(channel), (position + kCurveWords - 1 - age) % kCurveWords));
    const std::int64_t y =
        control.center_y - std::int64_t{value - static_cast<std::uint16_t>(control.center_value)} * control.gain / 256;
    const Point at{
        control.left_to_right ? control.box.x + age * step : control.box.right() - age * step,
        static_cast<int>(std::clamp<std::int64_t>(y, control.box.y, std::max(control.box.y, control.box.bottom())))};
    pen.line(newer.value_or(at), at, to_color(control.color));
    newer = at;
  }
  return control.box;
}

Rect draw(Drawing& drawing, const Graphics& control) {
  // The variable RAM could hold a longer list, but not one that a display would finish in a cycle.
  constexpr int kMostItems = 4096;
  constexpr int kMostAreaItems = 256;
  const PixelPen pen = pen_within(drawing, control.box, control.pen % 16 + 1);
  ShapeList list{drawing.ram, control.vp};
  const int first = list.word();
  const auto command = static_cast<ShapeCommand>(first & 0xFF);
  const bool thin =
      command == ShapeCommand::kDots || command == ShapeCommand::kPolyline || command == ShapeCommand::kBars;
  const int count = std::min(list.word(), thin ? kMostItems : kMostAreaItems);
  if (command != ShapeCommand::kPolyline) {
    for (int item = 0; item < count; ++item)
      draw_shape(drawing, pen, command, Slot(static_cast<std::uint8_t>(first >> 8)), list);
    return control.box;
  }
  const Color color = list.color();
  Point from = list.point();
  for (int item = 0; item < count; ++item) {
    const Point to = list.point();
    pen.line(std::exchange(from, to), to, color);
  }
  return control.box;
}

Rect draw(Drawing& drawing, const ProgressBar& control) {
  const PixelPen pen = pen_within(drawing, control.box);
  if (!control.no_background) pen.box(control.box, to_color(control.background));
  if (!control.no_border) pen.frame(control.box, to_color(control.border_color));
  Rect bar = control.box.inset(control.no_border ? 0 : 1);
  const bool upright = control.direction == Growth::kUp || control.direction == Growth::kDown;
  int& extent = upright ? bar.height : bar.width;
  const int filled =
      interpolate(drawing.ram.part(control.vp, control.part), control.minimum, control.maximum, 0, extent);
  if (control.direction == Growth::kLeft || control.direction == Growth::kUp)
    (upright ? bar.y : bar.x) += extent - filled;
  extent = filled;
  pen.box(bar, to_color(control.color));
  return control.box;
}

Rect draw(Drawing& drawing, const ScrollingArea& control) {
  const Rect area = intersection(control.box, drawing.canvas.bounds());
  if (area.empty()) return control.box;
  const bool upright = control.direction == Movement::kUp || control.direction == Movement::kDown;
  const int extent = upright ? area.height : area.width;
  int shift = static_cast<int>(cycles_of(drawing) * control.speed % extent);
  if (control.direction == Movement::kRight || control.direction == Movement::kDown) shift = extent - shift;
  const Image before = image::crop(drawing.canvas, area);
  for (int y = 0; y < area.height; ++y) {
    for (int x = 0; x < area.width; ++x) {
      drawing.canvas.at(area.x + x, area.y + y) =
          upright ? before.at(x, (y + shift) % extent) : before.at((x + shift) % extent, y);
    }
  }
  return control.box;
}

Rect draw(Drawing& drawing, const QrCode& control) {
  // The display makes codes of 45 or 73 modules, which hold 154 and 458 bytes.
  constexpr int kSmallVersion = 7;
  constexpr int kLargeVersion = 14;
  constexpr std::size_t kSmallBytes = 154;
  constexpr std::size_t kLargeBytes = 458;
  const Bytes text = drawing.ram.text(control.vp, kLargeBytes);
  const int version = control.fixed_size || text.size() > kSmallBytes ? kLargeVersion : kSmallVersion;
  const int unit = std::clamp(control.module_size, 1, 16);
  const int side = (17 + 4 * version) * unit;
  if (!text.empty()) {
    const Mask modules = paint::qr_modules(text, version);
    const Color ink = control.colored ? to_color(control.color) : kBlack;
    const Color paper = control.colored ? to_color(control.background) : kWhite;
    for (int y = 0; y < modules.height(); ++y) {
      for (int x = 0; x < modules.width(); ++x) {
        image::fill(drawing.canvas, {control.at.x + x * unit, control.at.y + y * unit, unit, unit},
                    modules.at(x, y) != 0 ? ink : paper);
      }
    }
  }
  return Rect::at(control.at, {side, side});
}

Rect draw(Drawing& drawing, const DimmedArea& control) {
  const int percent = std::min<int>(drawing.ram.word(control.vp), 100);
  const Color shade{0, 0, 0, static_cast<std::uint8_t>((100 - percent) * UINT8_MAX / 100)};
  image::fill(drawing.canvas, control.box, shade);
  return control.box;
}

}  // namespace panelc::dgus2
