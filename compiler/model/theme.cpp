#include "compiler/model/theme.h"

#include <cstdlib>

namespace panelc::model {
namespace {

/// Text that differs less than this from what is behind it, in thousandths of a level, is hard to read.
constexpr int kLeastContrast = 100'000;

Color text_on(const Theme& theme, Color behind) {
  if (theme.text && (behind == theme.page() || behind == theme.surface)) return *theme.text;
  for (const std::optional<Color>& color : {theme.text, theme.background}) {
    if (theme.text && color && std::abs(brightness(*color) - brightness(behind)) >= kLeastContrast) return *color;
  }
  return is_light(behind) ? kDarkText : kWhite;
}

}  // namespace

Tones Theme::on(Color behind) const {
  Tones tones = is_light(behind)
                    ? Tones{{}, {0, 0, 0, 16}, {0, 0, 0, 40}, {255, 255, 255, 220}, {0, 0, 0, 70}}
                    : Tones{{}, {255, 255, 255, 18}, {255, 255, 255, 38}, {0, 0, 0, 80}, {255, 255, 255, 60}};
  tones.text = text_on(*this, behind);
  tones.button = tones.accent = accent.value_or(kAccent);
  tones.outline = muted.value_or(tones.outline);
  // On a surface, what would be another one takes the page's colour.
  if (surface) tones.surface = tones.track = tones.field = tones.button = behind == surface ? page() : *surface;
  return tones;
}

}  // namespace panelc::model
