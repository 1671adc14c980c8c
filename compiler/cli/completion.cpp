#include <fmt/core.h>

#include <memory>

#include "compiler/cli/command.h"
#include "compiler/cli/option_text.h"
#include "compiler/model/display.h"
#include "compiler/output/c_text.h"

namespace panelc::cli {
namespace {

/// One word of a shell script that stands for exactly `text`.
std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

/// How an option's value is completed.
enum class Offer { kNothing, kChoices, kDisplays, kFolders, kFiles };

Offer offer_for(const Option& option) {
  if (!option.choices.empty()) return Offer::kChoices;
  if (option.names.ends_with("--display")) return Offer::kDisplays;
  const std::string value = value_name(option);
  if (value == "OUT" || value == "DIR" || value == "DRIVE" || value == "MOUNT") return Offer::kFolders;
  const bool number = std::holds_alternative<std::optional<std::int64_t>*>(option.value) ||
                      std::holds_alternative<std::optional<double>*>(option.value);
  return number ? Offer::kNothing : Offer::kFiles;
}

std::string bash_offer(const Option& option) {
  switch (offer_for(option)) {
    case Offer::kChoices: return "words=" + shell_word(joined_words(option.choices, " "));
    case Offer::kDisplays: return "words=$displays";
    case Offer::kFolders: return "paths=-d";
    case Offer::kFiles: return "paths=-f";
    case Offer::kNothing: break;
  }
  return ":";
}

std::string bash_case(const Command& command) {
  std::string values;
  std::string operand = ":";
  std::vector<std::string> names;
  for (const Option& option : documented_options(command)) {
    if (is_operand(option)) {
      operand = bash_offer(option);
      continue;
    }
    const std::vector<std::string> spellings = option_names(option);
    names.insert(names.end(), spellings.begin(), spellings.end());
    if (takes_value(option))
      values += fmt::format("        {}) {} ;;\n", joined_words(spellings, " | "), bash_offer(option));
  }
  return fmt::format(
      "    {})\n      case $previous in\n{}        *) if [[ $current == -* ]]; then words='{}'; else {}; fi ;;\n"
      "      esac ;;\n",
      command.name, values, joined_words(names, " "), operand);
}

std::string zsh_offer(const Option& option) {
  switch (offer_for(option)) {
    case Offer::kChoices: return "(" + joined_words(option.choices, " ") + ")";
    case Offer::kDisplays: return "($displays)";
    case Offer::kFolders: return "_files -/";
    case Offer::kFiles: return "_files";
    case Offer::kNothing: break;
  }
  return " ";
}

/// Text inside one of the specifications that zsh's _arguments takes.
std::string zsh_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == ':' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string zsh_case(const Command& command) {
  std::string text = fmt::format("    {})\n      _arguments", command.name);
  for (const Option& option : documented_options(command)) {
    const std::string value = fmt::format(":{}:{}", zsh_text(value_name(option)), zsh_offer(option));
    const std::string_view repeats = std::holds_alternative<std::vector<std::string>*>(option.value) ? "*" : "";
    for (const std::string& name : option_names(option)) {
      const std::string named = fmt::format("{}[{}]{}", name, zsh_text(option.help), takes_value(option) ? value : "");
      text += " \\\n        " + shell_word(std::string(repeats) + (is_operand(option) ? value : named));
    }
  }
  return text + " ;;\n";
}

std::string completion_script(const std::string& shell) {
  const bool bash = shell == "bash";
  std::vector<std::string> commands;
  std::string cases;
  for (const Command& command : all_commands()) {
    commands.push_back(bash ? command.name : shell_word(command.name + ":" + command.summary));
    cases += bash ? bash_case(command) : zsh_case(command);
  }
  std::vector<std::string> displays;
  for (const model::Display& display : model::known_displays()) displays.push_back(display.model);
  return output::fill_template("compiler/cli/resources/completion." + shell,
                               {{"COMMANDS", joined_words(commands, bash ? " " : "\n    ")},
                                {"DISPLAYS", joined_words(displays, " ")},
                                {"CASES", cases}});
}

}  // namespace

Command completion_command() {
  const auto shell = std::make_shared<std::string>();
  return {"completion",
          "Print a completion script for a shell",
          {{"SHELL", shell.get(), "The shell", "", true, {"bash", "zsh"}}},
          [shell](const Console& console) {
            console.out(completion_script(*shell));
            return 0;
          }};
}

}  // namespace panelc::cli
