#include <fmt/core.h>

#include "compiler/cli/command.h"
#include "compiler/cli/option_text.h"
#include "compiler/output/c_text.h"
#include "compiler/output/version.h"

namespace panelc::cli {
namespace {

/// Text that roff prints as it stands, even at the start of a line.
std::string roff_text(std::string_view text) {
  std::string escaped = text.starts_with('.') || text.starts_with('\'') ? "\\&" : "";
  for (const char c : text) escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : std::string(1, c);
  return escaped;
}

/// An option under one or more of its names, with its value.
std::string roff_option(const Option& option, const std::string& names) {
  std::string value = fmt::format("\\fI{}\\fR", roff_text(value_name(option)));
  if (is_operand(option)) return value;
  return fmt::format("\\fB{}\\fR{}", roff_text(names), takes_value(option) ? " " + value : "");
}

std::string roff_options(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options) {
    const std::string choices = option.choices.empty() ? "" : " (" + joined_words(option.choices, ", ") + ")";
    text += fmt::format(".TP\n{}\n{}.\n", roff_option(option, joined_words(option_names(option), ", ")),
                        roff_text(option.help + choices));
  }
  return text;
}

std::string roff_usage(const Command& command) {
  std::string text = fmt::format("\\fBpanelc {}\\fR", command.name);
  bool more = false;
  for (const Option& option : command.options) {
    const std::string spelt = roff_option(option, option_names(option).front());
    if (option.required) {
      text += " " + spelt;
    } else if (is_operand(option)) {
      text += " [" + spelt + "]";
    } else {
      more = true;
    }
  }
  return more ? text + " [\\fIoptions\\fR]" : text;
}

std::string manual_page() {
  std::vector<std::string> synopsis;
  std::string sections;
  for (const Command& command : all_commands()) {
    synopsis.push_back(roff_usage(command));
    sections += fmt::format(".SS {}\n{}.\n{}", command.name, roff_text(command.summary), roff_options(command.options));
  }
  return output::fill_template("compiler/cli/resources/panelc.1", {{"VERSION", output::version()},
                                                                   {"SYNOPSIS", joined_words(synopsis, "\n.br\n")},
                                                                   {"COMMANDS", sections},
                                                                   {"COMMON", roff_options(common_options())}});
}

}  // namespace

Command manual_command() {
  return {"manual", "Print the manual page, to be read with 'man -l -'", {}, [](const Console& console) {
            console.out(manual_page());
            return 0;
          }};
}

}  // namespace panelc::cli
