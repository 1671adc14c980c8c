#pragma once

#include <functional>
#include <memory>

#include "compiler/simulate/virtual_port.h"
#include "compiler/targets/serial_upload.h"
#include "compiler/targets/simulator_options.h"
#include "tests/support/support.h"

namespace panelc::test {

/// Hands bytes to a simulated display, lets `wait` pass, and returns what it sent.
Bytes exchange(simulate::Device& device, ByteView bytes, system::Duration wait = system::milliseconds(100));
/// The file of this name in the display's dump. Throws if there is none.
Bytes dumped(const simulate::Device& device, std::string_view name);
/// Bytes that depend only on the seed.
Bytes random_bytes(std::size_t count, std::uint64_t seed);

/// The display of an output folder's family, with the manifest's link. `adjust` may change the options first.
std::unique_ptr<simulate::Device> simulated(const output::Compiled& compiled,
                                            const std::function<void(targets::SimulatorOptions&)>& adjust = {});

struct UploadRun {
  std::optional<Error> error;  ///< What would have given exit status 1.
  targets::UploadOutcome outcome;
  Bytes written;  ///< All that the uploader sent.
  system::Duration elapsed{};
  simulate::FaultCounts faults;

  /// The check and the message of the error; empty after success.
  std::string failure() const { return error ? error->check + ": " + error->what() : ""; }
};

/// What goes wrong in an upload: the line's faults, and a request to stop after this many bytes from the host.
struct Mishaps {
  simulate::Faults faults;
  std::optional<std::uint64_t> interrupt;
};

/// Runs the family's uploader against `device` on a virtual clock. `adjust` may change the job first. Bytes still on
/// the line at the end are delivered. An upload that passes a virtual hour is a hang, and throws std::logic_error.
UploadRun upload(const output::Compiled& compiled, simulate::Device& device, const simulate::Faults& faults = {},
                 const std::function<void(targets::SerialUpload&)>& adjust = {});
UploadRun upload_through(const output::Compiled& compiled, simulate::Device& device, const Mishaps& mishaps,
                         const std::function<void(targets::SerialUpload&)>& adjust = {});

/// The environment's PANELC_FAULT_RUNS, or else `quick`.
int fault_run_count(int quick);
/// The faults of one run: any mixture of kinds, from a scratch to a hopeless line, for about `traffic` bytes sent.
simulate::Faults seeded_faults(std::uint64_t seed, std::uint64_t traffic);
/// Those, with an echo in one run of four and an interrupt in one of eight. A clean upload sends `sent` bytes.
Mishaps seeded_mishaps(std::uint64_t seed, std::uint64_t traffic, std::uint64_t sent);

/// `panelc simulate OUT` in the background, on a pseudo-terminal of its own, ready for a client.
class Simulator {
 public:
  explicit Simulator(const std::string& out, const std::vector<std::string>& more_arguments = {});

  /// What to give `upload --port`.
  std::string port() const { return folder_ / "port"; }
  /// Ends it with SIGTERM. Then dumped() and screenshot_path() hold its last state.
  Result stop();
  Bytes dumped(std::string_view name) const;
  std::string screenshot_path() const { return folder_ / "screen.png"; }

 private:
  TempFolder folder_;
  std::unique_ptr<Process> process_;
};

}  // namespace panelc::test
