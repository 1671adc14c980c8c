#pragma once

#include <string_view>

#include "compiler/system/devices.h"

namespace panelc::system {

/// The terminals under /sys/class/tty, or a folder like it, that have hardware behind them.
std::vector<FoundPort> ports_in(const std::string& tty_folder);
/// From the text of /proc/mounts.
std::vector<FoundDrive> drives_in(std::string_view mounts);

}  // namespace panelc::system
