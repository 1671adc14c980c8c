#include "compiler/system/pseudo_terminal.h"
#include "compiler/system/serial_port.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::system {
namespace {

using test::failure_of;

TEST_CASE("a serial port passes every byte value, at usual and unusual rates") {
  PseudoTerminal terminal;
  const auto port = open_serial_port(terminal.device(), {GENERATE(9600, 921600, 250000), GENERATE(false, true)});
  const Bytes sent = test::random_bytes(3000, 2);
  port->write(sent);
  Bytes heard;
  for (int i = 0; i < 100 && heard.size() < sent.size(); ++i) append(heard, terminal.read(milliseconds(100)));
  CHECK(heard == sent);

  CHECK(port->read(milliseconds(5)).empty());
  terminal.write(sent);
  heard.clear();
  for (int i = 0; i < 100 && heard.size() < sent.size(); ++i) append(heard, port->read(milliseconds(100)));
  CHECK(heard == sent);
}

TEST_CASE("a port that cannot be used says why") {
  const TempFolder folder;
  test::write_text(folder / "file", "kept");
  CHECK_CONTAINS(failure_of([&] { open_serial_port(folder / "none", {}); }), "cannot open");
  CHECK_CONTAINS(failure_of([&] { open_serial_port(folder / "none", {}); }), "[no-port]");
  CHECK_CONTAINS(failure_of([&] { open_serial_port(folder / "file", {}); }), "is not a serial port");

  auto terminal = std::make_unique<PseudoTerminal>();
  auto port = open_serial_port(terminal->device(), {});
  CHECK_CONTAINS(failure_of([&] { open_serial_port(terminal->device(), {}); }), "port-busy");
  port.reset();
  port = open_serial_port(terminal->device(), {});
  terminal.reset();
  CHECK_CONTAINS(failure_of([&] { port->read(seconds(5)); }), "disconnected");
  CHECK_CONTAINS(failure_of([&] { port->write(as_bytes("a")); }), "disconnected");
}

TEST_CASE("a pseudo-terminal's link replaces only its own kind") {
  const TempFolder folder;
  test::write_text(folder / "file", "kept");
  auto first = std::make_unique<PseudoTerminal>();
  CHECK_CONTAINS(failure_of([&] { first->link_at(folder / "file"); }), "cannot make the link");
  CHECK(test::read_text(folder / "file") == "kept");

  first->link_at(folder / "port");
  auto second = std::make_unique<PseudoTerminal>();
  second->link_at(folder / "port");
  first.reset();
  CHECK(real_path(folder / "port") == second->device());
  second.reset();
  CHECK_FALSE(is_symlink(folder / "port"));
}

}  // namespace
}  // namespace panelc::system
