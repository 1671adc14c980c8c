// The core that is compiled into panelc, against the simulators.

#include <fmt/core.h>

#include "tests/support/test.h"
#include "tests/targets/interface/desk.h"

namespace panelc::test {
namespace {

bool holds(ByteView bytes, std::string_view digits) {
  return as_text(bytes).find(as_text(hex(digits))) != std::string_view::npos;
}

/// Whether any frame writes. These are the only commands that the touch families' writes begin with.
bool has_write(ByteView bytes, const std::string& family) {
  if (family == "topway")
    return holds(bytes, "3D 00 08") || holds(bytes, "44 00 02") || holds(bytes, "82 00 08") ||
           holds(bytes, "42 00 00") || holds(bytes, "07 70");
  for (std::size_t i = 0; i + 3 < bytes.size(); ++i) {
    if (bytes[i] == 0x5A && bytes[i + 1] == 0xA5 && bytes[i + 3] == 0x82) return true;
  }
  return false;
}

void fire(targets::Firmware& ui) {
  ui.set("heat", 10505);
  ui.set("mode", 2);
  ui.set("progress", 730);
  ui.set("zones", 65535, 1);
  ui.set("energy", -0x123456789A);
  ui.set_text("note", "Hot");
  for (int i = 0; i < 230; ++i) ui.add("history", i % 60 * 20);
}

void check_fired(const FirmwareDesk& desk) {
  CHECK(desk.held("heat") == "10505");
  CHECK(desk.held("mode") == "2");
  CHECK(desk.held("zones") == "1 65535 3");
  CHECK(desk.held("energy") == "-78187493530");
  CHECK(desk.held("hours") == "100000");
  CHECK(desk.held("note") == "\"Hot\"");
}

void check_values(const std::string& family) {
  FirmwareDesk desk(kiln(family));
  desk.run(1000);
  CHECK(desk.held("heat") == "205");
  CHECK(desk.held("zones") == "1 2 3");
  CHECK(desk.held("note") == "\"Cold\"");
  CHECK(desk.screen() == "home.en");

  desk.written.clear();
  desk.ui.set("hours", 100000);
  desk.ui.set_text("note", "Cold");
  CHECK(desk.written.empty());
  desk.run(5000);
  CHECK(!has_write(desk.written, family));
  CHECK(desk.written.size() < 5 * 11520 / 20);

  desk.run(50);
  desk.written.clear();
  desk.ui.set("hours", 100001);
  CHECK(has_write(desk.written, family));
  CHECK(holds(desk.written, "00 01 86 A1"));
  fire(desk.ui);
  desk.ui.set("hours", 100000);
  desk.run(1000);
  check_fired(desk);
  CHECK(desk.ui.number("energy") == -0x123456789A);
  CHECK(desk.events() == "");
}

void check_touches(const std::string& family) {
  FirmwareDesk desk(kiln(family));
  desk.run(1000);
  desk.tap("start");
  desk.tap("mute");
  desk.tap("zone");
  CHECK(desk.events() == "key home_start; key overlay_mute; changed zones[2]; ");
  CHECK(desk.ui.number("zones", 2) == 7);
  for (int i = 0; i < 3; ++i) desk.tap("more");
  CHECK(desk.events() == "changed target; changed target; changed target; ");
  CHECK(desk.ui.number("target") == 920);
  desk.tap("hush", 1500);
  CHECK(desk.events() == "changed quiet; ");
  CHECK(desk.ui.number("quiet") == 1);

  desk.ui.set("mode", 1);
  desk.run(300);
  desk.tap("start");
  desk.tap("abort");
  CHECK(desk.screen() == "home.en dialog");
  CHECK(desk.events() == "");
  desk.tap("yes");
  CHECK(desk.events() == "key home_abort; ");
  desk.ui.set("mode", 0);
  desk.run(300);
  desk.tap("start");
  CHECK(desk.events() == "key home_start; ");
}

void check_pages(const std::string& family) {
  FirmwareDesk desk(kiln(family));
  desk.run(1000);
  desk.tap("setup");
  CHECK(desk.events() == "page setup; ");
  desk.tap("german");
  CHECK(desk.events() == "changed language; ");
  CHECK(desk.screen() == "setup.de");
  CHECK(desk.ui.language() == "de");

  desk.ui.show("warning");
  desk.run(300);
  CHECK(desk.screen() == "warning.de over setup");
  desk.ui.set_language("en");
  desk.run(300);
  CHECK(desk.screen() == "warning.en over setup");
  CHECK(desk.held("language") == "0");
  CHECK(desk.events() == "page warning; ");
  desk.tap("close");
  CHECK(desk.events() == "page setup; ");

  desk.ui.set("language", 5);
  CHECK(desk.ui.language() == "en");
  desk.ui.set_language("de");
  desk.ui.show("home");
  desk.run(300);
  desk.tap("start");
  CHECK(desk.screen() == "home.de");
  CHECK(desk.events() == "page home; key home_start; ");
}

void check_restart(const std::string& family) {
  FirmwareDesk desk(kiln(family));
  desk.step_ms = 100;
  desk.connected = false;
  fire(desk.ui);
  desk.ui.set_language("de");
  desk.ui.set_backlight(100);
  desk.run(5000);
  desk.connected = true;
  desk.run(3000);
  check_fired(desk);
  const Image before = desk.display().screenshot();
  CHECK(before != simulated(kiln(family))->screenshot());

  for (const int later : {0, 100, 200, 300}) {
    desk.display().power_cycle();
    desk.run(later);
    desk.display().power_cycle();
    desk.run(3000);
    CHECK(desk.display().screenshot() == before);
  }
  check_fired(desk);
  CHECK(desk.screen() == "home.de");
  CHECK(desk.state("backlight") == (family == "topway" ? "63" : "100"));
  desk.tap("start");
  CHECK(desk.events() == "");
}

void check_lost_frames(const std::string& family) {
  FirmwareDesk good(kiln(family));
  FirmwareDesk desk(kiln(family));
  for (FirmwareDesk* one : {&good, &desk}) one->run(1000);
  desk.drops = [&](ByteView bytes) { return has_write(bytes, family); };
  for (FirmwareDesk* one : {&good, &desk}) {
    fire(one->ui);
    one->ui.set("target", 5);
    one->run(300);
  }
  CHECK(desk.held("mode") == "0");
  desk.drops = {};
  for (FirmwareDesk* one : {&good, &desk}) one->run(4000);
  CHECK(desk.display().screenshot() == good.display().screenshot());
  CHECK(desk.held("target") == "5");
  desk.tap("start");
  CHECK(desk.events() == "");

  desk.connected = false;
  desk.tap("more");
  desk.connected = true;
  desk.run(2000);
  CHECK(desk.events() == "changed target; ");
  CHECK(desk.ui.number("target") == 15);

  desk.refuses = true;
  desk.ui.set("hours", 7);
  desk.run(500);
  CHECK(desk.held("hours") == "100000");
  desk.refuses = false;
  desk.run(50);
  CHECK(desk.held("hours") == "7");
}

TEST_CASE("the interface works a touch screen") {
  const std::string family = GENERATE("topway", "dgus2");
  INFO(family);
  SECTION("it sends what has changed, and nothing else") {
    check_values(family);
  }
  SECTION("touches become events") {
    check_touches(family);
  }
  SECTION("pages and languages stay in step") {
    check_pages(family);
  }
  SECTION("a late start or a restart is mended within 3 s") {
    check_restart(family);
  }
  SECTION("lost writes and lost reports are mended") {
    check_lost_frames(family);
  }
}

TEST_CASE("the interface survives noise, and takes none for the user") {
  const std::string family = GENERATE("topway", "dgus2");
  output::Compiled compiled = kiln(family);
  const auto [framing, ack] = GENERATE(std::pair(model::Framing::kCrc, true), std::pair(model::Framing::kBasic, false),
                                       std::pair(model::Framing::kLength, true));
  if (family == "dgus2" && framing == model::Framing::kLength) return;
  if (family == "dgus2" && framing == model::Framing::kBasic) compiled = kiln(family, {"framing=basic"});
  compiled.manifest->link.framing = framing;
  compiled.manifest->link.ack = ack;
  for (int seed = 1; seed <= fault_run_count(4); ++seed) {
    INFO(family << ", " << model::name(framing) << ", seed " << seed);
    // Without a CRC, the display itself takes a damaged write for another. Only what it sends back can be doubted.
    const double corrupt = framing == model::Framing::kCrc ? 0.003 : 0;
    FirmwareDesk desk(compiled, {.seed = static_cast<std::uint64_t>(seed),
                                 .lose = family == "topway" ? 0.002 : corrupt,
                                 .corrupt = corrupt,
                                 .late = 0.0001,
                                 .refuse = 0.03});
    desk.step_ms = seed % 2 == 0 ? 100 : 10;
    simulate::Random random(seed);
    for (int round = 0; round < 40; ++round) {
      desk.ui.set("target", static_cast<std::int64_t>(random.below(900)));
      desk.ui.add("history", round);
      if (random.chance(0.1)) desk.display().power_cycle();
      if (random.chance(0.5)) desk.ui.feed(random_bytes(random.below(20), random.next()));
      desk.run(static_cast<int>(random.below(600)));
    }
    fire(desk.ui);
    desk.ui.set("target", 123);
    desk.ui.set_language("de");
    desk.run(12000);
    check_fired(desk);
    CHECK(desk.held("target") == "123");
    CHECK(desk.screen() == "home.de");
    CHECK(desk.events() == "");
  }
}

TEST_CASE("without a CRC, damaged answers change nothing") {
  FirmwareDesk desk(kiln(GENERATE("topway", "dgus2"), {"framing=basic"}));
  simulate::Random random(1);
  desk.damages = [&](Bytes& bytes) {
    std::erase_if(bytes, [&](std::uint8_t /*byte*/) { return random.chance(0.003); });
    for (std::uint8_t& byte : bytes) byte ^= random.chance(0.005) ? 1 << random.below(8) : 0;
  };
  fire(desk.ui);
  desk.run(120000);
  check_fired(desk);
  CHECK(desk.events() == "");
}

TEST_CASE("a slow line is mended in time too, while values keep changing") {
  FirmwareDesk desk(kiln(GENERATE("topway", "dgus2"), {"baud=9600"}));
  desk.step_ms = GENERATE(2, 100);
  fire(desk.ui);
  desk.run(3000);
  desk.display().power_cycle();
  for (int i = 0; i < 30; ++i) {
    desk.ui.set("progress", 30 * i);
    desk.run(100);
  }
  check_fired(desk);
  CHECK(desk.written.size() < 6 * 960);
  desk.tap("more", 1000);
  CHECK(desk.events() == "changed target; ");
}

TEST_CASE("one damaged answer is not a change") {
  const bool topway = GENERATE(true, false);
  const output::Compiled& compiled = built_text(R"(
variables: {level: {type: i16, initial: 5}}
pages: {home: {widgets: [{type: button, name: up, box: [0, 0, 60, 40], text: "+", variable: level, add: 1}]}}
)",
                                                topway ? "topway:160x120" : "dgus2:160x120");
  FirmwareDesk desk(compiled);
  // The manuals' frames: the sentinel, and then the page.
  CHECK(holds(desk.written, topway ? "AA 3D 00 08 FD FE 70 63 CC 33 C3 3C AA 70 00 00 CC 33 C3 3C"
                                   : "5A A5 05 82 FF F0 70 63 5A A5 07 82 00 84 5A 01 00 00"));
  desk.run(1000);
  for (int i = 0; i < 20; ++i) {
    desk.ui.feed(hex(topway ? "AA 83 00 08 00 00 01 00 09 CC 33 C3 3C" : "5A A5 0A 83 50 00 03 00 09 00 00 00 00"));
    desk.run(110);
  }
  CHECK(desk.events() == "");
  CHECK(desk.ui.number("level") == 5);
  desk.ui.feed(hex(topway ? "AA 77 00 08 CC 33 C3 3C AA 77 00 08 00 00 00 09 CC 33 C3 3C"
                          : "5A A5 06 83 50 5A A5 06 83 50 00 01 00 09"));
  CHECK(desk.events() == "changed level; ");
  CHECK(desk.ui.number("level") == 9);
}

TEST_CASE("a TOPWAY key that tells no value is followed by a read") {
  const output::Compiled& compiled = kiln("topway", {"framing=basic"});
  const auto key = std::ranges::find(compiled.manifest->keys, "more", &output::Manifest::Key::name);
  const Bytes report = hex(fmt::format("AA 78 {:04X} {:02X} CC 33 C3 3C", key->page.value, key->id.value));
  FirmwareDesk desk(compiled);
  desk.run(1000);
  desk.ui.feed(report);
  CHECK(desk.events() == "");
  desk.run(60);
  CHECK(desk.events() == "changed target; ");

  desk.connected = false;
  desk.tap("more", 10);
  desk.connected = true;
  desk.ui.feed(report);
  desk.run(200);
  CHECK(desk.events() == "changed target; ");
  CHECK(desk.ui.number("target") == 910);
}

TEST_CASE("the interface is TOPWAY's keypad") {
  FirmwareDesk desk(kiln("topway"));
  desk.run(500);
  desk.tap("setup");
  desk.events();
  const auto type = [&](const std::vector<std::string>& keys) {
    for (const std::string& key : keys) desk.tap(key, 50);
    desk.run(300);
  };
  type({"offset", "digit_1", "digit_9", "delete", "digit_2", "point", "point", "digit_5", "digit_7", "sign"});
  CHECK(desk.held("keypad_entry") == "\"-12.5\"");
  CHECK(desk.events() == "");
  type({"ok"});
  CHECK(desk.events() == "changed offset; ");
  CHECK(desk.held("offset") == "-125");
  CHECK(desk.screen() == "setup.en");

  type({"offset", "digit_5", "digit_1", "ok"});
  CHECK(desk.screen() == "setup.en dialog");
  CHECK(desk.held("keypad_entry") == "\"\"");
  type({"digit_3", "cancel", "offset", "ok"});
  CHECK(desk.screen() == "setup.en");
  CHECK(desk.events() == "");
  type({"offset", "sign", "digit_5", "sign", "digit_0", "ok"});
  CHECK(desk.ui.number("offset") == 500);
}

TEST_CASE("a DGUS II curve gets its samples exactly, and slow commands are spaced") {
  FirmwareDesk desk(kiln("dgus2"));
  desk.step_ms = 1;
  desk.run(1000);
  desk.written.clear();
  for (const int sample : {1, 1199, 77}) desk.ui.add("history", sample);
  desk.run(1);
  desk.ui.add("history", 5000);
  desk.run(20);
  CHECK(holds(desk.written, "82 03 10 5A A5 01 00 00 03 00 01 04 AF 00 4D"));
  CHECK(!holds(desk.written, "5A A5 01 00 00 01"));
  desk.run(30);
  CHECK(holds(desk.written, "82 03 10 5A A5 01 00 00 01 04 B0"));
}

TEST_CASE("text is UTF-8 where the code page is small") {
  const auto [settings, given, kept, bytes] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"code_page: 1251", "Жар €中!?", "Жар €?", "C6 E0 F0 20 88 3F 00 00"},
      {"code_page: 1251", "дядя", "дядя", "E4 FF E4 FF 00 00"},
      {"code_page: ascii", "a\xC3\xA9\xF0\x9F\x98\x80\x80z\xE2", "a??z?", "61 3F 3F 7A 3F 00 00 00"},
      {"code_page: utf-16", "Ж中ab", "Ж中a", "04 16 4E 2D 00 61 00 00"},
      {"code_page: gbk", "a中文字", "a中文", "61 D6 D0 CE C4 00 00 00"},
  }));
  FirmwareDesk desk(
      built_text("settings: {" + settings + "}\nvariables: {name: {type: string, length: 6}}\npages: {home: {}}\n",
                 "dgus2:160x120"));
  desk.run(300);
  desk.ui.set_text("name", given);
  CHECK(desk.ui.text("name") == kept);
  desk.run(1000);
  CHECK(holds(desk.written, "82 50 00" + bytes));
  desk.written.clear();
  desk.run(1000);
  CHECK(!has_write(desk.written, "dgus2"));
}

