#include <algorithm>

#include "compiler/simulate/player.h"
#include "tests/support/echo_device.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::simulate {
namespace {

using test::EchoDevice;
using test::failure_of;

Bytes heard_through(const Faults& faults, ByteView bytes, int baud = 9600) {
  EchoDevice device;
  VirtualPort port(device, baud, faults);
  port.write(bytes);
  port.sleep(system::seconds(100));
  return device.heard;
}

TEST_CASE("a virtual port takes ten bits' time for each byte, each way") {
  EchoDevice device;
  device.reply_delay = system::milliseconds(500);
  VirtualPort port(device, 9600);
  port.write(Bytes(24, 7));
  CHECK(port.now() == system::milliseconds(25));
  CHECK(port.read(system::milliseconds(100)).empty());
  CHECK(port.now() == system::milliseconds(125));
  CHECK(port.read(system::seconds(9)) == Bytes(24, 7));
  CHECK(port.now() == system::milliseconds(550));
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
    VirtualPort port(device, 9600, {.late = 1, .delay = system::seconds(100)});
    port.write(as_bytes("a"));
    CHECK(port.read(system::milliseconds(50)).empty());
    CHECK(port.read(system::seconds(200)) == to_bytes("a"));
  }
  SECTION("refused") {
    VirtualPort port(device, 9600, {.refuse = 1});
    port.write(as_bytes("a"));
    CHECK(port.read(system::seconds(1)) == to_bytes("!"));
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
  CHECK((faults.delay == system::milliseconds(40) && faults.disconnect == 9U && faults.seed == 7));
  for (const char* wrong : {"lose", "lose=2", "lose=nan", "lose=0.1x", "seed=-1", "drop=0.1", ","}) {
    CHECK_CONTAINS(failure_of([&] { parse_faults(wrong); }), "bad-option");
  }
}

TEST_CASE("a script waits for the host, touches keys by name and takes snapshots") {
  const system::TempFolder folder;
  EchoDevice device;
  ScriptPlayer player(device);
  const std::vector<NamedKey> keys{{"home", "ok", {10, 20, 40, 10}}, {"menu", "ok", {0, 0, 4, 4}}};
  player.add(parse_script("# start\r\nexpect AA 30  # hello\r\ntap home.ok\nidle 100\ndump " + (folder / "a b") +
                              "\nscreenshot " + (folder / "s.png") + "\nquit",
                          "s.txt", keys));
  const auto play_at = [&](int ms) {
    device.advance_to(system::milliseconds(ms));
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
  CHECK(system::kind_of(folder / "a b/heard.bin") == system::EntryKind::kFile);
  CHECK(test::read_text(folder / "s.png").substr(1, 3) == "PNG");

  const auto error_in = [&](const char* text) { return failure_of([&] { parse_script(text, "s.txt", keys); }); };
  CHECK(error_in("\ntap ok").starts_with("s.txt:2: several pages have a key 'ok' [bad-script]"));
  CHECK(error_in("tap 1") == "s.txt:1: 'tap' needs y after x, from 0 to 65535 [bad-script] ");
  CHECK(error_in("quit now") == "s.txt:1: 'now' is more than 'quit' takes [bad-script] ");
  CHECK(error_in("poke").starts_with("s.txt:1: there is no script command 'poke' [bad-script]"));
}

TEST_CASE("a script fails if the host never sends what it expects") {
  EchoDevice device;
  ScriptPlayer player(device);
  player.add(parse_script("expect 01", "s.txt", {}));
  device.advance_to(system::seconds(31));
  CHECK(failure_of([&] { player.play(); }) == "s.txt:1: the host did not send 01 within 30 s [script-failed] ");
}

}  // namespace
}  // namespace panelc::simulate
