#include "formats/image/pixels.h"

#include "formats/image/kernels.h"

namespace panelc::image {

void fill(Image& canvas, Rect area, Color color) {
  area = intersection(area, canvas.bounds());
  if (area.empty() || color.a == 0) return;
  const Mask full({area.width, 1}, 255);
  for (int y = area.y; y < area.bottom(); ++y) {
    kernels().blend_color(canvas.row(y).subspan(area.x, area.width), color, full.pixels().data());
  }
}

void draw(Image& canvas, Point at, const Image& picture) {
  const Rect area = intersection(Rect::at(at, picture.size()), canvas.bounds());
  for (int y = area.y; y < area.bottom(); ++y) {
    kernels().blend(canvas.row(y).subspan(area.x, area.width), &picture.at(area.x - at.x, y - at.y));
  }
}

void draw(Image& canvas, Point at, const Mask& ink, Color color) {
  const Rect area = intersection(Rect::at(at, ink.size()), canvas.bounds());
  for (int y = area.y; y < area.bottom(); ++y) {
    kernels().blend_color(canvas.row(y).subspan(area.x, area.width), color, &ink.at(area.x - at.x, y - at.y));
  }
}

Image crop(const Image& picture, Rect area) {
  const Rect inside = intersection(area, picture.bounds());
  Image part = inside == area ? Image::uninitialized(area.size()) : Image(area.size(), kClear);
  for (int y = inside.y; y < inside.bottom(); ++y) {
    std::copy_n(&picture.at(inside.x, y), inside.width, &part.at(inside.x - area.x, y - area.y));
  }
  return part;
}

Image rotate_clockwise(const Image& picture, int quarter_turns) {
  const int turns = quarter_turns & 3;
  if (turns % 2 == 0) {
    Image turned = picture;
    if (turns == 2) std::ranges::reverse(turned.pixels());
    return turned;
  }
  // A band of rows at a time, so that both pictures are walked by whole cache lines.
  constexpr int kBand = 256;
  const int width = picture.width();
  const int height = picture.height();
  Image turned = Image::uninitialized({height, width});
  for (int top = 0; top < height; top += kBand) {
    const int bottom = std::min(top + kBand, height);
    for (int x = 0; x < width; ++x) {
      Color* row = turned.row(turns == 1 ? x : width - 1 - x).data();
      const Color* from = &picture.at(x, top);
      for (int y = top; y < bottom; ++y) row[turns == 1 ? height - 1 - y : y] = from[std::ptrdiff_t{y - top} * width];
    }
  }
  return turned;
}

bool is_opaque(const Image& picture) {
  return kernels().is_opaque(picture.pixels());
}

Rect ink_bounds(const Image& picture) {
  Rect bounds;
  for (int y = 0; y < picture.height(); ++y) {
    const std::span<const Color> row = picture.row(y);
    int left = 0;
    int right = picture.width();
    while (left < right && row[left].a == 0) ++left;
    while (left < right && row[right - 1].a == 0) --right;
    if (left < right) bounds = enclosure(bounds, {left, y, right - left, 1});
  }
  return bounds;
}

}  // namespace panelc::image
