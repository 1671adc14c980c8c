#include "compiler/simulate/server.h"

#include <algorithm>

#include "compiler/system/pseudo_terminal.h"
#include "compiler/system/serial_port.h"
#include "compiler/system/terminal.h"

namespace panelc::simulate {
namespace {

/// How often timers, the script and signals are looked at while the line is quiet.
constexpr system::Duration kServerTick = system::milliseconds(10);
/// Closing a pseudo-terminal throws away what its client has not read yet.
constexpr system::Duration kTimeToReadLastBytes = system::milliseconds(200);

class Server {
 public:
  Server(Device& device, const ServerOptions& options) : device_(device), options_(options), player_(device) {
    player_.add(options.script);
  }

  /// Returns false when it is time to stop, and true when the line was cut.
  bool serve_one_terminal(const Faults& faults) {
    if (!options_.port.empty()) {
      return serve_on(*system::open_serial_port(options_.port, {device_.baud()}), options_.port, faults);
    }
    system::PseudoTerminal terminal;
    terminal.link_at(options_.link);
    return serve_on(terminal, terminal.device(), faults);
  }

  bool serve_on(system::Port& terminal, const std::string& name, const Faults& faults) {
    Line line(device_, faults, options_.real_time ? std::optional(device_.baud()) : std::nullopt);
    options_.on_ready(name);
    while (!line.cut()) {
      const system::Duration wait = line.next_event().value_or(system::Duration::max()) - elapsed();
      exchange(terminal, line, std::min(wait, kServerTick));
      const system::Signals::Kind signal = signals_.take();
      // What a client wrote just before the signal belongs in the snapshot.
      if (signal != system::Signals::Kind::kNone) catch_up(terminal, line);
      if (signal == system::Signals::Kind::kSnapshot) snapshot();
      if (signal == system::Signals::Kind::kStop) return false;
      if (!play_script()) {
        exchange(terminal, line, system::Duration::zero());
        clock_.sleep(kTimeToReadLastBytes);
        return false;
      }
    }
    return true;
  }

  void snapshot() {
    if (!options_.dump.empty()) write_dump(device_, options_.dump);
    if (!options_.screenshot.empty()) write_screenshot(device_, options_.screenshot);
  }

 private:
  system::Duration elapsed() const { return clock_.now() - start_; }

  /// Returns whether the host had sent anything.
  bool exchange(system::Port& terminal, Line& line, system::Duration wait) {
    const Bytes input = terminal.read(wait);
    line.advance_to(elapsed());
    line.from_host(input);
    line.advance_to(elapsed());
    player_.heard(input);
    const Bytes output = line.to_host();
    terminal.write(output);
    if (options_.on_traffic && !input.empty()) options_.on_traffic(input, true);
    if (options_.on_traffic && !output.empty()) options_.on_traffic(output, false);
    return !input.empty();
  }

  void catch_up(system::Port& terminal, Line& line) {
    const system::Duration limit = elapsed() + system::seconds(1);
    while (exchange(terminal, line, system::Duration::zero()) && elapsed() < limit) continue;
  }

  bool play_script() {
    if (options_.parse_input) {
      if (const std::optional<std::string> text = input_.next()) player_.add(options_.parse_input(*text));
    }
    return player_.play();
  }

  Device& device_;
  const ServerOptions& options_;
  ScriptPlayer player_;
  system::Signals signals_;
  system::InputLines input_;
  system::SystemClock clock_;
  system::Duration start_ = clock_.now() - device_.now();
};

}  // namespace

void serve(Device& device, const ServerOptions& options) {
  Server server(device, options);
  Faults faults = options.faults;
  try {
    while (server.serve_one_terminal(faults)) faults.disconnect.reset();
  } catch (const Error& error) {
    // The screen at the moment of failure is what a failed test needs most.
    if (error.check == "script-failed") server.snapshot();
    throw;
  }
  server.snapshot();
}

}  // namespace panelc::simulate
