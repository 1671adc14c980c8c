#pragma once

#include "compiler/simulate/line.h"
#include "compiler/simulate/player.h"

namespace panelc::simulate {

struct ServerOptions {
  std::string link;  ///< For system::open_link().
  std::string port;  ///< For system::open_port(), instead.
  Faults faults;
  bool real_time = false;  ///< Bytes take as long as they would at the display's baud rate.
  std::vector<ScriptStep> script;
  /// Parses a line of standard input. If empty, standard input is not read.
  std::function<std::vector<ScriptStep>(const std::string& line)> parse_input;
  // Written at the end and on SIGUSR1, unless empty.
  std::string screenshot;
  std::string dump;
  output::Ownership ownership;

  std::function<void(const std::string& link, const std::string& device)> on_ready;
  std::function<void(ByteView bytes, bool from_host)> on_traffic;  ///< May be empty.
};

/// Runs a display for a firmware outside, until SIGINT, SIGTERM, SIGHUP or the script's `quit`. A disconnect closes the
/// line under its client, once; it is then opened again, and the display keeps what it holds.
void serve(Stage& stage, const ServerOptions& options);

/// Plays the script to its end on simulated time, on a stage that is its own firmware.
void rehearse(Stage& stage, const ServerOptions& options);

}  // namespace panelc::simulate
