#include "tests/support/link_support.h"

#include <csignal>
#include <cstdlib>

#include "compiler/targets/target.h"

namespace panelc::test {
namespace {

/// Ends an uploader that would never stop.
class WatchedPort final : public system::Port, public system::Clock {
 public:
  explicit WatchedPort(simulate::VirtualPort& port) : port_(port), limit_(port.now() + std::chrono::hours(1)) {}

  void write(ByteView bytes) override { watched().write(bytes); }
  Bytes read(system::Duration timeout) override { return watched().read(timeout); }
  system::Duration now() const override { return port_.now(); }
  void sleep(system::Duration time) override { watched().sleep(time); }

 private:
  simulate::VirtualPort& watched() {
    if (port_.now() > limit_) throw std::logic_error("the upload hangs");
    return port_;
  }

  simulate::VirtualPort& port_;
  system::Duration limit_;
};

}  // namespace

Bytes exchange(simulate::Device& device, ByteView bytes, system::Duration wait) {
  device.receive(bytes);
  device.advance_to(device.now() + wait);
  return device.take_output();
}

Bytes dumped(const simulate::Device& device, std::string_view name) {
  for (simulate::DumpFile& file : device.dump()) {
    if (file.name == name) return std::move(file.bytes);
  }
  throw std::logic_error("the dump has no " + std::string(name));
}

Bytes random_bytes(std::size_t count, std::uint64_t seed) {
  simulate::Random random(seed);
  Bytes bytes(count);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random.next());
  return bytes;
}

std::unique_ptr<simulate::Device> simulated(const output::Compiled& compiled,
                                            const std::function<void(targets::SimulatorOptions&)>& adjust) {
  targets::SimulatorOptions options;
  if (compiled.manifest) options.link = compiled.manifest->link;
  if (adjust) adjust(options);
  return targets::target_of(compiled).simulate(compiled, options);
}

UploadRun upload(const output::Compiled& compiled, simulate::Device& device, const simulate::Faults& faults,
                 const std::function<void(targets::SerialUpload&)>& adjust) {
  return upload_through(compiled, device, {faults}, adjust);
}

UploadRun upload_through(const output::Compiled& compiled, simulate::Device& device, const Mishaps& mishaps,
                         const std::function<void(targets::SerialUpload&)>& adjust) {
  const simulate::Faults& faults = mishaps.faults;
  link::Progress progress;
  targets::SerialUpload job{compiled, {}, progress, compiled.manifest->link};
  if (adjust) adjust(job);
  simulate::VirtualPort port(device, job.link.baud, faults);
  WatchedPort watched(port);
  link::Channel channel(watched, watched, job.link.baud);
  channel.stop_when([&, due = mishaps.interrupt.value_or(UINT64_MAX)]() mutable {
    if (channel.bytes_sent() < due) return false;
    due = UINT64_MAX;
    return true;
  });
  job.connect = [&]() -> link::Channel& { return channel; };

  UploadRun run;
  const system::Duration start = port.now();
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

simulate::Faults seeded_faults(std::uint64_t seed, std::uint64_t traffic) {
  simulate::Random random(~seed);
  // From a quarter of a fault of this kind in a clean upload to 64 of them; or, half the time, none.
  const auto rate = [&] {
    return random.chance(0.5) ? 0.0 : static_cast<double>(1 << random.below(9)) / 4 / static_cast<double>(traffic);
  };
  simulate::Faults faults{seed};
  while (faults.lose + faults.corrupt + faults.late + faults.refuse == 0) {
    faults.lose = rate();
    faults.corrupt = rate();
    faults.late = rate();
    faults.refuse = random.chance(0.3) ? 0.002 * static_cast<double>(1 << random.below(7)) : 0.0;
  }
  if (random.chance(0.1)) faults.disconnect = random.below(traffic);
  return faults;
}

Mishaps seeded_mishaps(std::uint64_t seed, std::uint64_t traffic, std::uint64_t sent) {
  simulate::Random random(seed ^ 0xEC40);
  Mishaps mishaps{seeded_faults(seed, traffic)};
  if (mishaps.faults.disconnect) mishaps.faults.disconnect = *mishaps.faults.disconnect * sent / traffic;
  mishaps.faults.echo = random.chance(0.25);
  if (random.chance(0.125)) mishaps.interrupt = random.below(sent);
  return mishaps;
}

Simulator::Simulator(const std::string& out, const std::vector<std::string>& more_arguments) {
  skip_on_windows("pseudo-terminals");
  std::vector<std::string> command{build_path("panelc"), "simulate", out, "--link", port()};
  command.insert(command.end(), {"--dump", folder_ / "dump", "--screenshot", screenshot_path()});
  command.insert(command.end(), more_arguments.begin(), more_arguments.end());
  process_ = std::make_unique<Process>(command);
  system::SystemClock clock;
  const system::Duration limit = clock.now() + system::seconds(30);
  while (!system::is_symlink(port())) {
    if (clock.now() > limit) throw std::logic_error("the simulator did not start: " + stop().err);
    clock.sleep(system::milliseconds(5));
  }
}

Result Simulator::stop() {
  process_->signal(SIGTERM);
  return process_->wait();
}

Bytes Simulator::dumped(std::string_view name) const {
  return system::read_file(system::join(folder_ / "dump", name));
}

}  // namespace panelc::test
