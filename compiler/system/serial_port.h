#pragma once

#include <memory>

#include "compiler/system/port.h"

namespace panelc::system {

struct SerialSettings {
  int baud = 115200;
  bool cts = false;  ///< Send only while the CTS input allows it.
};

/// Opens a serial port or pseudo-terminal for this process alone, and empties its input. Throws Error, naming the
/// likely cause, with the check `no-port`, `port-permission`, `port-busy` or `port-settings`.
std::unique_ptr<Port> open_serial_port(const std::string& device, const SerialSettings& settings);

}  // namespace panelc::system
