#pragma once

#include "compiler/simulate/line.h"
#include "compiler/system/port.h"

namespace panelc::simulate {

/// A port wired to a simulated display in the same process. It is its own clock, and waiting costs no real time.
/// A display outlives its ports, so that an upload can be cut short and run again.
class VirtualPort final : public system::Port, public system::Clock {
 public:
  VirtualPort(Device& device, int baud, const Faults& faults = {}) : line_(device, faults, baud) {}

  void write(ByteView bytes) override;
  Bytes read(system::Duration timeout) override;
  system::Duration now() const override { return line_.now(); }
  void sleep(system::Duration time) override { line_.advance_to(now() + time); }

  const Line& line() const { return line_; }
  /// All that the host has written, before any fault.
  const Bytes& written() const { return written_; }

 private:
  void require_connected() const;

  Line line_;
  Bytes written_;
};

}  // namespace panelc::simulate
