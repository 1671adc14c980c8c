#pragma once

#include <set>

#include "compiler/targets/dgus2/draw/draw.h"
#include "compiler/targets/dgus2/read/loaded_set.h"
#include "compiler/targets/dgus2/simulate/flash.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/frame.h"
#include "formats/dgus2/touch_file.h"

namespace panelc::dgus2 {

/// A simulated display without its serial line and its touch panel: memories, pages and system variables.
class Machine {
 public:
  struct Outputs {
    std::function<void(const Frame&)> send;
    std::function<void(std::string_view)> note;
  };

  /// It has the set's configuration even if it is `blank`.
  Machine(const LoadedSet& loaded, SimFlash memory, bool blank, system::DateTime calendar, Outputs outputs);
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  Ram ram;
  SimFlash flash;
  bool has_clock_chip = true;

  /// Starts afresh from flash.
  void boot();
  void advance_to(system::Duration time);
  /// Carries out the commands that have been written to system variables.
  void run_commands();
  /// Brings the system variables that tell its state up to date.
  void refresh_status();

  PageId page() const { return page_; }
  void show_page(PageId page);
  /// Counts page changes and restarts, either of which ends whatever a finger was doing.
  int epoch() const { return epoch_; }
  /// Those of a page that the host has not switched off, in order.
  std::vector<TouchControl> touch_controls(PageId page) const;
  /// Sends these words to the host, unless reports are switched off.
  void report(Address vp, std::size_t words);
  /// Tells it of a touch. True if the screen was dimmed, so that the touch only wakes it.
  bool wake();
  void set_calendar(const system::DateTime& time);

  /// The page with its controls, ready to have a keypad drawn over it. `on_background` draws under the controls.
  Drawing draw(const std::function<void(Drawing&)>& on_background);
  bool drawing_stopped() const { return ram.number(sys::kStopDrawing, 4) == sys::kKey; }

  system::Duration now() const { return now_; }
  void note(std::string_view text) const { outputs_.note(text); }
  /// For `simulate --dump`.
  std::string state_text() const;

 private:
  struct Slideshow {
    PictureAnimation control;
    system::Duration due{};
    bool at_end = false;
  };

  void read_controls();
  void forget_art();
  void enter_page(PageId page, system::Duration time);
  void step_slideshow();
  DisplayControl live_control(const DisplayControl& control) const;
  system::DateTime calendar() const { return calendar_ + (now_ - calendar_set_at_); }
  bool idle() const;
  int backlight() const;
  bool take_command(Address vp, std::size_t bytes = 1);
  void run_clock_commands();
  void run_curve_command();
  void run_sound_command();
  void run_touch_access();

  Config config_;
  Size glass_;
  Outputs outputs_;
  std::optional<FlashArt> art_;
  DisplayFile displays_;
  TouchFile touches_;
  std::set<std::size_t> switched_off_;  ///< Indices into `touches_`.
  std::uint8_t settings_ = 0;           ///< The CFG's flags, as the host may have changed them.
  std::uint16_t shown_settings_ = 0;    ///< What we last put after sys::kSettings; anything else there is the host's.
  PageId page_;
  std::optional<Slideshow> slideshow_;
  int epoch_ = 0;
  int boots_ = 0;
  system::Duration now_{};
  system::Duration page_since_{};
  system::Duration touched_at_{};
  system::DateTime calendar_;
  system::Duration calendar_set_at_{};
  Bytes shown_calendar_;  ///< What we last put at sys::kClock; anything else there is the host's.
  std::optional<int> last_sound_;
  system::Duration sound_until_{};
};

}  // namespace panelc::dgus2
