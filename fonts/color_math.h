#pragma once

#include <array>
#include <optional>
#include <vector>

// The geometry and the colour arithmetic of COLR paints.

namespace panelc::fonts::colr {

struct Spot {
  double x = 0, y = 0;
};

struct Affine {
  double xx = 1, xy = 0, dx = 0, yx = 0, yy = 1, dy = 0;

  Spot operator()(Spot p) const { return {xx * p.x + xy * p.y + dx, yx * p.x + yy * p.y + dy}; }
  /// `inner` first, and then this.
  Affine operator*(const Affine& inner) const {
    const Spot moved = (*this)({inner.dx, inner.dy});
    return {xx * inner.xx + xy * inner.yx, xx * inner.xy + xy * inner.yy, moved.x,
            yx * inner.xx + yy * inner.yx, yx * inner.xy + yy * inner.yy, moved.y};
  }
  Affine inverse() const {
    const double area = xx * yy - xy * yx;
    return Affine{yy / area, -xy / area, 0, -yx / area, xx / area, 0} * Affine{1, 0, -dx, 0, 1, -dy};
  }
};

/// Red, green and blue multiplied by alpha, and alpha, from 0 to 1.
using Tint = std::array<float, 4>;

/// `mode` is an FT_Composite_Mode, which has the table's own numbers. Nothing for those that emoji faces do not use.
std::optional<Tint> composite(const Tint& top, const Tint& under, int mode);

struct ColorLine {
  enum class Extend { kPad, kRepeat, kReflect };
  struct Stop {
    double at = 0;
    Tint tint{};
  };

  Extend extend = Extend::kPad;
  std::vector<Stop> stops;  ///< In order, and at least one.

  Tint tint_at(double at) const;
};

// A gradient tells how far along its colours a spot is. That is not a number where it paints nothing.

struct LinearGradient {
  Spot from;
  Spot to;
  Spot side;  ///< Lines of one colour run as the line from `from` to this does.

  double operator()(Spot at) const;
};

struct RadialGradient {
  Spot from;
  double radius = 0;
  Spot to;
  double last_radius = 0;

  double operator()(Spot at) const;
};

}  // namespace panelc::fonts::colr
