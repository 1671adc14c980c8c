#pragma once

#include "compiler/simulate/device.h"
#include "compiler/targets/dgus2/simulate/machine.h"

namespace panelc::dgus2 {

/// The keyboard or menu that an input control has opened, and what has been typed on it.
class SimKeypad {
 public:
  /// Nothing if the control is of a kind that opens none.
  static std::optional<SimKeypad> open(Machine& machine, const TouchControl& control);

  /// Its keys, where they lie on the screen.
  std::vector<TouchControl> keys() const;
  std::vector<simulate::KeypadKey> named_keys() const;
  /// From the screen to the keys' own page.
  Point offset() const;
  /// Returns whether the keypad is still open.
  bool press(const TouchControl& key);
  void draw(Drawing& drawing) const;

 private:
  SimKeypad(Machine& machine, TouchControl control, Keyboard keyboard)
      : machine_(&machine), control_(std::move(control)), keyboard_(keyboard) {}

  void type(char character);
  bool enter();
  bool enter_number(const NumberInput& input);
  bool enter_time();
  void enter_text(Address vp, bool status);
  void close(const TouchControl& key);

  Machine* machine_;
  TouchControl control_;
  Keyboard keyboard_;
  std::size_t most_ = 0;  ///< Characters.
  std::string typed_;
  std::size_t cursor_ = 0;
  bool caps_ = false;
};

}  // namespace panelc::dgus2
