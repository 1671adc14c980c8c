#pragma once

#include "compiler/system/clock.h"
#include "formats/bytes.h"

namespace panelc::system {

/// The host's end of a serial line, 8N1. When the line is gone, both calls throw Error with the check `disconnected`.
class Port {
 public:
  virtual ~Port() = default;

  /// Returns when the bytes have left, as far as the system can tell. Never waits without a bound.
  virtual void write(ByteView bytes) = 0;
  /// All that has arrived, waiting up to `timeout` for the first byte. Empty if none came.
  virtual Bytes read(Duration timeout) = 0;
};

/// How long `count` bytes take on the line: ten bits each.
constexpr Duration wire_time(std::size_t count, int baud) {
  return Duration(static_cast<std::int64_t>(count) * 10'000'000 / baud);
}

}  // namespace panelc::system
