#pragma once

#include "compiler/cli/command.h"
#include "compiler/link/progress_bar.h"
#include "compiler/system/terminal.h"
#include "compiler/targets/serial_upload.h"
#include "compiler/targets/target.h"

// What `upload --port` and `device` share.

namespace panelc::cli {

/// A serial port that is opened when it is first needed. From then on SIGINT, SIGTERM and SIGHUP do not end the
/// process, but stop the channel.
class PortSession {
 public:
  PortSession(std::string device, const model::Link& link) : device_(std::move(device)), link_(link) {}

  link::Channel& channel();
  /// Runs the job here, and prints what it did and what state the display is in. Returns the exit status.
  int run(const targets::Target& target, targets::SerialUpload& job, const Console& console, link::ProgressBar& bar);

 private:
  std::string device_;
  model::Link link_;
  system::SystemClock clock_;
  const Onlooker* onlooker_ = nullptr;
  std::optional<system::Signals> signals_;
  std::unique_ptr<system::Port> port_;
  std::optional<link::Channel> channel_;
};

/// Draws on standard error, if that is a terminal.
link::ProgressBar progress_bar(const system::Clock& clock, const Console& console);
void print_outcome(const targets::UploadOutcome& outcome, const Console& console);

}  // namespace panelc::cli
