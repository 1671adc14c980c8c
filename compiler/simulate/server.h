#pragma once

#include "compiler/simulate/line.h"
#include "compiler/simulate/script.h"

namespace panelc::simulate {

struct ServerOptions {
  std::string link;  ///< Where the symbolic link to the pseudo-terminal goes.
  std::string port;  ///< A serial port to use instead.
  Faults faults;
  bool real_time = false;  ///< Bytes take as long as they would at the display's baud rate.
  std::vector<ScriptStep> script;
  /// Parses a line of standard input. If empty, standard input is not read.
  std::function<std::vector<ScriptStep>(const std::string& line)> parse_input;
  // Written at the end and on SIGUSR1, unless empty.
  std::string screenshot;
  std::string dump;

  std::function<void(const std::string& device)> on_ready;
  std::function<void(ByteView bytes, bool from_host)> on_traffic;  ///< May be empty.
};

/// Runs a display on a pseudo-terminal until SIGINT, SIGTERM, SIGHUP or the script's `quit`. A disconnect closes the
/// terminal under its client, once; the link then leads to a new one, and the display keeps what it holds.
void serve(Device& device, const ServerOptions& options);

}  // namespace panelc::simulate
