#include "compiler/simulate/virtual_port.h"

#include <algorithm>

namespace panelc::simulate {
namespace {

/// A display's timers may send at any moment, so waiting looks this often.
constexpr system::Duration kVirtualPollStep = system::milliseconds(10);

}  // namespace

void VirtualPort::require_connected() const {
  if (line_.cut()) throw Error("disconnected", "the port went away", "check the cable, then run the command again");
}

void VirtualPort::write(ByteView bytes) {
  require_connected();
  append(written_, bytes);
  line_.advance_to(line_.from_host(bytes));
  require_connected();
}

Bytes VirtualPort::read(system::Duration timeout) {
  require_connected();
  const system::Duration deadline = now() + timeout;
  line_.advance_to(now());
  Bytes bytes = line_.to_host();
  while (bytes.empty() && now() < deadline) {
    line_.advance_to(std::min({deadline, now() + kVirtualPollStep, line_.next_event().value_or(deadline)}));
    bytes = line_.to_host();
  }
  return bytes;
}

}  // namespace panelc::simulate
