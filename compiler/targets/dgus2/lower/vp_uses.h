#pragma once

#include "compiler/model/display.h"
#include "formats/dgus2/display_controls.h"
#include "formats/dgus2/touch_controls.h"

// What each control does with the RAM that its fields name, for allocating variables and for inferring them on import.

namespace panelc::dgus2 {

struct VpUse {
  std::string_view field;  ///< The name of the field that holds `vp`.
  Address vp;
  std::string_view noun;  ///< What to call a variable that is used so, such as `text`.
  model::VariableType type = model::VariableType::kI16;
  int words = 1;    ///< What the control reads or writes, from the variable's first word on.
  int length = 0;   ///< A string's most bytes; 0 if the record does not say.
  int before = 0;   ///< Words that the display keeps for itself before the variable.
  int after = 0;    ///< And after it.
  int skipped = 0;  ///< From `vp` to the variable.
  Encoding encoding = Encoding::kGbk;
  int growth = 0;  ///< Words to leave free after it, if only the host knows how much it writes.

  /// Where the variable is.
  Address address() const { return Address(vp.value + skipped); }
};

/// Whether import gives it a variable. SPs, system VPs and the VPs that hide a control stay numbers.
bool can_name(const VpUse& use);

/// False if the control would work on only the high part of a number, or would take a string for a number.
bool suits(const VpUse& use, model::VariableType type);

std::vector<VpUse> uses_of(const TouchControl& control);
/// The SP is among them.
std::vector<VpUse> uses_of(const DisplayControl& control);

}  // namespace panelc::dgus2
