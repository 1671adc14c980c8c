#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "compiler/cli/command.h"
#include "compiler/cli/option_text.h"
#include "compiler/output/version.h"
#include "compiler/system/process_setup.h"

// The command list is in commands.cpp.

namespace panelc::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kBadUsage = 2;

template <class T>
CLI::Option* bind_option(CLI::App& app, const Option& option, T* value) {
  if constexpr (std::is_same_v<T, bool>) {
    return app.add_flag(option.names, *value, option.help);
  } else if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    return app.add_option(option.names, *value, option.help)->allow_extra_args(!option.names.starts_with('-'));
  } else {
    return app.add_option(option.names, *value, option.help);
  }
}

void add_command(CLI::App& app, const Command& command, std::string& diagnostics) {
  CLI::App& sub = *app.add_subcommand(command.name, command.summary);
  std::vector<Option> options = command.options;
  options.push_back(diagnostics_option(&diagnostics));
  for (const Option& option : options) {
    CLI::Option* added = std::visit([&](auto* value) { return bind_option(sub, option, value); }, option.value);
    added->required(option.required)->type_name(option.placeholder);
    if (!option.choices.empty()) added->check(CLI::IsMember(option.choices));
  }
}

int usage_failure(const Console& console, const CLI::App& app, const std::string& message) {
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  console.report(
      Error("usage", message, fmt::format("see 'panelc {}--help'", chosen.empty() ? "" : chosen[0]->get_name() + " ")));
  return kBadUsage;
}

int run(const std::vector<std::string>& words, Console& console) {
  CLI::App app("Compiles a YAML description of a user interface for a smart serial display.", "panelc");
  app.set_version_flag("--version", fmt::format("panelc {}", output::version()));
  app.require_subcommand(1);
  app.allow_windows_style_options(false);  // On Windows it would take `/ui/panel.yaml` for an option.
  const std::vector<Command> commands = all_commands();
  std::string diagnostics;
  std::vector<std::string> names;
  for (const Command& command : commands) {
    add_command(app, command, diagnostics);
    names.push_back(command.name);
  }
  if (words.size() < 2) {
    console.note(app.help());
    return kBadUsage;
  }
  if (!words[1].starts_with('-') && std::find(names.begin(), names.end(), words[1]) == names.end()) {
    const std::string hint = source::suggest(words[1], names);
    console.report(
        Error("usage", fmt::format("there is no command '{}'", words[1]), hint.empty() ? "see 'panelc --help'" : hint));
    return kBadUsage;
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend() - 1));
    console.json = diagnostics == "json";
    const auto chosen = std::find(names.begin(), names.end(), app.get_subcommands().front()->get_name());
    return commands[chosen - names.begin()].run(console);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    return usage_failure(console, app, error.what());
  } catch (const UsageError& error) {
    return usage_failure(console, app, error.what());
  }
}

}  // namespace
}  // namespace panelc::cli

// NOLINTNEXTLINE(bugprone-exception-escape): only printing the report of a failure could still throw.
int main(int argc, char** argv) {
  using namespace panelc;
  system::set_up_process();
  cli::Console console{system::error_stream_is_terminal()};
  try {
    return cli::run(system::command_line(argc, argv), console);
  } catch (const Error& error) {
    console.report(error);
  } catch (const std::bad_alloc&) {
    console.report(Error("limit", "out of memory"));
  } catch (const std::exception& error) {
    console.report(Error("internal", error.what(), "this is a fault in panelc; please report it with the input"));
  }
  return cli::kFailure;
}
