#pragma once

#include "compiler/targets/topway/lower/font_plan.h"

// The records of text that the display draws.

namespace panelc::topway {

/// Lowers the live text of one widget. A record that gets a font of our choice is moved to the middle of its box,
/// since it is not known where in a taller box a module draws.
struct LiveTextLowering {
  Lowering& lowering;
  FontPlan& fonts;
  const model::Page& page;
  const model::Widget& widget;
  const model::LiveStyle& style;
  Rect box;

  NumberRecord number(int decimals, std::optional<int> digits, std::optional<model::Range> range = {}) const;
  StringRecord string(bool wrap) const;
  FixedTextRecord fixed_text(const std::string& text, bool wrap) const;
  ClockRecord clock(const std::string& format) const;
};

/// Warns if the widget shows a u16 and `highest` is more than the display reads as positive.
void check_unsigned(targets::Build& build, const model::Widget& widget, std::int64_t highest);

}  // namespace panelc::topway
