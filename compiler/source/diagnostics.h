#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/place.h"

namespace panelc::source {

enum class Severity { kWarning, kError };

struct Node;

struct Diagnostic {
  /// A use that led to the place.
  struct Note {
    std::string message;
    std::string file;
    int line = 0;
    int column = 0;
  };

  Severity severity = Severity::kError;
  std::string check;
  std::string message;
  std::string hint;
  bool allowable = false;  ///< Whether listing `check` under `allow:` silences it.
  std::string file;        ///< Empty for no place.
  int line = 0;            ///< From 1; 0 for the whole file.
  int column = 0;          ///< From 1, in characters.
  int length = 0;
  std::string excerpt;      ///< The line itself.
  std::vector<Note> notes;  ///< The innermost first.
};

/// Collects what one run finds. Not for use from parallel jobs, which throw PlacedError.
class Diagnostics {
 public:
  /// Stops the build, and can never be allowed.
  void error(std::string_view check, Place place, std::string message, std::string hint = {});
  void error(const Error& failure, Place place);
  /// Doubtful but loadable: stops the build unless `check` is allowed there.
  void doubt(std::string_view check, Place place, std::string message, std::string hint = {});
  /// Does not stop the build. Silent if `check` is allowed there.
  void warning(std::string_view check, Place place, std::string message, std::string hint = {});
  void add(Diagnostic diagnostic);

  /// For the whole project.
  void allow(std::string_view check) { allowed_.emplace(check); }
  /// Allows the checks under a thing's own `allow` at all of its keys and values, and at its `name`.
  void allow_within(const Node& thing, Place name);
  bool allows(std::string_view check, Place place) const;
  /// Makes every warning so far an error.
  void promote_warnings();

  bool failed() const { return errors_ > 0; }
  /// By file and line.
  std::vector<Diagnostic> sorted() const;

 private:
  std::vector<Diagnostic> all_;
  std::set<std::string> seen_;
  std::set<std::string, std::less<>> allowed_;
  std::set<std::pair<std::string, Place>> allowed_at_;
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

/// As suggest(), or else a list such as `the variants are a, b`.
std::string suggest_or_list(std::string_view given, std::span<const std::string> known, std::string_view plural);

}  // namespace panelc::source
