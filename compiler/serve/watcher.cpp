#include "compiler/serve/watcher.h"

#include <algorithm>

namespace panelc::serve {
namespace {

constexpr system::Duration kLookInterval = system::milliseconds(25);
/// With thousands of inputs, looking still takes only a small share of one core.
constexpr int kRestPerLook = 10;
constexpr system::Duration kLongestRest = system::milliseconds(500);

}  // namespace

bool Watcher::changed() {
  const system::Duration start = clock_.now();
  if (changed_ || start < next_look_) return changed_;
  source::Inputs now(records_);
  changed_ = !now.all_known_unchanged();
  // They have the stamps of files that were too fresh for one, which need then not be read again.
  if (!changed_) records_ = now.records();
  next_look_ = start + std::clamp(kRestPerLook * (clock_.now() - start), kLookInterval, kLongestRest);
  return changed_;
}

}  // namespace panelc::serve
