#include "compiler/paint/shapes.h"

#include <cmath>
#include <numbers>

// A pixel's coverage comes from the distance between its centre and the shape's edge.

namespace panelc::paint {
namespace {

std::uint8_t coverage_at(double distance_outside) {
  return static_cast<std::uint8_t>(std::lround(std::clamp(0.5 - distance_outside, 0.0, 1.0) * 255));
}

double length_of(double x, double y) {
  return std::sqrt(x * x + y * y);
}

template <class Distance>
void fill_shape(Image& canvas, Rect area, Color color, const Distance& distance) {
  area = intersection(area, canvas.bounds());
  for (int y = area.y; y < area.bottom(); ++y) {
    for (int x = area.x; x < area.right(); ++x) {
      const double outside = distance(x + 0.5, y + 0.5);
      if (outside < 0.5) canvas.at(x, y) = image::over(canvas.at(x, y), color, coverage_at(outside));
      // No pixel nearer than that can touch the shape.
      if (outside > 2) x += static_cast<int>(outside) - 1;
    }
  }
}

double outside_plate(Rect box, double radius, double x, double y) {
  const double dx = std::abs(x - box.x - box.width / 2.0) - (box.width / 2.0 - radius);
  const double dy = std::abs(y - box.y - box.height / 2.0) - (box.height / 2.0 - radius);
  return length_of(std::max(dx, 0.0), std::max(dy, 0.0)) + std::min(std::max(dx, dy), 0.0) - radius;
}

Color plate_row_color(const PlateOp& op, int y) {
  if (!op.plate.gradient || op.box.height < 2) return op.plate.color;
  const auto part = [&](int top, int bottom) {
    return static_cast<std::uint8_t>(top + (bottom - top) * (y - op.box.y) / (op.box.height - 1));
  };
  const Color top = op.plate.color;
  const Color bottom = *op.plate.gradient;
  return {part(top.r, bottom.r), part(top.g, bottom.g), part(top.b, bottom.b), part(top.a, bottom.a)};
}

}  // namespace

Spot on_circle(double degrees) {
  // Rounding hides the last bits, in which one maths library differs from another.
  const auto rounded = [](double value) { return std::round(value * 0x1p24) / 0x1p24; };
  const double radians = degrees * std::numbers::pi / 180;
  return {rounded(std::sin(radians)), rounded(-std::cos(radians))};
}

Extent extent_of_arc(double start, double sweep) {
  Extent extent{on_circle(start), on_circle(start)};
  const auto include = [&](double degrees) {
    const Spot spot = on_circle(degrees);
    extent = {{std::min(extent.least.x, spot.x), std::min(extent.least.y, spot.y)},
              {std::max(extent.most.x, spot.x), std::max(extent.most.y, spot.y)}};
  };
  include(start + sweep);
  for (int quarter = static_cast<int>(std::ceil(start / 90)); quarter * 90 < start + sweep; ++quarter)
    include(quarter * 90);
  return extent;
}

void draw(Image& canvas, const PlateOp& op) {
  const Rect box = op.box;
  const model::Plate& plate = op.plate;
  const Rect area = intersection(bounds(op), canvas.bounds());
  const double radius = std::min<double>(plate.radius, std::min(box.width, box.height) / 2.0);
  const int rim = std::max(static_cast<int>(std::ceil(radius)), plate.border);
  for (int y = area.y; y < area.bottom(); ++y) {
    const Color color = plate_row_color(op, y);
    const int depth = std::min(y - box.y, box.bottom() - 1 - y);
    // Away from the corners and the border, a row is one plain run.
    const int side = depth < rim ? rim : plate.border;
    const Rect run = depth < plate.border ? Rect{} : intersection({box.x + side, y, box.width - 2 * side, 1}, area);
    image::fill(canvas, run, color);
    for (int x = area.x; x < area.right(); ++x) {
      if (!run.empty() && x == run.x) x = run.right();
      if (x == area.right()) break;
      const double outside = outside_plate(box, radius, x + 0.5, y + 0.5);
      const std::uint8_t whole = coverage_at(outside);
      Color& pixel = canvas.at(x, y);
      pixel = image::over(pixel, color, whole);
      if (plate.border > 0) pixel = image::over(pixel, plate.border_color, whole - coverage_at(outside + plate.border));
    }
  }
}

void draw(Image& canvas, const ArcOp& op) {
  const Spot from = on_circle(op.start);
  const Spot to = on_circle(op.start + op.sweep);
  fill_shape(canvas, bounds(op), op.color, [&](double x, double y) {
    x -= op.x;
    y -= op.y;
    const bool after_start = from.x * y - from.y * x > 0;
    const bool before_end = to.x * y - to.y * x < 0;
    const bool within = op.sweep >= 360 || (op.sweep > 180 ? after_start || before_end : after_start && before_end);
    const double to_line = within ? std::abs(length_of(x, y) - op.radius)
                                  : std::min(length_of(x - from.x * op.radius, y - from.y * op.radius),
                                             length_of(x - to.x * op.radius, y - to.y * op.radius));
    return to_line - op.thickness / 2;
  });
}

void draw(Image& canvas, const LineOp& op) {
  const double dx = op.x1 - op.x0;
  const double dy = op.y1 - op.y0;
  const double squared = dx * dx + dy * dy;
  fill_shape(canvas, bounds(op), op.color, [&](double x, double y) {
    x -= op.x0;
    y -= op.y0;
    const double along = squared == 0 ? 0 : std::clamp((x * dx + y * dy) / squared, 0.0, 1.0);
    return length_of(x - along * dx, y - along * dy) - op.thickness / 2;
  });
}

}  // namespace panelc::paint
