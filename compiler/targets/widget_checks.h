#pragma once

#include "compiler/targets/build.h"

// Checks that every family makes, each with its own limits.

namespace panelc::targets {

/// A doubt about two things. Both must allow it, or a new one could hide behind an old one's allowance.
void doubt_of_pair(Build& build, std::string_view check, source::Place later, source::Place earlier,
                   std::string message, std::string hint = {});

/// The warning `initial-range`, if the widget's variable is given an initial value outside those that it can show.
void check_initial_value(Build& build, const model::Widget& widget, model::Range shown);

/// All that the description has a widget's live text show, in UTF-8: fixed, initial, and set by buttons.
std::string known_text(const model::Project& project, const model::Widget& widget);

/// The warning `missing-glyph`, if a display font that is made from `typeface` would lack part of that text.
void check_live_glyphs(Build& build, const model::Widget& widget, const model::Typeface& typeface);

/// The warning `switched-off`: the setting `key` keeps `what`, which is at `place`, from taking effect.
void warn_switched_off(Build& build, source::Place place, std::string_view what, std::string_view key);

}  // namespace panelc::targets
