#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace panelc {

/// A failure that the user can act on. It ends a command with exit status 1.
struct Error : std::runtime_error {
  Error(std::string check_name, const std::string& message, std::string advice = {})
      : std::runtime_error(message), check(std::move(check_name)), hint(std::move(advice)) {}

  /// The same failure, said of a file or a part of one.
  Error about(const std::string& subject) const { return {check, subject + ": " + what(), hint}; }

  std::string check;  ///< Printed in brackets, such as `damaged-file`.
  std::string hint;   ///< What to do about it; may be empty.
};

/// Bytes that are not what their format demands. The caller adds the name of the file.
struct FormatError : Error {
  explicit FormatError(const std::string& message, std::string advice = {})
      : Error("damaged-file", message, std::move(advice)) {}
};

}  // namespace panelc
