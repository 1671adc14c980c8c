#include <algorithm>

#include "compiler/link/progress_bar.h"
#include "compiler/link/pseudo_terminal.h"
#include "compiler/link/script.h"
#include "compiler/link/serial_port.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::link {
namespace {

/// Returns what it is sent, or `!` for what it is told to refuse.
class EchoDevice final : public Device {
 public:
  void receive(ByteView bytes) override {
    append(heard, bytes);
    send(refuses() ? as_bytes("!") : bytes, reply_delay);
  }
  void touch(Point at, TouchPhase phase) override { touches.emplace_back(at, phase); }
  Image screenshot() override { return Image({2, 2}, kWhite); }
  std::vector<DumpFile> dump() const override { return {{"heard.bin", heard}}; }
  void power_cycle() override { heard.clear(); }
  int baud() const override { return 9600; }

  Bytes heard;
  Duration reply_delay{};
  std::vector<std::pair<Point, TouchPhase>> touches;
};

/// The check and the message of the Error that `work` throws.
std::string failure_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.check + ": " + error.what();
  }
  return "no error";
}

Bytes heard_through(const Faults& faults, ByteView bytes, int baud = 9600) {
  EchoDevice device;
  VirtualPort port(device, baud, faults);
  port.write(bytes);
  port.sleep(seconds(100));
  return device.heard;
}

TEST_CASE("a virtual port takes ten bits' time for each byte, each way") {
  EchoDevice device;
  device.reply_delay = milliseconds(500);
  VirtualPort port(device, 9600);
  port.write(Bytes(24, 7));
  CHECK(port.now() == milliseconds(25));
  CHECK(port.read(milliseconds(100)).empty());
  CHECK(port.now() == milliseconds(125));
  CHECK(port.read(seconds(9)) == Bytes(24, 7));
  CHECK(port.now() == milliseconds(550));
}

TEST_CASE("faults follow their seed and their rates") {
  const Bytes sent = test::random_bytes(10000, 1);
  CHECK(heard_through({}, sent) == sent);
  CHECK(heard_through({.late = 0.01}, sent) == sent);
  CHECK(heard_through({.lose = 1}, sent).empty());

  const Bytes thinned = heard_through({.seed = 5, .lose = 0.1}, sent);
  CHECK(thinned.size() > 8800);
  CHECK(thinned.size() < 9200);
  CHECK(thinned == heard_through({.seed = 5, .lose = 0.1}, sent));
  CHECK(thinned != heard_through({.seed = 6, .lose = 0.1}, sent));

  for (const Bytes& garbled : {heard_through({.corrupt = 1}, sent), heard_through({}, sent, 19200)}) {
    CHECK(std::ranges::equal(garbled, sent, std::not_equal_to()));
  }
}

TEST_CASE("a line can hold bytes up, have commands refused and be cut") {
  EchoDevice device;
  SECTION("late") {
    VirtualPort port(device, 9600, {.late = 1, .delay = seconds(100)});
    port.write(as_bytes("a"));
    CHECK(port.read(milliseconds(50)).empty());
    CHECK(port.read(seconds(200)) == to_bytes("a"));
  }
  SECTION("refused") {
    VirtualPort port(device, 9600, {.refuse = 1});
    port.write(as_bytes("a"));
    CHECK(port.read(seconds(1)) == to_bytes("!"));
  }
  SECTION("cut") {
    VirtualPort port(device, 9600, {.disconnect = 3});
    CHECK_CONTAINS(failure_of([&] { port.write(as_bytes("abcde")); }), "disconnected");
    CHECK(device.heard == to_bytes("abc"));
  }
}

TEST_CASE("a list of faults is parsed or named as wrong") {
  const Faults faults = parse_faults("lose=0.25,corrupt=1e-3,late=1,delay=40,refuse=0.5,disconnect=9,seed=7");
  CHECK((faults.lose == 0.25 && faults.corrupt == 0.001 && faults.late == 1 && faults.refuse == 0.5));
  CHECK((faults.delay == milliseconds(40) && faults.disconnect == 9U && faults.seed == 7));
  for (const char* wrong : {"lose", "lose=2", "lose=nan", "lose=0.1x", "seed=-1", "drop=0.1", ","}) {
    CHECK_CONTAINS(failure_of([&] { parse_faults(wrong); }), "bad-option");
  }
}

