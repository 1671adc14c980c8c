#pragma once

#include "formats/image/image.h"

namespace panelc::model {

inline constexpr Color kPageColor{0x10, 0x20, 0x2F};
inline constexpr Color kAccent{0x22, 0x74, 0xD6};
inline constexpr Color kDarkText{0x14, 0x1E, 0x28};

constexpr bool is_light(Color color) {
  return 299 * color.r + 587 * color.g + 114 * color.b > 160'000;
}

/// `percent` of the way from `from` to `to`, with the alpha of `from`.
constexpr Color mix(Color from, Color to, int percent) {
  const auto part = [&](int a, int b) { return static_cast<std::uint8_t>(a + (b - a) * percent / 100); };
  return {part(from.r, to.r), part(from.g, to.g), part(from.b, to.b), from.a};
}

/// The colours that widgets take unless they name their own. All but the text are see-through, so that they suit any
/// background of the same tone.
struct Theme {
  Color text;
  Color surface;  ///< Panels.
  Color track;    ///< The empty part of bars, gauges, sliders and toggles.
  Color field;    ///< Inputs, menus and graphs.
  Color outline;
};

constexpr Theme theme_on(Color background) {
  if (is_light(background)) return {kDarkText, {0, 0, 0, 16}, {0, 0, 0, 40}, {255, 255, 255, 220}, {0, 0, 0, 70}};
  return {kWhite, {255, 255, 255, 18}, {255, 255, 255, 38}, {0, 0, 0, 80}, {255, 255, 255, 60}};
}

}  // namespace panelc::model
