#pragma once

#include "compiler/model/project.h"
#include "formats/dgus2/config.h"
#include "formats/dgus2/display_controls.h"
#include "formats/dgus2/touch_controls.h"

// The records that a description gives when it says no more than it must. Lowering starts from these, and import
// writes only where a vendor's record differs from them.

namespace panelc::dgus2 {

/// How many characters a number has.
struct NumberShape {
  int digits = 1;
  int decimals = 0;
  int unit = 0;

  int cells() const { return digits + (decimals > 0 ? decimals + 1 : 0) + unit; }
};

/// Where a line of `cells` characters, twice as high as wide, starts in `box`.
Point line_origin(Rect box, int cells, int char_width, model::Align align);

DataVariable number_control(Rect box, NumberShape shape, int char_width, const model::LiveStyle& style,
                            model::VariableType type);
/// In font 0. Unless it wraps, it has one line in the middle of `box`.
TextDisplay text_control(Rect box, Size cell, bool wrap, const model::LiveStyle& style, int length);

/// Whether a description leaves out the key with this name.
using IsAbsent = std::function<bool(std::string_view)>;

/// Sets the fields of `control` whose default follows from other fields of `given`, or from its variable if it has one.
void derive_fields(TouchControl& control, const TouchControl& given, const model::Variable* variable,
                   const IsAbsent& absent);
void derive_fields(DisplayControl& control, const DisplayControl& given, const model::Variable* variable,
                   const IsAbsent& absent);

/// The configuration for the portable settings. Values that do not fit their field are not checked here.
Config config_for(const model::Settings& settings, const model::Link& link, Slot backgrounds,
                  std::optional<Slot> sounds);

}  // namespace panelc::dgus2
