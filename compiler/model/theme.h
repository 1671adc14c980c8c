#pragma once

#include <optional>

#include "formats/image/image.h"

namespace panelc::model {

struct Font;

inline constexpr Color kPageColor{0x10, 0x20, 0x2F};
inline constexpr Color kAccent{0x22, 0x74, 0xD6};
inline constexpr Color kDarkText{0x14, 0x1E, 0x28};

/// From 0 to 255,000.
constexpr int brightness(Color color) {
  return 299 * color.r + 587 * color.g + 114 * color.b;
}

constexpr bool is_light(Color color) {
  return brightness(color) > 160'000;
}

/// `percent` of the way from `from` to `to`, with the alpha of `from`.
constexpr Color mix(Color from, Color to, int percent) {
  const auto part = [&](int a, int b) { return static_cast<std::uint8_t>(a + (b - a) * percent / 100); };
  return {part(from.r, to.r), part(from.g, to.g), part(from.b, to.b), from.a};
}

/// The colours that widgets take on some background, unless they name their own.
struct Tones {
  Color text;
  Color surface;  ///< Panels.
  Color track;    ///< The empty part of bars, gauges, sliders and toggles.
  Color field;    ///< Inputs, menus and graphs.
  Color outline;
  Color accent;
  Color button;
};

/// The description's `theme`.
struct Theme {
  bool given = false;
  std::optional<Color> background;
  std::optional<Color> surface;
  std::optional<Color> text;
  std::optional<Color> muted;
  std::optional<Color> accent;
  std::optional<int> radius;
  const Font* font = nullptr;

  Color page() const { return background.value_or(kPageColor); }
  /// What the theme does not give is see-through, but for the text, so that it suits any background of the same tone.
  Tones on(Color behind) const;
};

}  // namespace panelc::model
