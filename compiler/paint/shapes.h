#pragma once

#include "compiler/paint/scene.h"

namespace panelc::paint {

// Each draws in the canvas's own coordinates, clipped to it.
void draw(Image& canvas, const PlateOp& op);
void draw(Image& canvas, const ArcOp& op);
void draw(Image& canvas, const LineOp& op);

struct Spot {
  double x = 0;
  double y = 0;
};

/// The point of the unit circle at `degrees` clockwise from twelve o'clock.
Spot on_circle(double degrees);

/// The extent of part of the unit circle.
struct Extent {
  Spot least;
  Spot most;
};
Extent extent_of_arc(double start, double sweep);

}  // namespace panelc::paint
