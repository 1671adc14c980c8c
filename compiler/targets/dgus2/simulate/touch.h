#pragma once

#include "compiler/simulate/device.h"
#include "compiler/targets/dgus2/simulate/keypad.h"

namespace panelc::dgus2 {

/// The touch panel of a simulated display: it follows one finger, and works the controls under it.
class SimTouch {
 public:
  explicit SimTouch(Machine& machine) : machine_(machine) {}

  void touch(Point at, simulate::TouchPhase phase);
  /// Repeats what a held control does. Call it after the machine's clock has moved.
  void tick();
  /// The page with any pressed look and keypad.
  Image draw();
  std::vector<simulate::KeypadKey> keypad_keys();

 private:
  struct Finger {
    Point start;
    Point at;
    system::Duration since{};
    system::Duration repeat_at{};
    std::optional<TouchControl> control;
    std::optional<TouchControl> swipe;  ///< It lies under or over other controls, and wins if the finger travels.
  };

  void drop_if_page_changed();
  void press(Point at);
  void release();
  bool finish_swipe(const Finger& finger);
  void store(const TouchControl& control, Address vp, Part part, int value);
  void follow(const TouchControl& control, Point at);
  void increment(const TouchControl& control, const Increment& kind);
  void copy(const TouchStatus::Step& step);
  void draw_pressed(Drawing& drawing) const;

  Machine& machine_;
  int epoch_ = 0;
  std::optional<Finger> finger_;
  std::optional<SimKeypad> keypad_;
};

}  // namespace panelc::dgus2
