#pragma once

#include "formats/dgus2/fields.h"
#include "formats/dgus2/slots.h"

// T5LCFG.CFG, which a module loads only from the card.

namespace panelc::dgus2 {

/// The baud rate is this, divided by Config::baud_divider.
inline constexpr int kBaudClock = 3'225'600;
inline constexpr int kMaxBaudDivider = 0x3FF;
/// The unit of the idle delay and of the beep's length.
inline constexpr int kConfigTickMs = 10;
/// Twice the highest documented offset. Any more of a file is not read.
inline constexpr std::size_t kMostConfigBytes = 256;

/// The defaults change nothing that could leave a module blank, deaf to touch or erased.
struct Config {
  // These always apply.
  bool crc = false;
  bool wae_sound = false;  ///< Instead of the buzzer.
  bool load_initial_values = true;
  bool report_touch = true;
  bool touch_sound = true;
  bool dim_when_idle = false;
  int quarter_turns = 0;
  bool pwm_backlight = false;
  bool nand = false;
  bool format_nand = false;
  bool nand_4gbit = false;
  bool erase_flash = false;
  bool adc_16bit = false;
  bool encrypted_code = false;
  bool keep_os_running = false;
  int sounds_slot = 0;
  int backgrounds_slot = kUsualBackgroundsSlot.value;
  int touch_report_divider = 0x28;
  int baud_divider = kBaudClock / 115'200;
  int brightness = 100;
  int idle_brightness = 50;
  int idle_delay = 1000;

  // Each block below applies only if its first member is set.
  struct Timing {
    int sync = 0;
    int lead_in = 0;
    int pixels = 0;
    int lead_out = 0;
  };
  bool set_panel = false;
  int clock_edge = 0;
  int clock_divider = 0;
  Timing horizontal;
  Timing vertical;
  int panel_controller = 0;

  bool set_touch = false;
  int touch_controller = 0;
  bool calibrate = false;
  bool mirror_x = false;
  bool mirror_y = false;
  bool swap_xy = false;
  int touch_sensitivity = 0;
  int touch_frequency = 0;

  bool set_clock_output = false;
  bool clock_output = false;
  int clock_output_divider = 0;

  bool set_buzzer = false;
  int buzzer_divider = 0;
  int buzzer_period = 0;
  int buzzer_high = 0;
  int beep_length = 0;

  bool set_initial_values_slot = false;
  int initial_values_slot = 0;

  Patch patch;
};

/// The fields that a description gives by name, under `settings: {dgus2: {cfg: ...}}`.
void named_layout(Fields& fields, Config& config);

/// Whether its patch gives DWIN_SET another name, which a module keeps for good.
bool renames_folder(const Config& config);

/// What it does that could harm a module that it was not made for, such as `sets the panel timing`. Empty if nothing.
std::string describe_risks(const Config& config);

/// Throws FormatError if it is not for a T5L. What the fields do not explain goes in the patch.
Config read_config(ByteView file);
/// 48 bytes, or as many blocks of 16 as the patch needs.
Bytes write_config(Config config);

}  // namespace panelc::dgus2
