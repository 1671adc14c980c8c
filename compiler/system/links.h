#pragma once

#include "compiler/system/serial_port.h"

// Either end of a line, by the name that the user gave it. A malformed name throws Error with the check `bad-option`.

namespace panelc::system {

/// The display's end. Clients may come and go; its port never fails, and writing never waits.
struct OpenLink {
  std::unique_ptr<Port> port;
  std::string name;    ///< Opens the same link again.
  std::string device;  ///< What a client can give to `--port`, such as `/dev/pts/4` or `tcp:127.0.0.1:5000`.
};

/// `tcp:PORT` listens on loopback, on a free port if that is 0. Any other name is a path for a link to a new
/// pseudo-terminal.
OpenLink open_link(const std::string& name);

/// `tcp:HOST:PORT`, or a serial port.
std::unique_ptr<Port> open_port(const std::string& name, const SerialSettings& settings);

}  // namespace panelc::system
