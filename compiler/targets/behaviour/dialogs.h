#pragma once

#include "compiler/targets/behaviour/plan.h"

// The widgets of generated pages. Each of their buttons that closes the page has `back`.

namespace panelc::targets {

/// Yes does what the button would have done.
void furnish_question(Plan& plan, Screen& screen, const model::Widget& button);
void furnish_menu(Plan& plan, Screen& screen, const model::Widget& menu);
/// Keys that add and subtract, which work without the firmware.
void furnish_stepper(Plan& plan, Screen& screen, const model::Widget& input);
/// Keys for the firmware interface to make a number of.
void furnish_keypad(Plan& plan, Screen& screen, const model::Widget& input);

/// One of panelc's own words in the screen's language. Reports a translation that is missing, or cannot be drawn.
std::string own_word(const Plan& plan, const Screen& screen, const std::string& word);

}  // namespace panelc::targets
