#include "tests/support/link_support.h"

#include <csignal>
#include <cstdlib>

#include "compiler/targets/target.h"

namespace panelc::test {
namespace {

/// Ends an uploader that would never stop.
class WatchedPort final : public link::Port, public link::Clock {
 public:
  explicit WatchedPort(link::VirtualPort& port) : port_(port), limit_(port.now() + std::chrono::hours(1)) {}

  void write(ByteView bytes) override { watched().write(bytes); }
  Bytes read(link::Duration timeout) override { return watched().read(timeout); }
  link::Duration now() const override { return port_.now(); }
  void sleep(link::Duration time) override { watched().sleep(time); }

 private:
  link::VirtualPort& watched() {
    if (port_.now() > limit_) throw std::logic_error("the upload hangs");
    return port_;
  }

  link::VirtualPort& port_;
  link::Duration limit_;
};

}  // namespace

Bytes exchange(link::Device& device, ByteView bytes, link::Duration wait) {
  device.receive(bytes);
  device.advance_to(device.now() + wait);
  return device.take_output();
}

Bytes dumped(const link::Device& device, std::string_view name) {
  for (link::DumpFile& file : device.dump()) {
    if (file.name == name) return std::move(file.bytes);
  }
  throw std::logic_error("the dump has no " + std::string(name));
}

Bytes random_bytes(std::size_t count, std::uint64_t seed) {
  link::Random random(seed);
  Bytes bytes(count);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random.next());
  return bytes;
}

std::unique_ptr<link::Device> simulate(const output::Compiled& compiled,
                                       const std::function<void(targets::SimulatorOptions&)>& adjust) {
  targets::SimulatorOptions options;
  if (compiled.manifest) options.link = compiled.manifest->link;
  if (adjust) adjust(options);
  return targets::target_of(compiled).simulate(compiled, options);
}

UploadRun upload(const output::Compiled& compiled, link::Device& device, const link::Faults& faults,
                 const std::function<void(targets::SerialUpload&)>& adjust) {
  link::Progress progress;
  targets::SerialUpload job{compiled, {}, progress, compiled.manifest->link};
  if (adjust) adjust(job);
  link::VirtualPort port(device, job.link.baud, faults);
  WatchedPort watched(port);
  link::Channel channel(watched, watched, job.link.baud);
  job.connect = [&]() -> link::Channel& { return channel; };

  UploadRun run;
  const link::Duration start = port.now();
  try {
    targets::target_of(compiled).upload(job);
  } catch (const Error& error) {
    run.error = error;
  }
  run.elapsed = port.now() - start;
  port.sleep(faults.delay);
  run.outcome = job.outcome;
  run.written = port.written();
  run.faults = port.line().counts();
  return run;
}

int fault_run_count(int quick) {
  const char* text = std::getenv("PANELC_FAULT_RUNS");
  return text == nullptr ? quick : std::stoi(text);
}

link::Faults seeded_faults(std::uint64_t seed, std::uint64_t traffic) {
  link::Random random(~seed);
  // From a quarter of a fault of this kind in a clean upload to 64 of them; or, half the time, none.
  const auto rate = [&] {
    return random.chance(0.5) ? 0.0 : static_cast<double>(1 << random.below(9)) / 4 / static_cast<double>(traffic);
  };
  link::Faults faults{seed};
  while (faults.lose + faults.corrupt + faults.late + faults.refuse == 0) {
    faults.lose = rate();
    faults.corrupt = rate();
    faults.late = rate();
    faults.refuse = random.chance(0.3) ? 0.002 * static_cast<double>(1 << random.below(7)) : 0.0;
  }
  if (random.chance(0.1)) faults.disconnect = random.below(traffic);
  return faults;
}

Simulator::Simulator(const std::string& out, const std::vector<std::string>& more_arguments) {
  std::vector<std::string> command{build_path("panelc"), "simulate", out, "--link", port()};
  command.insert(command.end(), {"--dump", folder_ / "dump", "--screenshot", screenshot_path()});
  command.insert(command.end(), more_arguments.begin(), more_arguments.end());
  process_ = std::make_unique<Process>(command);
  link::SystemClock clock;
  const link::Duration limit = clock.now() + link::seconds(30);
  while (!link::is_symlink(port())) {
    if (clock.now() > limit) throw std::logic_error("the simulator did not start: " + stop().err);
    clock.sleep(link::milliseconds(5));
  }
}

Result Simulator::stop() {
  process_->signal(SIGTERM);
  return process_->wait();
}

Bytes Simulator::dumped(std::string_view name) const {
  return link::read_file(link::join(folder_ / "dump", name));
}

}  // namespace panelc::test
