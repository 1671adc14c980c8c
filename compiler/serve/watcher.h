#pragma once

#include "compiler/source/inputs.h"
#include "compiler/system/clock.h"

namespace panelc::serve {

/// Notices when anything that a build read, listed or missed is no longer as it was. It looks by path, so it works on
/// every file system and however an editor saves.
class Watcher {
 public:
  explicit Watcher(source::InputRecords records = {}) : records_(std::move(records)) {}

  /// Cheap to call often: it looks only when a look is due. Once true, it stays so.
  bool changed();
  const source::InputRecords& records() const { return records_; }

 private:
  source::InputRecords records_;
  system::SystemClock clock_;
  system::Duration next_look_{};
  bool changed_ = false;
};

}  // namespace panelc::serve
