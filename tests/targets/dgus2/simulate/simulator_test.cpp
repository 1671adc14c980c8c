#include "formats/dgus2/wae.h"
#include "tests/support/test.h"
#include "tests/targets/dgus2/simulate/bench.h"

namespace panelc::dgus2 {
namespace {

constexpr Address kTouchedVp{0x5000};
constexpr Rect kTouchedBox{10, 10, 50, 50};
constexpr Point kTouchedPoint{20, 20};

std::string state_of(Bench& bench) {
  return std::string(as_text(test::dumped(bench.display(), "state.txt")));
}

/// A row of keys on page 2, each 20 wide, that appears 100 lower on the screen.
Keyboard add_keys(Bench& bench, const std::vector<int>& codes) {
  for (std::size_t i = 0; i < codes.size(); ++i)
    bench.add({20 * static_cast<int>(i), 0, 20, 20}, Key{codes[i]}, PageId(2));
  return {KeyboardPlace::kOtherPage, PageId(2), {0, 0, 320, 20}, {0, 100}};
}

std::string press_keys(Bench& bench, const std::vector<int>& positions) {
  std::string reports;
  for (const int position : positions) reports += bench.tap({20 * position + 5, 105});
  return reports;
}

TEST_CASE("the simulator answers the manual's examples") {
  Bench bench;
  CHECK(bench.send("5A A5 05 82 50 00 04 D2") == "5A A5 03 82 4F 4B");
  CHECK(bench.send("5A A5 04 83 50 00 01") == "5A A5 06 83 50 00 01 04 D2");
  CHECK(bench.send("5A A5 04 83 00 7A 02") == "5A A5 08 83 00 7A 02 01 40 00 F0");
  CHECK(bench.send("5A A5 04 83 00 31 01") == "5A A5 06 83 00 31 01 5A 64");
  bench.send("5A A5 04 82 00 82 0A");
  CHECK(bench.read(0x0031) == "5A 0A");
  bench.send("5A A5 07 82 00 84 5A 01 00 03");
  CHECK(bench.send("5A A5 04 83 00 14 01") == "5A A5 06 83 00 14 01 00 03");
  bench.send("5A A5 07 82 00 80 5A 00 00 90");
  CHECK(bench.read(0x0080, 2) == "00 00 00 30");

  bench.send("5A A5 0B 82 00 10 13 0A 01 00 0B 0C 0D 00");
  CHECK(bench.read(0x0010, 4) == "13 0A 01 02 0B 0C 0D 00");
  bench.send("5A A5 0B 82 00 9C 5A A5 12 06 1B 15 15 15");
  bench.wait(2000);
  CHECK(bench.read(0x0010, 4) == "12 06 1B 03 15 15 17 00");

  bench.send("5A A5 07 82 10 02 12 34 56 78  5A A5 0B 82 00 08 A5 00 00 02 10 02 00 02");
  bench.send("5A A5 07 82 00 04 55 AA 5A A5");
  CHECK(bench.read(0x1002, 2) == "00 00 00 00");
  CHECK(bench.read(0x0014) == "00 00");
  bench.send("5A A5 0B 82 00 08 5A 00 00 02 20 00 00 02");
  CHECK(bench.read(0x2000, 2) == "12 34 56 78");
  CHECK(bench.notes.empty());
}

TEST_CASE("the simulator writes, reads, copies and sums flash") {
  Bench bench;
  bench.write(0x8000, "31 32 33 34");
  bench.send("5A A5 0F 82 00 AA 5A 02 00 B0 80 00 00 14 00 00 00 00");
  CHECK(bench.read(0x00AA) == "5A 02");
  bench.wait(100);
  CHECK(bench.read(0x00AA) == "00 02");
  bench.write(0x00AA, "5A 03 00 16 00 18 00 01 00 00 00 00");
  bench.write(0x00AA, "5A 10 18 00 00 00 20 00 00 02 00 00");
  CHECK(bench.read(0x2000, 2) == "31 32 33 34");
  bench.write(0x00E0, "5A 00 16 01");
  Bytes unit = to_bytes("1234");
  unit.resize(4096);
  CHECK(bench.read(0x00E0, 2) == to_hex(ByteWriter(Endian::kBig).u32(crc16_modbus(unit)).view()));
  // Slot 22 holds the initial values, but the system's variables are not loaded from it.
  bench.display().power_cycle();
  CHECK(bench.read(0x0000, 2) == "00 00 00 00");
  CHECK(bench.read(0x4000) == "FF FF");
}

TEST_CASE("the simulator follows the guide on missing pages, registers, settings and basic keys") {
  Bench bench;
  bench.add({100, 0, 50, 50}, Key{}).go_to = PageId(2);
  bench.add(kTouchedBox, ReturnKey{kTouchedVp, Part::kWord, 4});
  bench.send("5A A5 07 82 00 84 5A 01 00 4D");
  CHECK(bench.read(0x0014) == "00 00");
  CHECK_CONTAINS(bench.notes, "page 77 has no background");

  CHECK(bench.send("5A A5 05 80 08 FE 03 04") == "5A A5 03 80 4F 4B");
  CHECK(bench.send("5A A5 04 81 08 FE 02") == "5A A5 06 81 08 FE 02 03 04");
  CHECK(bench.send("5A A5 04 81 08 FE 03  5A A5 04 81 09 00 01").empty());

  bench.send("5A A5 05 82 00 81 00 30");
  bench.send("5A A5 05 82 00 80 5A 00");
  CHECK(bench.read(0x0080, 2) == "00 00 00 30");

  bench.send("5A A5 0B 82 00 B0 5A A5 00 00 01 05 00 00");
  CHECK(bench.tap(kTouchedPoint).empty());
  bench.tap({110, 5});
  CHECK(bench.read(0x0014) == "00 02");
}

TEST_CASE("with a CRC, only frames that have one count") {
  Bench bench;
  bench.config.crc = true;
  CHECK(bench.send("5A A5 04 83 00 0F 01").empty());
  CHECK_CONTAINS(bench.notes, "CRC");
  CHECK(bench.send("5A A5 06 83 00").empty());
  CHECK(bench.send("0F 01 ED 90").starts_with("5A A5 08 83 00 0F 01 45 21"));
  bench.send("5A A5 F0 82");
  bench.wait(3000);
  CHECK(bench.read(0x0080, 2) == "00 00 00 B8");
}

TEST_CASE("buttons change variables and pages, and report") {
  Bench bench;
  TouchControl& key = bench.add(kTouchedBox, ReturnKey{kTouchedVp, Part::kWord, 4});
  key.go_to = PageId(3);
  key.pressed = PageId(1);
  bench.add({0, 0, 100, 100}, Increment{.vp = kTouchedVp, .step = 2, .maximum = 9});
  bench.add({100, 0, 50, 50}, BitButton{kTouchedVp, 8}).report = false;
  bench.add({150, 0, 50, 50}, ReturnKey{kTouchedVp, Part::kHighByte, 7, 10});

  SECTION("the earlier record wins, and looks pressed") {
    bench.display().touch(kTouchedPoint, simulate::TouchPhase::kPress);
    CHECK(bench.area_of(kBenchRed) == kTouchedBox);
    bench.display().touch(kTouchedPoint, simulate::TouchPhase::kRelease);
    CHECK(bench.wait(0) == "5A A5 06 83 50 00 01 00 04");
    CHECK(bench.read(0x0014) == "00 03");
    CHECK(bench.read(0x0016, 3) == "5A 02 00 14 00 14");
    CHECK(bench.read(0x0F00, 2) == "5A 50 00 01");
  }
  SECTION("a finger that slides off, or is not held long enough, does nothing") {
    CHECK(bench.drag(kTouchedPoint, {200, 200}).empty());
    CHECK(bench.tap({160, 5}).empty());
    CHECK(bench.read(0x0014) == "00 00");
  }
  SECTION("an increment repeats up to its limit") {
    bench.display().touch({80, 80}, simulate::TouchPhase::kPress);
    CHECK(bench.wait(100) == "5A A5 06 83 50 00 01 00 02");
    CHECK(bench.wait(1000).ends_with("00 09"));
  }
  SECTION("a control need not report") {
    CHECK(bench.tap({110, 5}).empty());
    CHECK(bench.read(0x5000) == "01 00");
  }
  SECTION("the host switches a control off, and plays a touch") {
    bench.send("5A A5 0B 82 00 B0 5A A5 00 00 01 05 00 00");
    CHECK(bench.send("5A A5 0B 82 00 D4 5A A5 00 04 00 14 00 14") == "5A A5 03 82 4F 4B 5A A5 06 83 50 00 01 00 02");
  }
}

TEST_CASE("drags, dials and swipes follow the finger") {
  Bench bench;
  bench.add({0, 0, 320, 240}, PageSwipe{.next = PageId(2), .least_travel = 30, .report_page = true});
  bench.add({0, 0, 200, 40}, Drag{.vp = kTouchedVp, .track = {50, 0, 100, 40}, .start_value = -50, .end_value = 50});
  bench.add({0, 100, 100, 100}, Dial{kTouchedVp, Part::kWord, {50, 150}, 10, 50, 540, 0, 180, 100});
  CHECK(bench.drag({190, 5}, {75, 5}) == "5A A5 06 83 50 00 01 00 32 5A A5 06 83 50 00 01 FF E7");
  CHECK(bench.tap({50, 110}).ends_with("00 32"));
  CHECK(bench.drag({300, 200}, {290, 200}).empty());
  CHECK(bench.drag({200, 200}, {300, 200}).empty());
  CHECK(bench.drag({300, 200}, {200, 200}) == "5A A5 06 83 00 14 01 00 02");
}

TEST_CASE("a keypad takes a number within its limits") {
  Bench bench;
  const Keyboard keyboard = add_keys(bench, {'1', '9', '.', '-', kKeyBackspace, kKeyEnter, kKeyCancel});
  bench.add(kTouchedBox, NumberInput{.vp = kTouchedVp,
                                     .digits = 2,
                                     .decimals = 1,
                                     .cursor_at = {200, 150},
                                     .color = kWhite565,
                                     .keyboard = keyboard,
                                     .limited = true,
                                     .minimum = -200,
                                     .maximum = 200});
  bench.tap(kTouchedPoint);
  CHECK(bench.area_of(kBenchGreen) == Rect{0, 100, 320, 20});
  CHECK(press_keys(bench, {1, 1, 5}).empty());
  CHECK_CONTAINS(bench.notes, "99 is outside");
  CHECK(press_keys(bench, {0, 1, 1, 2, 1, 4, 0, 3}).empty());
  CHECK(Rect{120, 150, 80, 32}.contains(bench.area_of(kWhite)));
  CHECK(press_keys(bench, {5}) == "5A A5 06 83 50 00 01 FF 41");
  CHECK(bench.area_of(kBenchGreen).empty());
  bench.tap(kTouchedPoint);
  CHECK(press_keys(bench, {0, 6, 5}).empty());
  CHECK(bench.read(0x5000) == "FF 41");
}

TEST_CASE("a keyboard edits text, and a menu gives a value") {
  Bench bench;
  const Keyboard keyboard = add_keys(bench, {0x4161, kKeyCapsLock, kKeyLeft, kKeyEnter, 2, kKeyCloseMenu});
  bench.add(kTouchedBox, TextInput{.vp = kTouchedVp, .max_words = 2, .edit = true, .keyboard = keyboard});
  bench.add({100, 0, 50, 50}, PopupMenu{Address(0x6000), Part::kWord, keyboard});
  bench.write(0x5000, "78 FF FF");
  bench.tap(kTouchedPoint);
  CHECK(press_keys(bench, {0, 1, 2, 0, 3}) == "5A A5 0A 83 50 00 03 78 41 61 FF FF FF");
  bench.tap({110, 5});
  CHECK(press_keys(bench, {5, 4}).empty());
  bench.tap({110, 5});
  CHECK(press_keys(bench, {4}) == "5A A5 06 83 60 00 01 00 02");
}

TEST_CASE("the clock is set from a keypad") {
  Bench bench;
  bench.add(kTouchedBox, SetClock{.keyboard = add_keys(bench, {'0', '1', '2', kKeyEnter})});
  bench.tap(kTouchedPoint);
  press_keys(bench, {2, 0, 2, 1, 1, 2, 0, 2, 2, 2, 1, 0, 0, 1, 3});
  CHECK_CONTAINS(state_of(bench), "clock: 2021-12-02 22:10:01");
}

TEST_CASE("a touch on a dimmed screen only wakes it") {
  Bench bench;
  bench.config.dim_when_idle = true;
  bench.add(kTouchedBox, ReturnKey{kTouchedVp, Part::kWord, 1});
  bench.wait(11'000);
  CHECK(bench.read(0x0031) == "5A 32");
  CHECK(bench.tap(kTouchedPoint).empty());
  CHECK_FALSE(bench.tap(kTouchedPoint).empty());
}

TEST_CASE("sounds play for as long as their clips") {
  Bench bench;
  bench.config.wae_sound = true;
  bench.config.sounds_slot = 44;
  bench.more_files["44.wae"] = write_wae({WaeCoding::kCompanded, {{3, Bytes(kWaeRate, 1)}}});
  bench.send("5A A5 07 82 00 A0 03 01 40 00");
  CHECK(bench.read(0x00A0, 2) == "03 00 40 02");
  bench.wait(1000);
  CHECK(bench.read(0x00A0, 2) == "03 00 40 00");
  CHECK_CONTAINS(state_of(bench), "sound: 3");
  bench.write(0x00A0, "04 01");
  CHECK_CONTAINS(bench.notes, "no sound 4");
}

TEST_CASE("a picture animation runs through its pages") {
  Bench bench;
  bench.show(PictureAnimation{PageId(0), PageId(2), 10, Slot(), PageId(3)});
  bench.wait(90);
  CHECK(bench.read(0x0014) == "00 01");
  bench.wait(1000);
  CHECK(bench.read(0x0014) == "00 03");
}

TEST_CASE("a stopped display keeps its picture") {
  Bench bench;
  bench.write(0x00FC, "55 AA 5A A5");
  bench.write(0x0084, "5A 01 00 01");
  CHECK(bench.area_of(kBenchRed).empty());
  bench.write(0x00FC, "00 00 00 00");
  CHECK(bench.area_of(kBenchRed) == Rect{0, 0, 320, 240});
}

TEST_CASE("no commands, touches or descriptions make the simulator fail") {
  Bench bench;
  for (const DisplayKind& kind : one_of_each(DisplayKind())) {
    const Address sp(0x5000 + 16 * bench.displays.pages[{}].size());
    if (!std::holds_alternative<RawRecord>(kind) && !std::holds_alternative<PictureAnimation>(kind))
      bench.show(kind, sp);
  }
  bench.add({0, 0, 320, 240}, NumberInput{});
  simulate::Random random(7);
  for (int round = 0; round < 20; ++round) {
    for (int i = 0; i < 20; ++i) {
      Bytes noise = test::random_bytes(2 + random.below(200), random.next());
      // Small numbers keep controls on the screen, and 5A starts commands.
      for (std::uint8_t& byte : noise)
        byte = random.chance(0.4) ? 0 : random.chance(0.1) ? 0x5A : random.chance(0.1) ? 40 : byte;
      bench.write(static_cast<int>(i == 0 ? 2 * random.below(0x200) : 0x5000 + random.below(400)), to_hex(noise));
    }
    bench.write(0x0084, "5A 01 00 00");
    bench.tap({static_cast<int>(random.below(320)), 5});
    const Size size = bench.display().screenshot().size();
    CHECK(size.width * size.height == 320 * 240);
  }
}

}  // namespace
}  // namespace panelc::dgus2
