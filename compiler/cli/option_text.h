#pragma once

#include "compiler/cli/command.h"

// What the manual page and the completion scripts need to know of the table of commands.

namespace panelc::cli {

/// `--diagnostics`, which every command takes.
Option diagnostics_option(std::string* form);
/// The options that every command takes: `--diagnostics` and `--help`. They are for describing; their values are null.
std::vector<Option> common_options();
/// A command's own options, then the common ones.
std::vector<Option> documented_options(const Command& command);

bool is_operand(const Option& option);
bool takes_value(const Option& option);
/// `-o` and `--output`, for `-o,--output`.
std::vector<std::string> option_names(const Option& option);
/// The word that stands for its value, such as `FILE`.
std::string value_name(const Option& option);

std::string joined_words(const std::vector<std::string>& words, std::string_view separator);

}  // namespace panelc::cli
