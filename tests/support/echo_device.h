#pragma once

#include "compiler/simulate/device.h"

namespace panelc::test {

/// Returns what it is sent, or `!` for what it is told to refuse.
class EchoDevice final : public simulate::Device {
 public:
  void receive(ByteView bytes) override {
    append(heard, bytes);
    send(refuses() ? as_bytes("!") : bytes, reply_delay);
  }
  void touch(Point at, simulate::TouchPhase phase) override { touches.emplace_back(at, phase); }
  Image screenshot() override { return Image({2, 2}, kWhite); }
  std::vector<simulate::DumpFile> dump() const override { return {{"heard.bin", heard}}; }
  void power_cycle() override { heard.clear(); }
  int baud() const override { return 9600; }

  Bytes heard;
  system::Duration reply_delay{};
  std::vector<std::pair<Point, simulate::TouchPhase>> touches;
};

}  // namespace panelc::test
