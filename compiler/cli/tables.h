#pragma once

#include <string>
#include <vector>

namespace panelc::cli {

/// Rows with their columns lined up, each after `indent` spaces.
std::string format_table(const std::vector<std::vector<std::string>>& rows, int indent);

}  // namespace panelc::cli
