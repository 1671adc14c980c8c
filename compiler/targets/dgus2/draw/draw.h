#pragma once

#include "compiler/system/clock.h"
#include "compiler/targets/dgus2/draw/flash_art.h"
#include "compiler/targets/dgus2/draw/ram.h"

// What a display shows, from its flash and its variables. No value in either can make these throw or run long.

namespace panelc::dgus2 {

/// No panel that a T5L drives has a longer side.
inline constexpr int kLongestScreenSide = 4096;

/// A page being drawn, upright as the user sees it.
struct Drawing {
  Image canvas;
  FlashArt& art;
  const Ram& ram;
  system::DateTime time;
  system::Duration age{};  ///< Of the page: how far animations have run.
};

/// Black where there is no background.
void draw_background(Drawing& drawing, PageId page);
/// Returns the area that the control takes, as far as that is known.
Rect draw_control(Drawing& drawing, const DisplayControl& control);
/// The variable that a control shows, if it has one.
std::optional<Address> shown_variable(const DisplayKind& control);

/// An image, without its key colour unless the style is opaque, and only within `clip`.
Rect draw_icon(Drawing& drawing, const IconStyle& style, ImageId id, Point at, std::optional<Rect> clip = {});
/// Part of a page's background, at another place.
void draw_page_part(Drawing& drawing, PageId page, Rect part, Point at);
/// One line of 8-bit text in cells twice as high as wide, aligned within `room` cells from `at`.
Rect draw_ascii(Drawing& drawing, std::string_view text, Point at, Rgb565 color, Slot font, int char_width,
                TextAlign align = TextAlign::kLeft, int room = 0);

/// A scaled integer with its point, such as `-23.5`. Digits beyond `digits` before the point are cut off.
std::string fixed_point_text(std::int64_t value, int digits, int decimals, bool leading_zeros = false);
/// What a control of this type shows of the variable at `vp`.
std::string number_text(const Ram& ram, Address vp, NumberType type, int digits, int decimals, bool leading_zeros);
/// Where `value` lies between two values, as a position between `low` and `high`. It stops at the ends.
int interpolate(int value, int from, int to, int low, int high);

// draw_icons.cpp
Rect draw(Drawing& drawing, const VariableIcon& control);
Rect draw(Drawing& drawing, const IconAnimation& control);
Rect draw(Drawing& drawing, const SliderIcon& control);
Rect draw(Drawing& drawing, const ArtisticNumber& control);
Rect draw(Drawing& drawing, const IconRotation& control);
Rect draw(Drawing& drawing, const BitIcon& control);
Rect draw(Drawing& drawing, const PanningIcon& control);
Rect draw(Drawing& drawing, const AnalogClock& control);
Rect draw(Drawing& drawing, const Video& control);
// draw_text.cpp
Rect draw(Drawing& drawing, const DataVariable& control);
Rect draw(Drawing& drawing, const TextDisplay& control);
Rect draw(Drawing& drawing, const DigitalClock& control);
Rect draw(Drawing& drawing, const HexDisplay& control);
Rect draw(Drawing& drawing, const ScrollingText& control);
Rect draw(Drawing& drawing, const NumberWheel& control);
Rect draw(Drawing& drawing, const GreyText& control);
// draw_shapes.cpp
Rect draw(Drawing& drawing, const Curve& control);
Rect draw(Drawing& drawing, const Graphics& control);
Rect draw(Drawing& drawing, const ProgressBar& control);
Rect draw(Drawing& drawing, const ScrollingArea& control);
Rect draw(Drawing& drawing, const QrCode& control);
Rect draw(Drawing& drawing, const DimmedArea& control);

/// The display cycles that have passed on this page.
inline std::int64_t cycles_of(const Drawing& drawing) {
  return drawing.age / system::milliseconds(kDisplayCycleMs);
}

}  // namespace panelc::dgus2
