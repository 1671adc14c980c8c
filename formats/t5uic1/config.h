#pragma once

#include "formats/bytes.h"
#include "formats/image/geometry.h"

namespace panelc::t5uic1 {

/// The baud rate is this divided by Config::baud_divisor.
inline constexpr int kBaudClock = 7'833'600;
inline constexpr int kLargestBaudDivisor = 1023;
/// In Config::calibration. Without the timing signal that it needs, calibration can spoil the baud rate.
inline constexpr std::uint16_t kStartCalibration = 0x5AA5;
/// In Config::glass_mark. From kernel V2.3, Config::glass counts only with it.
inline constexpr std::uint8_t kGlassCounts = 0x5A;
/// Glass type 0, that of the Ender-3 V2.
inline constexpr Size kUsualGlass{480, 272};

/// T5UIC1.CFG. The defaults are Creality's, but for the direction.
struct Config {
  bool fast_cpu = true;      ///< 400 MHz, not 250.
  bool starts_dark = false;  ///< Black and unlit at power-on, not showing slot 0.
  bool crc = false;
  int direction = 0;  ///< Quarter turns.
  std::uint8_t glass = 0;
  std::uint16_t calibration = 0;
  std::uint16_t baud_divisor = 68;
  std::uint8_t glass_mark = 0;
};

/// Throws FormatError if the file is short or lacks the signature.
Config read_config(ByteView file);
Bytes write_config(const Config& config);

/// Nothing for a type that DWIN's guide does not list.
std::optional<Size> glass_size(std::uint8_t glass);

}  // namespace panelc::t5uic1
