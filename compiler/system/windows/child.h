#pragma once

#include <optional>
#include <vector>

#include "compiler/system/windows/win32.h"

namespace panelc::system {

struct ChildSetup {
  std::vector<std::string> words;  ///< The program's path, then its arguments.
  std::string folder;              ///< Its working folder, if not empty.
  // The files that its two streams are written to, which may be the same.
  std::string out;
  std::string err;
  std::optional<std::vector<std::string>> environment;  ///< Instead of ours.
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
};

/// A running program without standard input. It ends with this object, and with this process.
class Child {
 public:
  /// Throws Error if it cannot be started.
  explicit Child(const ChildSetup& setup);

  /// Returns the exit status.
  DWORD wait() const;

 private:
  Handle job_;
  Handle process_;
};

}  // namespace panelc::system
