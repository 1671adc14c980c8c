#pragma once

#include "compiler/serve/uploader.h"
#include "compiler/targets/compile.h"

namespace panelc::serve {

struct Options {
  targets::CompileOptions compile;
  std::optional<std::uint16_t> port;  ///< 0 is any that is free. Without one, the usual one is tried first.
  std::string link;                   ///< For system::open_link(), unless empty.
  Uploader::Send upload;              ///< May be empty.

  /// Called once, when the first build has ended. `link` is what a firmware opens, or empty.
  std::function<void(const std::string& address, const std::string& link)> on_ready;
  std::function<void(const source::Diagnostic&)> report;
  std::function<void(const std::string& line)> note;
};

/// Runs the live view until the user interrupts it.
void run(const Options& options);

}  // namespace panelc::serve
