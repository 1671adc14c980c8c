#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "compiler/cli/link_options.h"
#include "compiler/simulate/server.h"
#include "compiler/simulate/snapshot_files.h"
#include "compiler/system/files.h"
#include "compiler/targets/simulator_options.h"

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

std::vector<simulate::NamedKey> named_keys(const output::Compiled& compiled) {
  std::vector<simulate::NamedKey> keys;
  if (!compiled.manifest) return keys;
  const std::vector<output::Manifest::Page>& pages = compiled.manifest->pages;
  for (const output::Manifest::Key& key : compiled.manifest->keys) {
    const auto page = std::ranges::find(pages, key.page, &output::Manifest::Page::id);
    keys.push_back({page == pages.end() ? "" : page->name, key.name, key.box});
  }
  return keys;
}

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

int run_simulate(const SimulateArguments& arguments, const Console& console) {
  simulate::ServerOptions server = arguments.server;
  server.faults = simulate::parse_faults(arguments.faults);
  const output::Compiled compiled = output::open_output_or_drive(arguments.out);
  const targets::Target& target = targets::target_of(compiled);
  attach_script(arguments.script, named_keys(compiled), server);

  targets::SimulatorOptions options;
  options.link = arguments.link.applied_to(compiled.manifest ? compiled.manifest->link : model::Link{});
  options.blank = arguments.blank;
  if (!arguments.clock.empty()) options.calendar = system::parse_date_time(arguments.clock);
  options.options = arguments.family.given_to(target);
  const std::unique_ptr<simulate::Device> device = target.simulate(compiled, options);
  device->set_log([&](std::string_view text) { console.note(fmt::format("display: {}", text)); });

  server.on_ready = [&](const std::string& terminal) {
    console.out(fmt::format("ready: {} at {} ({}), {} baud, {} framing, acknowledgements {}\n", target.family(),
                            server.link, terminal, options.link.baud, model::name(options.link.framing),
                            options.link.ack ? "on" : "off"));
    std::fflush(stdout);
  };
  if (arguments.trace) {
    server.on_traffic = [&](ByteView bytes, bool from_host) {
      console.note(fmt::format("{:9.3f} {} {}", std::chrono::duration<double>(device->now()).count(),
                               from_host ? '>' : '<', to_hex(bytes)));
    };
  }
  output::Ownership ownership = output::Ownership::around_build(compiled.root);
  ownership.add_input(arguments.script);
  simulate::claim_snapshots(*device, server, ownership);
  simulate::serve(*device, server);
  return 0;
}

}  // namespace

Command simulate_command() {
  const auto arguments = std::make_shared<SimulateArguments>();
  simulate::ServerOptions& server = arguments->server;
  std::vector<Option> options{
      {"OUT", &arguments->out, "The output folder of a build, or a vendor-built folder", "", true},
      {"--link", &server.link, "Where to put the link to the pseudo-terminal", "PATH", true},
      {"--script", &arguments->script, "Play touches and screenshots from this file; - is standard input", "FILE"},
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
  return {"simulate", "Run a simulated display on a pseudo-terminal", std::move(options),
          [arguments](const Console& console) {
            return with_usage_errors([&] { return run_simulate(*arguments, console); });
          }};
}

}  // namespace panelc::cli
