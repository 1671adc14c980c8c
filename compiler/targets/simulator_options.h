#pragma once

#include "compiler/model/display.h"
#include "compiler/system/clock.h"
#include "compiler/targets/family_option.h"

namespace panelc::targets {

/// How a simulated display starts. A family throws Error (check `bad-option`) for what it cannot honour.
/// The device that it makes may not refer to these options, nor to the Compiled, after it is made.
struct SimulatorOptions {
  /// The manifest's (or the defaults, for a vendor's folder), with `--baud`, `--framing` and `--ack` applied.
  model::Link link;
  /// By default the display has loaded the drive's files, and its user flash is empty. A blank one has no files either.
  bool blank = false;
  system::DateTime calendar;  ///< What its clock shows at the start.
  GivenOptions options;
};

}  // namespace panelc::targets
