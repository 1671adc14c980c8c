#include "compiler/targets/t5uic1/draw/canvas.h"

#include <cstdlib>

namespace panelc::t5uic1 {

Point Canvas::on_glass(Point at) const {
  const int right = pixels_.width() - 1;
  const int bottom = pixels_.height() - 1;
  switch (direction_) {
    case 1: return {at.y, bottom - at.x};
    case 2: return {right - at.x, bottom - at.y};
    case 3: return {right - at.y, at.x};
    default: return at;
  }
}

Rgb565 Canvas::get(Point at) const {
  if (!bounds().contains(at)) return {};
  const Point glass = on_glass(at);
  return pixels_.at(glass.x, glass.y);
}

void Canvas::put(Point at, Rgb565 color) {
  if (!bounds().contains(at)) return;
  const Point glass = on_glass(at);
  pixels_.at(glass.x, glass.y) = color;
}

void Canvas::fill(Rect area, Rgb565 color) {
  area = intersection(area, bounds());
  for (int y = area.y; y < area.bottom(); ++y) {
    for (int x = area.x; x < area.right(); ++x) put({x, y}, color);
  }
}

void Canvas::line(Point from, Point to, Rgb565 color) {
  const int across = std::abs(to.x - from.x);
  const int down = std::abs(to.y - from.y);
  int error = across - down;
  for (Point at = from; at != to;) {
    put(at, color);
    const int doubled = 2 * error;
    if (doubled >= -down) {
      error -= down;
      at.x += from.x < to.x ? 1 : -1;
    }
    if (doubled <= across) {
      error += across;
      at.y += from.y < to.y ? 1 : -1;
    }
  }
  put(to, color);
}

void Canvas::load(const Image& picture) {
  const Rect area = intersection(picture.bounds(), pixels_.bounds());
  for (int y = 0; y < area.height; ++y) {
    for (int x = 0; x < area.width; ++x) pixels_.at(x, y) = to_rgb565(picture.at(x, y));
  }
}

Image Canvas::upright() const {
  Image image(bounds().size());
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) image.at(x, y) = to_color(get({x, y}));
  }
  return image;
}

}  // namespace panelc::t5uic1
