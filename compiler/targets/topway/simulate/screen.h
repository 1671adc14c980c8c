#pragma once

#include "compiler/simulate/device.h"
#include "compiler/targets/topway/draw/draw.h"
#include "formats/topway/protocol.h"

namespace panelc::topway {

/// What a simulated module shows, and what its touch keys do.
class SimulatedScreen {
 public:
  struct Outputs {
    std::function<void(const protocol::Packet&)> report;
    std::function<void(std::string_view)> note;
  };

  /// Starts as after power-on.
  SimulatedScreen(Module module, Outputs outputs);

  const Module& module() const { return module_; }
  ScreenState& state() { return state_; }
  const ScreenState& state() const { return state_; }
  Memory& memory() { return state_.memory; }
  PageId page() const { return page_; }

  /// Returns false if the project has pages, but not this one. A build of data alone takes any.
  bool show(PageId page);
  /// Runs animations and timed page changes.
  void pass(system::Duration elapsed);
  /// Keys are pressed by the finger's first place, and act when it lifts. `reports` is whether they tell the host.
  void touch(Point at, simulate::TouchPhase phase, bool reports);
  /// Sends command 0x77 with the variable's value.
  void report_variable(Address address);
  std::vector<simulate::KeypadKey> keypad_keys() const;

 private:
  /// Null unless one is open.
  const PopupWindowRecord* open_window() const;
  const Record* key_at(Point at) const;
  void report_key(protocol::Command command, const Record& key) const;
  void act(const KeyRecord& key, bool reports);
  void calculate(const KeyRecord& key);
  void type(const KeyRecord& key);
  void confirm(bool reports);
  std::int64_t value_of(const KeyRecord& key) const;
  std::string text_of(const KeyRecord& key) const;

  Module module_;
  Outputs outputs_;
  ScreenState state_;
  PageId page_;
  system::Duration shown_for_{};
  system::Duration untouched_for_{};
  std::optional<Record> pressed_;
  std::optional<KeyRecord> editing_;  ///< The key that opened the pop-up keyboard.
  std::size_t cursor_from_end_ = 0;
  bool caps_lock_ = false;
};

}  // namespace panelc::topway
