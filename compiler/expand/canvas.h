#pragma once

#include "compiler/expand/element.h"

namespace panelc::expand {

/// Scales what was drawn for one size to another.
class Canvas {
 public:
  Canvas(Workshop& shop, Size drawn, Size screen) : shop_(shop), drawn_(drawn), screen_(screen) {}

  /// Its edges, and its text size, radius, border and thickness, those under `selected` too.
  void scale(Element& widget) const;
  /// The images, the cells of fonts, the theme's radius and the default text sizes. `root` has its pages expanded.
  const Node& scale_assets(const Node& root) const;

 private:
  Point scaled(Point corner) const;
  Rect scaled_edges(Rect box) const;
  /// By the smaller of the two factors.
  int scaled(int length) const;
  double factor() const;
  /// `map` with the length under `key` scaled, but not below `least`.
  const Node& scale_key(const Node& map, std::string_view key, int least) const;
  const Node& scale_image(const Node& image, bool is_background) const;

  Workshop& shop_;
  Size drawn_;
  Size screen_;
};

}  // namespace panelc::expand
