#pragma once

#include <string>
#include <vector>

// Which folders a description was built into, for the commands that take no folder. The notes are in the user's cache
// folder, and are only hints: nothing fails if one cannot be written or read.

namespace panelc::output {

void note_build(const std::string& project, const std::string& folder);
/// The latest first.
std::vector<std::string> recent_builds(const std::string& project);

}  // namespace panelc::output
