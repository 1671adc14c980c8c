#include "compiler/cli/option_text.h"

namespace panelc::cli {

Option diagnostics_option(std::string* form) {
  return {"--diagnostics", form,  "Print errors and warnings as text, or as one JSON object a line",
          "FORM",          false, {"text", "json"}};
}

std::vector<Option> common_options() {
  return {diagnostics_option(nullptr), {"-h,--help", static_cast<bool*>(nullptr), "Print the command's help"}};
}

std::vector<Option> documented_options(const Command& command) {
  std::vector<Option> options = command.options;
  for (Option& option : common_options()) options.push_back(std::move(option));
  return options;
}

bool is_operand(const Option& option) {
  return !option.names.starts_with('-');
}

bool takes_value(const Option& option) {
  return !std::holds_alternative<bool*>(option.value);
}

std::vector<std::string> option_names(const Option& option) {
  std::vector<std::string> names(1);
  for (const char c : option.names) {
    if (c == ',') {
      names.emplace_back();
    } else {
      names.back() += c;
    }
  }
  return names;
}

std::string value_name(const Option& option) {
  if (is_operand(option)) return option.names;
  return option.placeholder.empty() ? "VALUE" : option.placeholder;
}

std::string joined_words(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : separator).append(word);
  return text;
}

}  // namespace panelc::cli
