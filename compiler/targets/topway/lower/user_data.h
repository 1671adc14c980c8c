#pragma once

#include <set>

#include "compiler/targets/topway/lower/lowering.h"

namespace panelc::topway {

/// What commands 0x90, 0x91 and 0x93 can address. It satisfies every reading of the limit of 0x95 too.
inline constexpr std::uint32_t kUserBytes = 256 * 1024;

/// Whether the display has command 0x95.
bool can_preload(const model::Display& display);

/// usr.bin, from the initial values in the manifest, and the manifest's list of the 0x95 commands that load it. One
/// command also covers a gap between variables, unless the gap holds another variable or one of `in_use`. Empty if
/// there is nothing to load.
Bytes lower_user_data(Lowering& lowering, std::set<Address> in_use);

}  // namespace panelc::topway
