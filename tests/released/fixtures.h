#pragma once

#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/test.h"

namespace panelc::test::released {

using Json = nlohmann::json;
using Lines = std::set<std::string>;

/// The folder of each frozen release. Throws if there is none.
std::vector<std::string> releases();

/// A scratch copy of what one release left for one family, so that no test can change the original.
class Fixture {
 public:
  explicit Fixture(const std::string& original);

  std::string operator/(std::string_view relative) const { return copy_ / relative; }
  /// The manifest of the release's output folder.
  const Json& manifest() const { return manifest_; }
  /// Runs today's binary in the copy, requires status 0, and returns its standard output.
  std::string panelc(const std::vector<std::string>& arguments) const;
  /// Builds the description with today's binary and `--locked`.
  void build(const std::string& out) const;

 private:
  TempFolder copy_;
  Json manifest_;
};

/// The folders to make a Fixture of: those of every release, for one family or for all.
std::vector<std::string> fixture_folders(std::string_view family = {});

Json read_json(const std::string& path);
std::vector<std::string> split_lines(const std::string& text);
Lines line_set(const std::string& text);
/// The lines of `old` that `now` lacks, as one text. Throws if `old` is empty, since that would prove nothing.
std::string lost(const Lines& old, const Lines& now);

}  // namespace panelc::test::released