TEST_CASE("a channel's time-outs grow as the baud rate falls, and settling drops late replies") {
  EchoDevice device;
  device.reply_delay = milliseconds(100);
  VirtualPort port(device, 9600);
  Channel channel(port, port, 9600);
  CHECK(channel.deadline(960) - Channel(port, port, 96000).deadline(960) == milliseconds(1800));
  channel.send(as_bytes("old"));
  channel.settle();
  channel.send(as_bytes("new"));
  REQUIRE(channel.wait(channel.deadline(3)));
  CHECK(as_text(channel.pending()) == "new");
  CHECK_FALSE(channel.wait(channel.deadline(3)));
}

TEST_CASE("dates are checked, and roll over") {
  CHECK(to_text(parse_date_time("2032-02-28T23:59:59") + seconds(1)) == "2032-02-29 00:00:00");
  CHECK(weekday(parse_date_time("2000-01-01 00:00:00")) == 6);
  CHECK_CONTAINS(failure_of([] { parse_date_time("2031-02-29T00:00:00"); }), "bad-option");
}

TEST_CASE("the progress bar shows the rate and the time left") {
  EchoDevice device;
  VirtualPort clock(device, 9600);
  std::string shown;
  ProgressBar bar(clock, [&](std::string_view text) { shown = text; });
  bar.start("writing flash", 204800);
  clock.sleep(seconds(25));
  bar.advance(51200);
  CHECK(shown == "\r\x1b[Kwriting flash [#####               ]  25%  2.0 KiB/s  1:15 left");
  bar.clear();
  CHECK(shown == "\r\x1b[K");
}

TEST_CASE("a script waits for the host, touches keys by name and takes snapshots") {
  const TempFolder folder;
  EchoDevice device;
  ScriptPlayer player(device);
  const std::vector<NamedKey> keys{{"home", "ok", {10, 20, 40, 10}}, {"menu", "ok", {0, 0, 4, 4}}};
  player.add(parse_script("# start\r\nexpect AA 30  # hello\r\ntap home.ok\nidle 100\ndump " + (folder / "a b") +
                              "\nscreenshot " + (folder / "s.png") + "\nquit",
                          "s.txt", keys));
  const auto play_at = [&](int ms) {
    device.advance_to(milliseconds(ms));
    return player.play();
  };
  player.heard(test::hex("AA"));
  CHECK(play_at(10));
  CHECK(device.touches.empty());
  player.heard(test::hex("30"));
  CHECK(play_at(20));
  CHECK(play_at(70));
  using Touches = decltype(device.touches);
  CHECK(device.touches == Touches{{{30, 25}, TouchPhase::kPress}, {{30, 25}, TouchPhase::kRelease}});
  CHECK(play_at(150));
  player.heard(test::hex("00"));
  CHECK(play_at(200));
  CHECK_FALSE(play_at(250));
  CHECK(kind_of(folder / "a b/heard.bin") == EntryKind::kFile);
  CHECK(test::read_text(folder / "s.png").substr(1, 3) == "PNG");

  const auto error_in = [&](const char* text) { return failure_of([&] { parse_script(text, "s.txt", keys); }); };
  CHECK(error_in("\ntap ok") == "bad-script: s.txt:2: several pages have a key 'ok'");
  CHECK(error_in("tap 1") == "bad-script: s.txt:1: 'tap' needs y after x, from 0 to 65535");
  CHECK(error_in("quit now") == "bad-script: s.txt:1: 'now' is more than 'quit' takes");
  CHECK(error_in("poke") == "bad-script: s.txt:1: there is no script command 'poke'");
}

TEST_CASE("a script fails if the host never sends what it expects") {
  EchoDevice device;
  ScriptPlayer player(device);
  player.add(parse_script("expect 01", "s.txt", {}));
  device.advance_to(seconds(31));
  CHECK(failure_of([&] { player.play(); }) == "script-failed: s.txt:1: the host did not send 01 within 30 s");
}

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
  CHECK_CONTAINS(failure_of([&] { open_serial_port(folder / "none", {}); }), "no-port: cannot open");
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
}  // namespace panelc::link
