#include "compiler/simulate/server.h"

#include <algorithm>
#include <cstdio>

#include "compiler/simulate/snapshot_files.h"
#include "compiler/system/links.h"
#include "compiler/system/terminal.h"

namespace panelc::simulate {
namespace {

/// How often timers, the script and signals are looked at while the line is quiet.
constexpr system::Duration kServerTick = system::milliseconds(10);
/// Closing a pseudo-terminal throws away what its client has not read yet.
constexpr system::Duration kTimeToReadLastBytes = system::milliseconds(200);

void snapshot(Device& device, const ServerOptions& options) {
  if (!options.dump.empty()) write_dump(device, options.dump);
  if (!options.screenshot.empty()) write_screenshot(device, options.screenshot);
}

void run_and_snapshot(Device& device, const ServerOptions& options, const std::function<void()>& run) {
  try {
    run();
  } catch (const Error& error) {
    // The screen at the moment of failure is what a failed test needs most.
    if (error.check == "script-failed" || error.check == "disconnected") snapshot(device, options);
    throw;
  }
  snapshot(device, options);
}

/// Waits for it. Nothing at the end of the input.
std::optional<std::string> read_input_line() {
  std::string line;
  for (int c = std::getchar(); c != '\n'; c = std::getchar()) {
    if (c == EOF) return line.empty() ? std::nullopt : std::optional(line);
    line += static_cast<char>(c);
  }
  return line;
}

class Server {
 public:
  Server(Stage& stage, const ServerOptions& options)
      : device_(stage.device()),
        options_(options),
        link_(options.link),
        player_(stage, ScriptPlayer::Host::kOutside, options.ownership) {
    player_.add(options.script);
  }

  /// Returns false when it is time to stop, and true when the line was cut.
  bool serve_one_terminal(const Faults& faults) {
    const std::string& port = options_.port;
    const system::OpenLink opened = port.empty()
                                        ? system::open_link(link_)
                                        : system::OpenLink{system::open_port(port, {device_.baud()}), port, port};
    system::Port& terminal = *opened.port;
    link_ = opened.name;
    Line line(device_, faults, options_.real_time ? std::optional(device_.baud()) : std::nullopt);
    options_.on_ready(opened.name, opened.device);
    while (!line.cut()) {
      const system::Duration wait = line.next_event().value_or(system::Duration::max()) - elapsed();
      exchange(terminal, line, std::min(wait, kServerTick));
      const system::Signals::Kind signal = signals_.take();
      // What a client wrote just before the signal belongs in the snapshot.
      if (signal != system::Signals::Kind::kNone) catch_up(terminal, line);
      if (signal == system::Signals::Kind::kSnapshot) snapshot(device_, options_);
      if (signal == system::Signals::Kind::kStop) return false;
      if (!play_script()) {
        exchange(terminal, line, system::Duration::zero());
        clock_.sleep(kTimeToReadLastBytes);
        return false;
      }
    }
    return true;
  }

 private:
  system::Duration elapsed() const { return clock_.now() - start_; }

  /// Returns whether the host had sent anything.
  bool exchange(system::Port& terminal, Line& line, system::Duration wait) {
    const Bytes input = terminal.read(std::max(wait, system::Duration::zero()));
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
  std::string link_;
  ScriptPlayer player_;
  system::Signals signals_;
  system::InputLines input_;
  system::SystemClock clock_;
  system::Duration start_ = clock_.now() - device_.now();
};

}  // namespace

void serve(Stage& stage, const ServerOptions& options) {
  Server server(stage, options);
  run_and_snapshot(stage.device(), options, [&] {
    for (Faults faults = options.faults; server.serve_one_terminal(faults);) faults.disconnect.reset();
  });
}

void rehearse(Stage& stage, const ServerOptions& options) {
  stage.settle();
  ScriptPlayer player(stage, ScriptPlayer::Host::kStage, options.ownership);
  player.add(options.script);
  run_and_snapshot(stage.device(), options, [&] {
    while (player.play()) {
      if (!player.finished()) {
        stage.advance(kServerTick);
        continue;
      }
      const std::optional<std::string> line = options.parse_input ? read_input_line() : std::nullopt;
      if (!line) return;
      player.add(options.parse_input(*line));
    }
  });
}

}  // namespace panelc::simulate
