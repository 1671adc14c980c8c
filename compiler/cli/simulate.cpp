#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "compiler/cli/link_options.h"
#include "compiler/simulate/server.h"
#include "compiler/simulate/snapshot_files.h"
#include "compiler/system/files.h"
#include "compiler/targets/rig.h"

namespace panelc::cli {
namespace {

constexpr std::uint64_t kMostScriptBytes = 4 << 20;

struct SimulateArguments {
  std::string out;
  simulate::ServerOptions server;
  std::string script;
  std::string faults;
  std::string clock;
  bool blank = false;
  bool trace = false;
  LinkArguments link;
  FamilyArguments family;
};

void attach_script(const std::string& path, const std::vector<simulate::NamedKey>& keys,
                   simulate::ServerOptions& server) {
  if (path == "-") {
    server.parse_input = [keys, number = 0](const std::string& line) mutable {
      return simulate::parse_script_line(line, fmt::format("<stdin>:{}", ++number), keys);
    };
  } else if (!path.empty()) {
    server.script = simulate::parse_script(as_text(system::read_file(path, kMostScriptBytes)), path, keys);
  }
}

/// Returns whether a firmware outside is on the line.
bool check_line(const SimulateArguments& arguments) {
  const simulate::ServerOptions& server = arguments.server;
  if (!server.link.empty() && !server.port.empty()) throw UsageError("give --link or --port, not both");
  if (!server.link.empty() || !server.port.empty()) return true;
  if (arguments.script.empty() && server.screenshot.empty() && server.dump.empty()) {
    throw UsageError("give --link or --port for a firmware, or --script to run without one");
  }
  if (arguments.link.any() || server.real_time) {
    throw UsageError("--baud, --framing, --ack and --real-time need --link or --port");
  }
  return false;
}

int run_simulate(const SimulateArguments& arguments, const Console& console) {
  const bool attached = check_line(arguments);
  simulate::ServerOptions server = arguments.server;
  server.faults = simulate::parse_faults(arguments.faults);
  const output::Compiled compiled = output::open_output_or_drive(arguments.out);
  const targets::Target& target = targets::target_of(compiled);

  targets::SimulatorOptions options;
  options.link = arguments.link.applied_to(compiled.manifest ? compiled.manifest->link : model::Link{});
  options.blank = arguments.blank;
  if (!arguments.clock.empty()) options.calendar = system::parse_date_time(arguments.clock);
  options.options = arguments.family.given_to(target);
  const simulate::Device* device = nullptr;
  if (arguments.trace) {
    server.on_traffic = [&](ByteView bytes, bool from_host) {
      const std::chrono::duration<double> time = device != nullptr ? device->now() : system::Duration();
      console.note(fmt::format("{:9.3f} {} {}", time.count(), from_host ? '>' : '<', to_hex(bytes)));
    };
  }
  targets::Rig rig(compiled, {!attached, options, server.faults, server.on_traffic});
  device = &rig.device();
  rig.device().set_log([&](std::string_view text) { console.note(fmt::format("display: {}", text)); });
  attach_script(arguments.script, rig.keys(), server);

  server.on_ready = [&](const std::string& link, const std::string& terminal) {
    console.out(fmt::format("ready: {} at {}{}, {} baud, {} framing, acknowledgements {}\n", target.family(), link,
                            link == terminal ? "" : " (" + terminal + ")", options.link.baud,
                            model::name(options.link.framing), options.link.ack ? "on" : "off"));
    std::fflush(stdout);
  };
  server.ownership = output::Ownership::around_build(compiled.root);
  server.ownership.add_input(arguments.script);
  simulate::claim_snapshots(*device, server);
  if (attached) {
    simulate::serve(rig, server);
  } else {
    simulate::rehearse(rig, server);
  }
  return 0;
}

}  // namespace

Command simulate_command() {
  const auto arguments = std::make_shared<SimulateArguments>();
  simulate::ServerOptions& server = arguments->server;
  std::vector<Option> options{
      {"OUT", &arguments->out, "The output folder of a build, or a vendor-built folder", "", true},
      {"--link", &server.link, "Where to put the link to the pseudo-terminal; or tcp:PORT, on loopback", "PATH"},
      {"--port", &server.port, "Play the display on this serial port, or at tcp:HOST:PORT", "DEVICE"},
      {"--script", &arguments->script, "Play touches, checks and screenshots from this file; - is standard input",
       "FILE"},
      {"--screenshot", &server.screenshot, "Write the screen as a PNG at the end, and on SIGUSR1", "FILE"},
      {"--dump", &server.dump, "Write what the display holds at the end, and on SIGUSR1", "DIR"},
      {"--faults", &arguments->faults, "Such as lose=0.001,corrupt=0.001,late=0.001,refuse=0.02,echo,seed=7", "LIST"},
      {"--blank", &arguments->blank, "Start without the drive's files"},
      {"--clock", &arguments->clock, "Start the calendar at `now` or at a time such as 2031-12-24T18:30:00", "TIME"},
      {"--real-time", &server.real_time, "Let bytes take as long as they do at the baud rate"},
      {"--trace", &arguments->trace, "Print every byte on the line"},
  };
  arguments->link.declare(options);
  options.push_back(
      {"--ack", &arguments->link.ack, "Acknowledgements, instead of the description's", "STATE", false, {"on", "off"}});
  arguments->family.declare(targets::FamilyOption::Command::kSimulate, options);
  return {"simulate", "Run a simulated display, for a firmware or a test script", std::move(options),
          [arguments](const Console& console) {
            return with_usage_errors([&] { return run_simulate(*arguments, console); });
          }};
}

}  // namespace panelc::cli
