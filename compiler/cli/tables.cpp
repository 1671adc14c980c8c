#include "compiler/cli/tables.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::cli {

std::string format_table(const std::vector<std::vector<std::string>>& rows, int indent) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line(indent, ' ');
    for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("{:{}}", row[i], widths[i] + 2);
    // Names from foreign files must not steer the terminal.
    std::replace_if(line.begin(), line.end(), [](unsigned char c) { return c < ' '; }, '?');
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

}  // namespace panelc::cli
