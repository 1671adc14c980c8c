#pragma once

#include "compiler/targets/target.h"

namespace panelc::preview {

inline constexpr std::string_view kIndexName = "index.html";

/// Writes a PNG for each page, and an index, into `folder`. Returns the number of pages. Each of `values` is
/// `NAME=VALUE`, for a variable.
std::size_t write_site(const targets::Target& target, const output::Compiled& compiled, const std::string& folder,
                       const std::vector<std::string>& values = {});

}  // namespace panelc::preview
