#include "fonts/color_math.h"

#include <ft2build.h>
#include FT_COLOR_H

#include <algorithm>
#include <cmath>

namespace panelc::fonts::colr {
namespace {

float soft_light(float top, float under) {
  if (top <= 0.5F) return under - (1 - 2 * top) * under * (1 - under);
  const float lifted = under <= 0.25F ? ((16 * under - 12) * under + 4) * under : std::sqrt(under);
  return under + (2 * top - 1) * (lifted - under);
}

}  // namespace

// By the formulas of W3C's Compositing and Blending.
std::optional<Tint> composite(const Tint& top, const Tint& under, int mode) {
  const float a = top[3];
  const float b = under[3];
  const auto shares = [&](float of_top, float of_under) {
    Tint sum;
    for (int i = 0; i < 4; ++i) sum[i] = std::min(1.0F, top[i] * of_top + under[i] * of_under);
    return sum;
  };
  const auto blended = [&](auto blend) {
    Tint sum = shares(1 - b, 1 - a);
    for (int i = 0; i < 4 && a * b > 0; ++i) sum[i] += a * b * (i == 3 ? 1 : blend(top[i] / a, under[i] / b));
    return sum;
  };
  switch (mode) {
    case FT_COLR_COMPOSITE_CLEAR: return shares(0, 0);
    case FT_COLR_COMPOSITE_SRC: return top;
    case FT_COLR_COMPOSITE_DEST: return under;
    case FT_COLR_COMPOSITE_SRC_OVER: return shares(1, 1 - a);
    case FT_COLR_COMPOSITE_DEST_OVER: return shares(1 - b, 1);
    case FT_COLR_COMPOSITE_SRC_IN: return shares(b, 0);
    case FT_COLR_COMPOSITE_DEST_IN: return shares(0, a);
    case FT_COLR_COMPOSITE_SRC_OUT: return shares(1 - b, 0);
    case FT_COLR_COMPOSITE_DEST_OUT: return shares(0, 1 - a);
    case FT_COLR_COMPOSITE_SRC_ATOP: return shares(b, 1 - a);
    case FT_COLR_COMPOSITE_DEST_ATOP: return shares(1 - b, a);
    case FT_COLR_COMPOSITE_XOR: return shares(1 - b, 1 - a);
    case FT_COLR_COMPOSITE_PLUS: return shares(1, 1);
    case FT_COLR_COMPOSITE_MULTIPLY: return blended([](float s, float d) { return s * d; });
    case FT_COLR_COMPOSITE_SCREEN: return blended([](float s, float d) { return s + d - s * d; });
    case FT_COLR_COMPOSITE_SOFT_LIGHT: return blended(soft_light);
    default: return std::nullopt;
  }
}

Tint ColorLine::tint_at(double at) const {
  const double first = stops.front().at;
  if (const double span = stops.back().at - first; span > 0 && extend != Extend::kPad) {
    const double turns = (at - first) / span;
    at = first + span * (extend == Extend::kRepeat ? turns - std::floor(turns) : std::abs(std::remainder(turns, 2)));
  }
  const auto next = std::ranges::upper_bound(stops, at, {}, &Stop::at);
  if (next == stops.begin()) return next->tint;
  auto [from, tint] = *std::prev(next);
  if (next == stops.end()) return tint;
  const auto share = static_cast<float>((at - from) / (next->at - from));
  for (int i = 0; i < 4; ++i) tint[i] += (next->tint[i] - tint[i]) * share;
  return tint;
}

double LinearGradient::operator()(Spot at) const {
  const auto across = [&](Spot p) { return (p.x - from.x) * (side.y - from.y) - (p.y - from.y) * (side.x - from.x); };
  return across(at) / across(to);
}

// The last circle through the spot, of those that lead from the first circle to the second.
double RadialGradient::operator()(Spot at) const {
  const Spot way{to.x - from.x, to.y - from.y};
  const Spot p{at.x - from.x, at.y - from.y};
  const double growth = last_radius - radius;
  const double a = way.x * way.x + way.y * way.y - growth * growth;
  const double b = p.x * way.x + p.y * way.y + radius * growth;
  const double c = p.x * p.x + p.y * p.y - radius * radius;
  const double root = std::copysign(std::sqrt(b * b - a * c), a);
  for (const double t : {a == 0 ? c / (2 * b) : (b + root) / a, (b - root) / a}) {
    if (radius + t * growth >= 0) return t;
  }
  return NAN;
}

}  // namespace panelc::fonts::colr
