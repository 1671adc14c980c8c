#include "compiler/targets/topway/read/module.h"
#include "compiler/targets/topway/upload/options.h"
#include "formats/image/pixels.h"
#include "tests/support/test.h"
#include "tests/targets/topway/simulate/bench.h"

// Requests and answers are literal bytes from the command manuals.

namespace panelc::test {
namespace {

constexpr std::string_view kSimulatedPages = R"(
variables:
  level: {type: i16, address: 0x080000, initial: 0x1234}
  word: {type: string, address: 0x80}
pages:
  home:
    id: 0
    background: "#000000"
    widgets:
      - {type: number, box: [0, 0, 200, 40], variable: level, size: 24, color: white}
      - {type: button, id: 5, box: [0, 100, 80, 40], text: "+", variable: level, add: 2, range: [0, 3], report: both}
      - {type: button, box: [100, 100, 80, 40], text: Next, goto: other}
      - {type: input, box: [200, 100, 200, 40], variable: word, size: 24}
  other:
    id: 1
    background: "#0000ff"
    after: {seconds: 5, goto: home}
)";

std::string state_of(const simulate::Device& device) {
  return std::string(as_text(dumped(device, "state.txt")));
}

std::string tap_at(simulate::Device& device, Point at) {
  device.touch(at, simulate::TouchPhase::kPress);
  device.touch(at, simulate::TouchPhase::kRelease);
  return to_hex(device.take_output());
}

/// Requests without their framing, each with its reply's data; `:>` or `!>` where there is no reply.
void check_dialogue(simulate::Device& device, const std::vector<std::pair<std::string, std::string>>& dialogue) {
  for (const auto& [request, reply] : dialogue) {
    INFO(request);
    const std::string wanted =
        reply.ends_with('>') ? to_hex(as_bytes(reply)) : to_hex(basic(request.substr(0, 3) + reply)) + " 3A 3E";
    CHECK(answer_to(device, request) == wanted);
  }
}

TEST_CASE("a short 0xE0 leaves the touch panel on") {
  const TopwayBench bench(
      "pages: {a: {id: 0, widgets: [{type: button, box: [0, 0, 80, 40], text: B, goto: b}]}, b: {id: 1}}");
  const auto device = bench.module();
  std::string notes;
  device->set_log([&](std::string_view text) { notes += text; });
  CHECK(answer_to(*device, "E0 55 AA 5A A5 07 07") == "3A 3E");
  CHECK_CONTAINS(notes, "touch stays on");
  device->touch({5, 5}, simulate::TouchPhase::kPress);
  device->touch({5, 5}, simulate::TouchPhase::kRelease);
  CHECK_CONTAINS(as_text(dumped(*device, "state.txt")), "page: 1\n");
}

TEST_CASE("the simulator greets in each framing, and only in its own") {
  const TopwayBench bench(kSimulatedPages);
  const std::string text = "30 54 6F 70 77 61 79 20 48 4D 54 20 52 65 61 64 79 00 CC 33 ";
  const auto greeting = [&](model::Framing framing, bool ack, const char* request) {
    const auto device = bench.module(framing, ack);
    Bytes answer;
    for (const std::uint8_t byte : hex(request)) append(answer, exchange(*device, {&byte, 1}));
    return to_hex(answer);
  };
  CHECK(greeting(model::Framing::kBasic, true, "00 AA 30 CC 33 C3 3C") == "AA " + text + "C3 3C 3A 3E");
  CHECK(greeting(model::Framing::kLength, false, "AA 00 05 30 CC 33 C3 3C") == "AA 00 16 " + text + "C3 3C");
  CHECK(greeting(model::Framing::kCrc, true, "AA 00 05 30 CC 33 64 DA") == "AA 00 16 " + text + "19 ED 3A 3E");
  CHECK(greeting(model::Framing::kCrc, true, "AA 00 05 30 CC 33 C3 3C").empty());
  CHECK(greeting(model::Framing::kLength, true, "AA 30 CC 33 C3 3C").empty());
}

TEST_CASE("the simulator holds variables, flash and usr.bin") {
  const TopwayBench bench(kSimulatedPages);
  const auto device = bench.module();
  check_dialogue(*device, {{"3E 00 08 00 00", "00 00"},
                           {"3D 00 08 00 02 AB CD", ":>"},
                           {"3F 00 08 00 04 00 02 00 07", ":>"},
                           {"83 00 08 00 02 04", "00 08 00 02 04 AB CD 00 07 00 07 00 00"},
                           {"47 00 02 00 00 00 03 01 02 03 04", ":>"},
                           {"44 00 02 00 04 FF FF FF FE", ":>"},
                           {"45 00 02 00 04", "FF FF FF FE"},
                           {"45 00 02 00 08", "01 02 03 04"},
                           {"4A 00 03 00 00 00 02 01 02 03 04 05 06 07 08", ":>"},
                           {"48 00 03 00 00 08 07 06 05 04 03 02 01", ":>"},
                           {"49 00 03 00 00", "08 07 06 05 04 03 02 01"},
                           {"49 00 03 00 08", "01 02 03 04 05 06 07 08"},
                           {"82 00 02 00 10 02 00 00 00 01 00 00 00 02", ":>"},
                           {"45 00 02 00 14", "00 00 00 02"},
                           {"46 00 00 00 80 00 02 41 42 00", ":>"},
                           {"42 00 00 00 80 43 00", ":>"},
                           {"43 00 00 00 80", "43 00"},
                           {"43 00 00 01 00", "41 42 00"},
                           {"90 00 03 FF FE 00 02 12 34", ":>"},
                           {"91 00 03 FF FD 00 03", "FF 12 34"},
                           {"93 00 00 00 00 00 02", "12 34"},
                           {"95 01 00 00 00 00 00 08 00 00 00 01", ":>"},
                           {"3E 00 08 00 00", "12 34"},
                           {"94 00 00 00 01 00 00 08 00 00 00 02", ":>"},
                           {"94 01 00 00 01 00 00 08 00 10 00 02", ":>"},
                           {"3E 00 08 00 12", "AB CD"},
                           {"4D 00 06 00 00 00 03 00 01 00 02 00 03", ":>"},
                           {"4E 00 06 00 00 00 03 00 04", ":>"}});
  CHECK(held(*device, "g16.bin", 0, 8) == hex("00 02 00 03 00 04 00 00"));

  CHECK(answer_to(*device, "4C 00 04 00 00 00 00 00 08").empty());
  CHECK(test::exchange(*device, hex("00 03 18 FF 02 3C 00 01")) == to_bytes(":>"));
  CHECK(answer_to(*device, "4B 00 04 00 08 00 00 00 06").empty());
  CHECK(answer_to(*device, "30") == "3A 3E");
  CHECK(held(*device, "bp1.bin", 0, 14) == hex("00 00 00 18 FF FF 3C 00 AA 30 CC 33 C3 3C"));

  device->power_cycle();
  check_dialogue(*device, {{"3E 00 08 00 02", "00 00"}, {"91 00 03 FF FE 00 02", "12 34"}});
}

TEST_CASE("the simulator takes settings and reports its status") {
  const TopwayBench bench(kSimulatedPages);
  const auto device = bench.module();
  check_dialogue(*device, {{"31", "31 2E 30 36 00"},
                           {"70 00 01", ":>"},
                           {"32", "00 01"},
                           {"E1 00", ":>"},
                           {"32", "00 00"},
                           {"5F 20", ":>"},
                           {"3C 00 FF FF 21", "00 FF FF 21 20"},
                           {"5E 01 2C 05", ":>"},
                           {"3C 00 FF FF 26", "00 FF FF 26 2C"},
                           {"79 03", ":>"},
                           {"7A 01 02 03 05 06", ":>"},
                           {"E7 03 0C", ":>"},
                           {"E4 55 AA 5A A5", ":>"},
                           {"E3 41 00", ":>"},
                           {"E0 55 AA 5A A5 03 83 00", ":>"},
                           {"9C 1F 0C 1F 17 3B 3B", ":>"},
                           {"44 00 02 FF E4 00 00 00 02", ":>"},
                           {"3B 00 FF FF 01 01", ":>"}});
  CHECK(exchange(*device, {}, system::seconds(3)) == basic("77 00 02 FF E4 00 00 00 00"));
  check_dialogue(*device, {{"9B", "20 01 01 00 00 02"}});
  CHECK_CONTAINS(state_of(*device),
                 "baud: 9600\nbacklight: 32\nbeep: 3\nbuzzer: 01 02 03 05 06\ncountry: 3\n"
                 "code page: 12\n");
  check_dialogue(*device, {{"E2 55 AA 5A A5", ":>"}, {"93 00 00 00 00 00 02", "!>"}, {"E1 00", "!>"}});
}

TEST_CASE("the simulator refuses what the manual rules out, and changes nothing") {
  const TopwayBench bench(kSimulatedPages);
  const auto device = bench.module();
  std::string notes;
  device->set_log([&](std::string_view text) { notes += text; });
  const std::vector<simulate::DumpFile> before = device->dump();
  for (const char* request : {"00",
                              "30 00",
                              "3D 00 08 00 01 00 01",
                              "3D 00 02 00 00 00 01",
                              "3D 00 08 00 00 01",
                              "82 00 08 00 00 00",
                              "82 00 08 FF FE 02 00 01 00 02",
                              "3F 00 08 FF FE 00 02 00 01",
                              "42 00 00 00 80 41",
                              "42 00 00 00 81 41 00",
                              "90 00 03 FF FF 00 02 01 02",
                              "90 00 00 00 00 00 03 01 02",
                              "91 00 00 00 00 04 01",
                              "70 00 09",
                              "5F 40",
                              "4B 00 04 00 00 00 01 80 01",
                              "9C 19 02 1E 00 00 00",
                              "E7 0C 01",
                              "E2 55 AA 5A A4",
                              "E1 01",
                              "95 00 00 00 00 00 00 08 00 00 00 01"}) {
    check_dialogue(*device, {{request, "!>"}});
  }
  for (const simulate::DumpFile& file : before) CHECK((dumped(*device, file.name) == file.bytes));
  CHECK_CONTAINS(notes, "refused command 0x3D: 0x080001 is not a multiple of 2");

  const auto old =
      simulated(bench.compiled, [](auto& options) { options.options.set(topway::kProtocolOption, "V5.04"); });
  check_dialogue(*old, {{"E7 01 01", "!>"}, {"95 01 00 00 00 00 00 08 00 00 00 01", "!>"}, {"32", "00 00"}});
}

TEST_CASE("an unfinished packet is dropped only if a time-out is set") {
  const TopwayBench bench(kSimulatedPages);
  const bool timed = GENERATE(false, true);
  const auto device = simulated(bench.compiled, [&](targets::SimulatorOptions& options) {
    if (timed) options.options.set(topway::kPacketTimeoutOption, "1");
  });
  exchange(*device, hex("AA 3D 00"), system::seconds(2));
  check_dialogue(*device, {{"5F 01", timed ? ":>" : "!>"}});
}

TEST_CASE("touches run keys and are reported as configured") {
  const TopwayBench bench(kSimulatedPages);
  const auto device = bench.module();
  const std::string down_up = to_hex(basic("79 00 00 05")) + " " + to_hex(basic("78 00 00 05")) + " ";
  CHECK(tap_at(*device, {10, 110}) == down_up + to_hex(basic("77 00 08 00 00 00 02")));
  CHECK(tap_at(*device, {10, 110}) == down_up + to_hex(basic("77 00 08 00 00 00 03")));
  CHECK(tap_at(*device, {10, 200}).empty());
  CHECK_THROWS_AS(tap_at(*device, {480, 0}), Error);

  answer_to(*device, "E0 55 AA 5A A5 07 81 00");
  CHECK(tap_at(*device, {300, 200}) == to_hex(basic("73 01 2C 00 C8")));
  answer_to(*device, "E0 55 AA 5A A5 07 82 00");
  CHECK(tap_at(*device, {110, 110}) == to_hex(basic("72 00 6E 00 6E")));
  CHECK(device->screenshot().at(0, 0) == Color{0, 0, 255});
  exchange(*device, {}, system::seconds(5));
  CHECK_CONTAINS(state_of(*device), "page: 0\n");
  answer_to(*device, "E0 55 AA 5A A5 07 00 00");
  tap_at(*device, {110, 110});
  CHECK_CONTAINS(state_of(*device), "page: 0\n");
}

TEST_CASE("a pop-up keyboard types into its variable") {
  const TopwayBench bench(kSimulatedPages);
  const auto device = bench.module();
  const topway::Module module = topway::load_module(bench.compiled);
  topway::PopupWindowRecord window;
  for (const topway::Record& record : module.page(PageId(0))->records) {
    if (const auto* found = record.as<topway::PopupWindowRecord>()) window = *found;
  }
  REQUIRE(module.page(window.source) != nullptr);
  const auto press = [&](topway::Action action, std::string_view operand = {}) {
    for (const topway::Record& record : module.page(window.source)->records) {
      const auto* key = record.as<topway::KeyRecord>();
      if (key == nullptr || key->action != action || !key->operand.ends_with(operand)) continue;
      return tap_at(*device, key->box.moved(window.at.x - window.box.x, window.at.y - window.box.y).origin());
    }
    throw std::logic_error("the keyboard has no such key");
  };
  tap_at(*device, {210, 110});
  press(topway::Action::kCharacter, "61");
  press(topway::Action::kCharacter, "62");
  press(topway::Action::kBackspace);
  press(topway::Action::kCapsLock);
  press(topway::Action::kCharacter, "63");
  CHECK(press(topway::Action::kEnter) == to_hex(basic("77 00 00 00 80 61 43 00")));
  tap_at(*device, {210, 110});
  press(topway::Action::kCharacter, "64");
  CHECK(press(topway::Action::kEscape).empty());
  CHECK_CONTAINS(state_of(*device), "variable word: \"aC\"\n");
}

TEST_CASE("screenshots follow variables and colours, but not while the screen is suspended") {
  const TopwayBench bench(kSimulatedPages);
  const auto device = bench.module();
  const Image first = device->screenshot();
  check_dialogue(*device, {{"E8 55 AA 5A A5 01", ":>"}, {"3D 00 08 00 00 00 2A", ":>"}});
  CHECK((device->screenshot() == first));
  CHECK(tap_at(*device, {10, 110}).empty());
  check_dialogue(*device, {{"E8 55 AA 5A A5 00", ":>"}});
  CHECK((device->screenshot() != first));
  check_dialogue(*device, {{"7F 01 00 00 00 00 F8 00", ":>"}, {"7E 01 00 00 00 00 07 E0", ":>"}});
  const Image painted = device->screenshot();
  CHECK(std::ranges::count(painted.pixels(), Color{255, 0, 0}) > 1000);
  CHECK(std::ranges::count(painted.pixels(), Color{0, 255, 0}) > 20);
}

TEST_CASE("no bytes make the simulator throw") {
  const TopwayBench bench(kSimulatedPages);
  const auto device = bench.module();
  simulate::Random random(1);
  for (int i = 0; i < 5000; ++i) {
    Bytes body = random_bytes(1 + random.below(13), i);
    // Small bytes make addresses and counts that pass the checks.
    for (std::size_t at = 1; at < body.size(); ++at) body[at] = random.chance(0.8) ? body[at] & 0x09 : body[at];
    CHECK_NOTHROW(device->receive(basic(to_hex(body))));
  }
  device->take_output();
  device->power_cycle();
  check_dialogue(*device, {{"31", "31 2E 30 36 00"}});
}

}  // namespace
}  // namespace panelc::test
