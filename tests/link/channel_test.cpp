#include "compiler/link/channel.h"
#include "compiler/link/progress_bar.h"
#include "compiler/simulate/virtual_port.h"
#include "tests/support/echo_device.h"
#include "tests/support/test.h"

namespace panelc::link {
namespace {

using simulate::VirtualPort;
using test::EchoDevice;

TEST_CASE("a channel's time-outs grow as the baud rate falls, and settling drops late replies") {
  EchoDevice device;
  device.reply_delay = system::milliseconds(100);
  VirtualPort port(device, 9600);
  Channel channel(port, port, 9600);
  CHECK(channel.deadline(960) - Channel(port, port, 96000).deadline(960) == system::milliseconds(1800));
  channel.send(as_bytes("old"));
  channel.settle();
  channel.send(as_bytes("new"));
  REQUIRE(channel.wait(channel.deadline(3)));
  CHECK(as_text(channel.pending()) == "new");
  CHECK_FALSE(channel.wait(channel.deadline(3)));
}

TEST_CASE("the progress bar shows the rate and the time left") {
  EchoDevice device;
  VirtualPort clock(device, 9600);
  std::string shown;
  ProgressBar bar(clock, [&](std::string_view text) { shown = text; });
  bar.start("writing flash", 204800);
  clock.sleep(system::seconds(25));
  bar.advance(51200);
  CHECK(shown == "\r\x1b[Kwriting flash [#####               ]  25%  2.0 KiB/s  1:15 left");
  bar.clear();
  CHECK(shown == "\r\x1b[K");
}

}  // namespace
}  // namespace panelc::link
