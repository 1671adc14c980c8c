#pragma once

#include "compiler/targets/rig.h"

namespace panelc::preview {

/// Draws pages as they look once the firmware interface has done its part: with derived values, the language, and a
/// sample curve in each graph that would be empty.
class LivePages {
 public:
  /// Whether that differs from what the compiled files show by themselves.
  static bool needed(const output::Compiled& compiled);

  /// Each of `values` is `NAME=VALUE`, as for Rig::set().
  LivePages(const output::Compiled& compiled, const std::vector<std::string>& values);

  /// The page at power-on, in the language that `values` choose.
  std::optional<PageId> start() const { return start_; }
  Image draw(PageId page);

 private:
  targets::Rig rig_;
  std::optional<PageId> start_;
};

}  // namespace panelc::preview
