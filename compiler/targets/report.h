#pragma once

#include "compiler/output/manifest.h"
#include "compiler/source/diagnostics.h"

namespace panelc::targets {

/// What `inspect` says of a file or a folder.
struct Report {
  struct Fact {
    std::string name;  ///< In snake_case: it is a key in the JSON form.
    std::string text;
    std::optional<std::int64_t> number;  ///< If it is one; the JSON form then gives this and not the text.
  };
  struct File {
    std::string path;
    std::uint64_t size = 0;
    std::string kind;  ///< Such as `icon library`.
    std::vector<Fact> facts;
  };
  struct Problem {
    source::Severity severity = source::Severity::kError;  ///< An error makes the exit status 1.
    std::string check;
    std::string path;
    std::string message;
    std::string hint;
  };

  static Fact fact(std::string name, std::string text) { return {std::move(name), std::move(text), std::nullopt}; }
  static Fact fact(std::string name, std::int64_t number) { return {std::move(name), std::to_string(number), number}; }

  std::vector<Fact> facts;
  std::vector<File> files;
  output::MemoryMap memory;
  std::vector<Problem> problems;
};

}  // namespace panelc::targets
