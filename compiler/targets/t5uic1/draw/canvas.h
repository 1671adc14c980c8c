#pragma once

#include "formats/image/image.h"

namespace panelc::t5uic1 {

/// The size of the drawing coordinates when the glass is turned `direction` times.
constexpr Size turned(Size glass, int direction) {
  return direction % 2 == 0 ? glass : Size{glass.height, glass.width};
}

/// A frame buffer. Its pixels lie as the glass is built; they are addressed in turned coordinates.
class Canvas {
 public:
  explicit Canvas(Size glass) : pixels_(glass) {}

  void turn(int direction) { direction_ = direction; }
  Rect bounds() const { return Rect::of(turned(pixels_.size(), direction_)); }

  /// Black outside the bounds.
  Rgb565 get(Point at) const;
  // Drawing is clipped to the bounds.
  void put(Point at, Rgb565 color);
  void fill(Rect area, Rgb565 color);
  void line(Point from, Point to, Rgb565 color);
  /// A full-screen picture, which ignores the direction.
  void load(const Image& picture);

  /// As the user sees it.
  Image upright() const;

 private:
  Point on_glass(Point at) const;

  Raster<Rgb565> pixels_;
  int direction_ = 0;
};

}  // namespace panelc::t5uic1
