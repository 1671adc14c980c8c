#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/place.h"

namespace panelc::source {

enum class Severity { kWarning, kError };

struct Diagnostic {
  Severity severity = Severity::kError;
  std::string check;
  std::string message;
  std::string hint;
  bool allowable = false;  ///< Whether listing `check` under `allow:` silences it.
  std::string file;        ///< Empty for no place.
  int line = 0;            ///< From 1; 0 for the whole file.
  int column = 0;          ///< From 1, in characters.
  int length = 0;
  std::string excerpt;  ///< The line itself.
};

/// Collects what one run finds. Not for use from parallel jobs, which throw PlacedError.
class Diagnostics {
 public:
  /// Stops the build, and can never be allowed.
  void error(std::string_view check, Place place, std::string message, std::string hint = {});
  void error(const Error& failure, Place place);
  /// Doubtful but loadable: stops the build unless the project allows `check`.
  void doubt(std::string_view check, Place place, std::string message, std::string hint = {});
  /// Does not stop the build. Silent if the project allows `check`.
  void warning(std::string_view check, Place place, std::string message, std::string hint = {});
  void add(Diagnostic diagnostic);

  void allow(std::string_view check) { allowed_.emplace(check); }
  bool allows(std::string_view check) const { return allowed_.contains(check); }
  /// Makes every warning so far an error.
  void promote_warnings();

  bool failed() const { return errors_ > 0; }
  /// By file and line.
  std::vector<Diagnostic> sorted() const;

 private:
  std::vector<Diagnostic> all_;
  std::set<std::string> seen_;
  std::set<std::string, std::less<>> allowed_;
  std::size_t errors_ = 0;
};

/// With the line and a caret, as a compiler prints it.
std::string to_text(const Diagnostic& diagnostic, bool color);
/// One line of JSON.
std::string to_json(const Diagnostic& diagnostic);

/// `file:line`, for a message that names a second place.
std::string describe(Place place);
/// `did you mean 'x'?` for the nearest candidate, or nothing if none is near.
std::string suggest(std::string_view given, std::span<const std::string> candidates);

}  // namespace panelc::source
