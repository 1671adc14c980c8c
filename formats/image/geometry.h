#pragma once

#include <algorithm>

namespace panelc {

struct Point {
  int x = 0;
  int y = 0;
  friend bool operator==(Point, Point) = default;
};

struct Size {
  int width = 0;
  int height = 0;
  friend bool operator==(Size, Size) = default;
};

/// right() and bottom() are the first column and row outside.
struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  static constexpr Rect at(Point origin, Size size) { return {origin.x, origin.y, size.width, size.height}; }
  static constexpr Rect of(Size size) { return at({}, size); }

  constexpr int right() const { return x + width; }
  constexpr int bottom() const { return y + height; }
  constexpr Point origin() const { return {x, y}; }
  constexpr Size size() const { return {width, height}; }
  constexpr bool empty() const { return width <= 0 || height <= 0; }
  constexpr bool contains(Point p) const { return p.x >= x && p.x < right() && p.y >= y && p.y < bottom(); }
  constexpr bool contains(Rect r) const {
    return r.x >= x && r.y >= y && r.right() <= right() && r.bottom() <= bottom();
  }
  constexpr Rect inset(int by) const { return {x + by, y + by, width - 2 * by, height - 2 * by}; }
  constexpr Rect moved(int dx, int dy) const { return {x + dx, y + dy, width, height}; }
  friend bool operator==(Rect, Rect) = default;
};

constexpr Rect intersection(Rect a, Rect b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  const Rect both{x, y, std::min(a.right(), b.right()) - x, std::min(a.bottom(), b.bottom()) - y};
  return both.empty() ? Rect{} : both;
}

/// The smallest rectangle around both. An empty one counts for nothing.
constexpr Rect enclosure(Rect a, Rect b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  const int x = std::min(a.x, b.x);
  const int y = std::min(a.y, b.y);
  return {x, y, std::max(a.right(), b.right()) - x, std::max(a.bottom(), b.bottom()) - y};
}

}  // namespace panelc
