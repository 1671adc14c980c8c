#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace panelc::system {

/// Another program to run, without a shell.
struct Program {
  std::string name;     ///< Looked up beside panelc, then on PATH.
  std::string package;  ///< The Debian package to suggest if it is missing.
  std::vector<std::string> arguments;
  std::vector<std::string> environment;  ///< `NAME=value`. It inherits nothing else.
  std::string folder;                    ///< Its working folder.
  // It is stopped past these. 0 is no limit.
  int most_cpu_seconds = 0;
  std::uint64_t most_memory_bytes = 0;
  std::string msys2_package;  ///< What to suggest on Windows.
};

/// Waits for it to end, and returns what it printed. Throws Error, with that text, if it is missing or fails.
std::string run_program(const Program& program);

}  // namespace panelc::system
