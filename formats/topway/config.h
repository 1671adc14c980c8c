#pragma once

#include "formats/topway/records.h"

namespace panelc::topway {

inline constexpr int kFullBacklight = 63;
inline constexpr int kBeepUnitMs = 10;
/// The most that command 0x79 takes.
inline constexpr int kLongestBeep = 63;
/// No module comes near this; a larger side is taken for damage.
inline constexpr int kMaxScreenSide = 4096;

/// THMT/Config.TML, with the values of a new project in the vendor's editor. All but the size and the start page are
/// understood by analogy with serial commands.
struct Config {
  Size screen;
  int angle = 0;
  PageId start;
  bool doubled_suffix = true;  ///< The newer editor names the start page `PG0000.TML.TML`.
  int backlight = kFullBacklight;
  int beep = 10;  ///< In units of kBeepUnitMs.
  int dim_seconds = 600;
  int dim_backlight = 12;
  int saver_mode = 0;
  int saver_seconds = 0;
  int saver_page = kNoPage.value;
  int repeat_delay = 0;
  int repeat_speed = 0;
  int clock_option = 0;
  int baud = 0;  ///< 0 keeps the module's own rate.
  int key_lock = 0;
  int ack = 1;
  int device_id = 1;
  int country = 1;     ///< 1 to 11, as in command 0xE7.
  int code_page = 19;  ///< 1 to 22, as in command 0xE7; 19 is GB2312.
};

/// Tags that it does not know are skipped. Throws FormatError.
Config read_config(ByteView file);
Bytes write_config(const Config& config);

}  // namespace panelc::topway
