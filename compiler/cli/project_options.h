#pragma once

#include "compiler/cli/command.h"
#include "compiler/targets/compile.h"

namespace panelc::cli {

/// The arguments of the commands that read a description.
struct ProjectOptions {
  targets::CompileOptions compile;
  std::optional<std::int64_t> jobs;

  /// `strict` adds --werror and --locked.
  std::vector<Option> options(bool strict) {
    std::vector<Option> all = {
        {"PROJECT", &compile.project, "The description, such as panel.yaml", "", true},
        {"--display", &compile.choices.display, "A model or FAMILY:WIDTHxHEIGHT, instead of the description's", "D"},
        {"--variant", &compile.choices.variants, "One of the description's variants; may be repeated", "NAME"},
        {"--set", &compile.choices.values, "Another value for a constant; may be repeated", "NAME=VALUE"},
        {"--language", &compile.choices.language, "Only this one of the description's languages", "NAME"},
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
    for (const std::string& value : compile.choices.values) {
      if (value.find('=') == std::string::npos) throw UsageError("--set takes NAME=VALUE, not '" + value + "'");
    }
    targets::CompileOptions result = compile;
    result.threads = static_cast<int>(jobs.value_or(targets::default_threads()));
    return result;
  }
};

}  // namespace panelc::cli
