#pragma once

#include "formats/dgus2/display_controls.h"
#include "formats/dgus2/slots.h"
#include "formats/dgus2/touch_controls.h"

// Where in flash a file may not lie even if no other file of its set does. Building and inspecting share these rules.

namespace panelc::dgus2 {

enum class FontZero {
  kReplaced,  ///< The set has a font 0 of its own.
  kUsed,      ///< A control draws with the factory's.
  kUnused,
};

struct SlotObjection {
  bool fatal = false;  ///< If not, a project may allow `check`.
  std::string_view check;
  std::string text;  ///< Follows the file's name, as in `overwrites the input dictionary in slot 12`.
  std::string hint;
};

/// The gravest thing that is wrong with a file of `count` slots from `first` on. A set that has no initial values
/// may do without their slot.
std::optional<SlotObjection> slot_objection(FileKind kind, Slot first, int count, FontZero font_zero,
                                            bool has_initial_values = true);

/// Whether it is an image library that runs from one flash chip into the next.
bool crosses_chips(FileKind kind, int first, int count);

bool uses_font_zero(TouchControl control);
bool uses_font_zero(DisplayControl control);

}  // namespace panelc::dgus2
