#pragma once

#include "compiler/simulate/device.h"
#include "compiler/simulate/faults.h"

namespace panelc::simulate {

struct FaultCounts {
  int lost = 0;
  int corrupted = 0;
  int delayed = 0;
  int refused = 0;
  int total() const { return lost + corrupted + delayed + refused; }
};

/// The cable between a host and a simulated display. It delays and damages bytes, and moves the display's clock.
class Line {
 public:
  /// Bytes take the time of `baud`; without one they take none. The line's time starts at the display's.
  Line(Device& device, const Faults& faults, std::optional<int> baud);
  ~Line();
  Line(const Line&) = delete;
  Line& operator=(const Line&) = delete;

  /// Returns when the last byte will have left the host.
  system::Duration from_host(ByteView bytes);
  /// What has reached the host by now.
  Bytes to_host();
  void advance_to(system::Duration time);
  /// When something next arrives at either end, as far as is known.
  std::optional<system::Duration> next_event() const;

  system::Duration now() const { return device_.now(); }
  bool cut() const { return faults_.disconnect && host_bytes_ > *faults_.disconnect; }
  const FaultCounts& counts() const { return counts_; }

 private:
  struct Burst {
    system::Duration arrival;
    Bytes bytes;
  };
  struct Direction {
    Random random;
    system::Duration sent_until{};
    system::Duration held_until{};
    std::deque<Burst> bursts;
  };

  void carry(Direction& direction, ByteView bytes);
  void hear_echo(const Bytes& bytes);

  Device& device_;
  Faults faults_;
  std::optional<int> baud_;
  Direction down_;
  Direction up_;
  Random refusals_;
  FaultCounts counts_;
  std::uint64_t host_bytes_ = 0;
};

}  // namespace panelc::simulate
