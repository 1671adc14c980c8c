#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "compiler/source/diagnostics.h"

// A subcommand describes its arguments as data, so that only main.cpp compiles the command-line library.

namespace panelc::cli {

struct Option {
  std::string names;  ///< `-o,--output`; or one word in capitals for a positional argument.
  std::variant<bool*, std::string*, std::optional<std::int64_t>*, std::optional<double>*, std::vector<std::string>*>
      value;
  std::string help;
  std::string placeholder;  ///< Stands for the value in the help, such as `FILE`.
  bool required = false;
  std::vector<std::string> choices;  ///< If not empty, a string must be one of these.
};

/// Ends the run with exit status 2.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Stands in for the terminal while a command runs inside another.
struct Onlooker {
  std::function<void(std::string_view)> printed;
  std::function<void(std::string_view)> progress;  ///< The bar, with its control characters.
  std::function<bool()> stop_requested;
};

/// The two standard streams. Results go to `out`; the rest goes to standard error, in colour only on a terminal.
struct Console {
  bool terminal = false;  ///< Whether standard error is one.
  bool json = false;      ///< `--diagnostics json`.
  const Onlooker* onlooker = nullptr;

  void out(std::string_view text) const;
  /// One line that is neither a result nor a fault.
  void note(std::string_view line) const;
  void report(const source::Diagnostic& diagnostic) const;
  void report(const Error& error) const;
  void warn(std::string_view check, std::string message, std::string hint = {}) const;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;  ///< They point into state that `run` keeps alive.
  /// Returns the exit status. An Error that it throws is reported, and gives status 1.
  std::function<int(const Console&)> run;
};

/// In the order of the help.
std::vector<Command> all_commands();

// One file for each.
Command init_command();
Command check_command();
Command expand_command();
Command strings_command();
Command build_command();
Command preview_command();
Command serve_command();
Command inspect_command();
Command import_command();
Command lock_command();
Command package_command();
Command upload_command();
Command device_command();
Command simulate_command();
Command ports_command();
Command displays_command();
Command completion_command();
Command manual_command();

}  // namespace panelc::cli
