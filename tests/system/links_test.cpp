#include "compiler/system/links.h"

#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::system {
namespace {

Bytes read_all(Port& port, std::size_t count) {
  Bytes heard;
  for (int i = 0; i < 100 && heard.size() < count; ++i) append(heard, port.read(milliseconds(100)));
  return heard;
}

TEST_CASE("a link passes every byte value to one client after another") {
  const TempFolder folder;
  const bool over_tcp = GENERATE(true, false);
  OpenLink link = open_link(over_tcp ? "tcp:0" : folder / "port");
  CHECK(link.device.starts_with(over_tcp ? "tcp:127.0.0.1:" : "/dev/"));
  CHECK(link.port->read(milliseconds(1)).empty());
  std::unique_ptr<Port> client;
  for (int seed = 0; seed < 2; ++seed) {
    client.reset();
    client = open_port(link.device, {});
    const Bytes sent = test::random_bytes(3000, seed);
    client->write(sent);
    CHECK(read_all(*link.port, sent.size()) == sent);
    CHECK(client->read(milliseconds(1)).empty());
    link.port->write(sent);
    CHECK(read_all(*client, sent.size()) == sent);
  }
  link.port.reset();
  CHECK_CONTAINS(test::failure_of([&] { client->read(seconds(5)); }), "[disconnected]");
  CHECK_CONTAINS(test::failure_of([&] { open_port(over_tcp ? link.device : link.name, {}); }), "[no-port]");
  CHECK(open_link(link.name).name == link.name);
}

}  // namespace
}  // namespace panelc::system
