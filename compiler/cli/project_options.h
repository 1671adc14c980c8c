#pragma once

#include "compiler/cli/command.h"
#include "compiler/targets/compile.h"

namespace panelc::cli {

/// The arguments that `check`, `build` and `lock` share.
struct ProjectOptions {
  targets::CompileOptions compile;
  std::optional<std::int64_t> jobs;

  /// `strict` adds --werror and --locked.
  std::vector<Option> options(bool strict) {
    std::vector<Option> all = {
        {"PROJECT", &compile.project, "The description, such as panel.yaml", "", true},
        {"--display", &compile.display, "A model or FAMILY:WIDTHxHEIGHT, instead of the description's", "D"},
        {"-j,--jobs", &jobs, "Threads to use; one for each core by default", "N"},
    };
    if (strict) {
      all.push_back({"--werror", &compile.werror, "Treat warnings as errors"});
      all.push_back({"--locked", &compile.locked, "Fail unless panel.lock holds every address and ID"});
    }
    return all;
  }

  targets::CompileOptions parsed() const {
    constexpr int kMaxJobs = 256;
    if (jobs && (*jobs < 1 || *jobs > kMaxJobs)) throw UsageError("-j must be from 1 to " + std::to_string(kMaxJobs));
    targets::CompileOptions result = compile;
    result.threads = static_cast<int>(jobs.value_or(targets::default_threads()));
    return result;
  }
};

}  // namespace panelc::cli
