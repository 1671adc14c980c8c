#pragma once

namespace panelc::targets {

/// What a family does by itself. The rest is lowered before it sees the project.
struct Abilities {
  /// What its icons can follow without the firmware.
  enum class Icons { kNothing, kValues, kRanges };

  Icons icons = Icons::kNothing;
  bool choices = false;  ///< It lets the user pick from a menu, and change a number.
  bool keypad = false;   ///< It does the latter by typed digits.
  bool curves = false;
  bool qr_gates = true;     ///< It can switch off a QR code.
  bool only_words = false;  ///< Its sliders, steps and bars work on 16 bits.
  bool commands = false;    ///< A gate takes a command from the firmware interface, and not just its variable.
  int icon_room = 0;        ///< If a bar takes an icon for each value: how many icons a project has.
};

}  // namespace panelc::targets