TEST_CASE("a display that was built with other addresses is a mismatch") {
  const std::string display = GENERATE("topway:160x120", "dgus2:160x120", "HKT070DTA-1C");
  const auto project = [&](const std::string& stamp, const std::string& first) -> const output::Compiled& {
    return built_text(
        "settings: {stamp: " + stamp + "}\nvariables: {" + first + "b: {type: i16, initial: 1}}\npages: {home: {}}\n",
        display);
  };
  const output::Compiled& ours = project("true", "");
  const auto events_with = [&](output::Compiled shown) {
    shown.manifest->stamp = ours.manifest->stamp;
    FirmwareDesk desk(shown);
    desk.run(3000);
    return desk.events();
  };
  CHECK(events_with(ours) == "");
  CHECK(events_with(project("true", "a: {type: i16, initial: 2}, ")) == "mismatch; ");
  FirmwareDesk silent(ours);
  silent.connected = false;
  silent.run(3000);
  CHECK(silent.events() == "");
}

TEST_CASE("a knob gives the same events on T5UIC1") {
  FirmwareDesk desk(kiln("t5uic1"));
  desk.run(1000);
  const Image fresh = desk.display().screenshot();
  const auto press_after = [&](int steps) {
    desk.ui.turn(steps);
    desk.ui.press();
    desk.run(300);
    return desk.events();
  };
  CHECK(press_after(1) == "key home_start; ");
  CHECK(press_after(1) == "changed target; ");
  CHECK(desk.ui.number("target") == 910);
  CHECK(press_after(1) == "changed zones[2]; ");
  CHECK(press_after(0) == "changed zones[2]; ");
  CHECK(press_after(3) == "page setup; ");
  CHECK(press_after(0) == "changed language; ");
  CHECK(desk.ui.language() == "de");
  CHECK(desk.ui.page() == "setup");

  desk.ui.show("home");
  desk.ui.set_language("en");
  desk.run(500);
  CHECK(desk.events() == "page home; ");
  CHECK(desk.display().screenshot() == fresh);

  fire(desk.ui);
  CHECK(press_after(1) == "changed target; ");
  desk.run(1000);
  const Image fired = desk.display().screenshot();
  CHECK(fired != fresh);
  desk.step_ms = 100;
  desk.display().power_cycle();
  desk.run(3000);
  CHECK(desk.display().screenshot() == fired);
  CHECK(desk.events() == "");
}

TEST_CASE("the clock is set on every touch screen") {
  FirmwareDesk desk(built_text("pages: {home: {}}\n", GENERATE("topway:160x120", "dgus2:160x120")));
  desk.ui.set_clock({2028, 2, 29, 23, 58, 1});
  desk.run(100);
  CHECK(desk.state("clock") == "2028-02-29 23:58:01");
  CHECK_CONTAINS(failure_of([&] { desk.ui.show("away"); }),
                 "the project has no page 'away' [unknown-name] it has home");
  CHECK_CONTAINS(failure_of([&] { desk.ui.set("x", 1); }), "no variable 'x'");
}

}  // namespace
}  // namespace panelc::test
