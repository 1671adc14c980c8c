#pragma once

#include <cstdint>
#include <string_view>

namespace panelc::link {

/// Hears how a transfer goes. This one ignores it; the command line's draws a bar.
class Progress {
 public:
  virtual ~Progress() = default;

  /// A stage begins, such as `writing flash`, with `total` bytes of payload to get through.
  virtual void start(std::string_view /*stage*/, std::uint64_t /*total*/) {}
  virtual void advance(std::uint64_t /*bytes*/) {}
};

}  // namespace panelc::link
