#pragma once

#include <memory>
#include <optional>
#include <string>

// What the long-running commands need from the user's terminal: signals, typed lines and a password.

namespace panelc::system {

/// While it lives, SIGINT, SIGTERM, SIGHUP and SIGUSR1 do not end the process, and wait to be taken. On
/// Windows that holds for Ctrl-C, Ctrl-Break and closing the console.
class Signals {
 public:
  enum class Kind { kNone, kStop, kSnapshot };

  Signals();
  ~Signals();
  Signals(const Signals&) = delete;
  Signals& operator=(const Signals&) = delete;

  /// Never waits. SIGUSR1 is kSnapshot.
  Kind take();

 private:
  struct Masks;
  std::unique_ptr<Masks> masks_;
};

/// Standard input, line by line, as it comes.
class InputLines {
 public:
  /// Never waits. Nothing if no whole line has come.
  std::optional<std::string> next();

 private:
  std::string pending_;
  bool ended_ = false;
};

/// Prompts on standard error and reads a line without echo. Nothing if standard input is not a terminal.
std::optional<std::string> read_password(std::string_view prompt);

}  // namespace panelc::system
