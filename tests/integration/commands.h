#pragma once

#include "tests/support/test.h"

namespace panelc::test {

/// Runs a command that must succeed, and returns its standard output.
inline std::string output_of(const std::vector<std::string>& command, const std::string& folder = {}) {
  const Result result = run(command, folder);
  INFO(command[0] << ": " << result.out << result.err);
  REQUIRE(result.status == 0);
  return result.out;
}

}  // namespace panelc::test
