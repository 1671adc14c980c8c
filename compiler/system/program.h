#pragma once

#include <string>
#include <vector>

namespace panelc::system {

/// Another program to run, without a shell.
struct Program {
  std::string name;     ///< Looked up on PATH, then in the sbin folders, which users' PATH often lacks.
  std::string package;  ///< The Debian package to suggest if it is missing.
  std::vector<std::string> arguments;
  std::vector<std::string> environment;  ///< `NAME=value`. It inherits nothing else.
  std::string folder;                    ///< Its working folder.
};

/// Waits for it to end. Throws Error, with what it printed, if it is missing or fails.
void run_program(const Program& program);

}  // namespace panelc::system
