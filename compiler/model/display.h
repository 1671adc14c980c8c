#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/image/geometry.h"

namespace panelc::model {

/// A display module, from the catalogue in schemas/displays/ or from `FAMILY:WIDTHxHEIGHT` with the family's defaults.
struct Display {
  std::string model;  ///< Empty if it is not from the catalogue.
  std::string family;
  Size size;                      ///< Of the glass, before any rotation.
  std::string protocol;           ///< Such as `V6.12` or `T5L1`; empty if unknown.
  std::uint64_t flash_bytes = 0;  ///< 0 if unknown.
  std::string notes;

  /// The model, or `FAMILY:WIDTHxHEIGHT`.
  std::string label() const;
  /// The screen at a rotation in degrees.
  Size turned(int rotation) const { return rotation % 180 == 0 ? size : Size{size.height, size.width}; }
};

std::vector<Display> known_displays();
/// A model in any letter case, or `FAMILY:WIDTHxHEIGHT`. Throws Error with the check `unknown-display`.
Display find_display(std::string_view name);

enum class Framing { kBasic, kLength, kCrc };
enum class FlowControl { kNone, kCts };

/// How the host talks to the display.
struct Link {
  int baud = 115200;
  Framing framing = Framing::kBasic;
  bool ack = true;
  FlowControl flow = FlowControl::kNone;
};

enum class VariableType { kI16, kU16, kI32, kI64, kString, kGraph };

// As a description spells them.
std::string_view name(Framing framing);
std::string_view name(FlowControl flow);
std::string_view name(VariableType type);

/// Bytes in one number or graph sample; 0 for a string.
int width_of(VariableType type);

}  // namespace panelc::model
