#pragma once

#include "compiler/targets/dgus2/upload/remote_flash.h"

// No variable tells the size of a module's flash. A chip that is too small is taken either to ignore the high bits of
// an address, so that its slots appear again above its end, or to give nothing there.

namespace panelc::dgus2 {

/// The sizes, in slots, that a module which is too small for a build may have.
inline constexpr int kSmallerFlashSlots[] = {32, 64, 128};

enum class FlashReach {
  kBeyond,   ///< It has slots of its own past the size in question.
  kEnds,     ///< It has none.
  kBlank,    ///< All that was looked at is alike, so only a write will show.
  kUnknown,  ///< The display neither sums nor reads these slots.
};

/// Whether flash goes on past its first `slots` slots. `wanted` are those past that which are to be written. Writes
/// nothing to flash.
FlashReach flash_reach(RemoteFlash& flash, int slots, const std::set<Slot>& wanted);

}  // namespace panelc::dgus2
