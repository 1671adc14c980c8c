#pragma once

#include "compiler/targets/dgus2/lower/lowering.h"

// Keypads and menus are pages of their own, of which a control shows a part. That part appears where it lies on its
// page, so that the keys have the same place on both. Equal ones are shared.

namespace panelc::dgus2 {

struct Keypad {
  Keyboard keyboard;
  Rect entry;  ///< Where what is typed goes, in kEntryColor.
};

inline constexpr Rgb565 kEntryColor{0x0000};

Keypad number_keypad(const WidgetJob& job, bool point, bool sign);
Keypad text_keypad(const WidgetJob& job);
Keyboard menu_page(const WidgetJob& job, const model::Menu& menu);

}  // namespace panelc::dgus2
