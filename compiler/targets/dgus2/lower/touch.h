#pragma once

#include "compiler/targets/dgus2/lower/display.h"

// The touch controls of portable widgets. Each function returns the record that the widget's `dgus2` map applies to.

namespace panelc::dgus2 {

/// Whether all that a button does, besides changing the page, is to send its key ID.
bool sends_key(const model::Button& button);

TouchDraft& touch_button(const WidgetJob& job, const model::Button& button);
TouchDraft& touch_number_input(const WidgetJob& job, const model::Input& input, NumberShape shape);
TouchDraft& touch_text_input(const WidgetJob& job, const model::Input& input);
TouchDraft& touch_slider(const WidgetJob& job, const model::Slider& slider);
TouchDraft& touch_toggle(const WidgetJob& job, const model::Toggle& toggle);
TouchDraft& touch_menu(const WidgetJob& job, const model::Menu& menu);
/// One record for each axis that leads somewhere.
std::vector<TouchDraft*> touch_swipe(const WidgetJob& job, const model::Swipe& swipe);

}  // namespace panelc::dgus2
