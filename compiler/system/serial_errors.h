#pragma once

#include <fmt/core.h>

#include "compiler/system/clock.h"
#include "formats/error.h"

// How a serial port fails, in the same words on every system.

namespace panelc::system {

/// The longest that a display may hold CTS off, or a port take nothing, before we give up.
inline constexpr Duration kLongestStall = seconds(10);

inline Error not_a_port(const std::string& device) {
  return {"no-port", fmt::format("'{}' is not a serial port", device), "for a mounted drive or card, use --drive"};
}

inline Error baud_refused(const std::string& device, int baud) {
  return {"port-settings", fmt::format("'{}' cannot be set to {} baud", device, baud),
          "choose another baud rate or another adapter"};
}

inline Error port_went_away(const std::string& device, const std::string& reason) {
  return {"disconnected", fmt::format("the port '{}' went away: {}", device, reason),
          "check the cable and the adapter, then run the command again"};
}

inline Error port_stalled(const std::string& device, bool cts) {
  return {"port-stalled", fmt::format("'{}' has stopped taking data", device),
          cts ? "CTS stays off: wire the display's BUSY output to CTS, or give --flow none"
              : "unplug the adapter and plug it in again"};
}

}  // namespace panelc::system
