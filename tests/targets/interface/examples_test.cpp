// The examples' firmware, as it is compiled for a user, against the simulators.

#include <sstream>

#include "tests/support/test.h"
#include "tests/targets/interface/desk.h"

namespace panelc::test {
namespace {

const output::Compiled& roaster(const std::string& display) {
  return built(source_path("examples/roaster/panel.yaml"), {"--display", display});
}

/// Digits from 1 to 9. DGUS II's own keypad is no page, so its keys are found by their place on a 480x272 screen.
void type_number(Desk& desk, const std::string& input, std::string_view digits) {
  desk.tap(input, 100);
  const bool is_page = desk.screen().ends_with("dialog");
  const auto tap = [&](const std::string& name, int column, int row) {
    if (is_page) return desk.tap(name, 50);
    desk.tap({123 + 78 * column, 32 + 52 * row}, 50);
  };
  for (const char digit : digits) tap(std::string("digit_") + digit, (digit - '1') % 3, 3 - (digit - '1') / 3);
  tap("ok", 3, 3);
  desk.run(250);
}

void play_roaster(Desk& desk) {
  desk.run(700);
  CHECK(desk.screen() == "home.en");
  CHECK(desk.held("bean_temp") == "195");
  CHECK(desk.held("progress") == "0");
  desk.tap("abort");
  CHECK(desk.screen() == "home.en");

  desk.tap("start", 600);
  CHECK(desk.held("mode") == "1");
  CHECK(desk.held("rise") == "24000");
  CHECK(std::stoi(desk.held("progress")) > 0);
  desk.tap("tab_2", 50);
  desk.tap("recipe_4");
  CHECK(desk.held("drop_temp") == "2250");

  desk.tap("tab_4", 50);
  desk.tap("language", 50);
  desk.tap("item_2");
  CHECK(desk.screen() == "settings.ru");
  type_number(desk, "pin", "1235");
  CHECK(desk.screen() == "settings.ru");
  type_number(desk, "pin", "1234");
  CHECK(desk.screen() == "service.ru");

  desk.display().power_cycle();
  desk.run(1500);
  CHECK(desk.screen() == "service.ru");
  CHECK(desk.held("drop_temp") == "2250");
  CHECK(desk.held("mode") == "1");
  desk.tap("tab_0");
  desk.tap("start");
  CHECK(std::stoi(desk.held("bean_temp")) > 1100);
  desk.tap("abort", 50);
  CHECK(desk.held("mode") == "1");
  desk.tap("yes");
  CHECK(desk.held("mode") == "0");
  CHECK(desk.screen() == "home.ru");
}

TEST_CASE("the roaster's firmware passes one script on both touch families, and on an ATmega328P within its limits") {
  const output::Compiled& compiled = roaster(GENERATE("topway:480x272", "dgus2:480x272"));
  INFO(compiled.manifest->display.family);
  const std::string folder = source_path("examples/roaster");
  CHECK(read_text(folder + "/firmware.c").find("#if") == std::string::npos);
  play_roaster(*BoardDesk::native(compiled, folder + "/firmware.c"));

  const int hertz = 16000000;
  const TempFolder work;
  run_cleanly({"avr-gcc", "-mmcu=atmega328p", "-DF_CPU=" + std::to_string(hertz) + "ul", "-Os", "-std=c99", "-Wall",
               "-Wextra", "-Wconversion", "-I", compiled.root + "/host", folder + "/firmware.c",
               folder + "/boards/atmega328p.c", "-o", work / "roaster.elf"});
  const std::string sizes = run_cleanly({"avr-size", work / "roaster.elf"});
  std::istringstream numbers(sizes.substr(sizes.find('\n')));
  int text = 0;
  int data = 0;
  int bss = 0;
  REQUIRE(numbers >> text >> data >> bss);
  CHECK(text + data <= 12 * 1024);
  CHECK(data == 0);
  CHECK(bss <= 700);
  const std::unique_ptr<BoardDesk> board = BoardDesk::avr(compiled, work / "roaster.elf", hertz);
  play_roaster(*board);
  CHECK(board->stack_bytes() > 30);
  CHECK(board->stack_bytes() <= 150);
  run_cleanly({"cc", "-std=c99", "-Wall", "-Wextra", "-fsyntax-only", folder + "/boards/posix.c"});
}

TEST_CASE("the same firmware runs the roaster by a knob on T5UIC1") {
  const output::Compiled& compiled = built(source_path("examples/roaster/panel.yaml"), {"--variant", "knob"});
  CHECK(compiled.manifest->pages.size() == 14);
  const std::unique_ptr<BoardDesk> desk = BoardDesk::native(compiled, source_path("examples/roaster/firmware.c"));
  const auto look_at = [&](Rect box) {
    const Image screen = desk->display().screenshot();
    std::vector<Color> pixels;
    for (int y = box.y; y < box.bottom(); ++y) {
      for (int x = box.x; x < box.right(); ++x) pixels.push_back(screen.at(x, y));
    }
    return pixels;
  };
  const Rect flame{376, 4, 28, 24};
  desk->run(1000);
  const std::vector<Color> cold = look_at(flame);
  desk->turn_and_press(1);
  const std::vector<Color> burning = look_at(flame);
  CHECK((burning != cold));
  desk->display().power_cycle();
  desk->run(1500);
  CHECK((look_at(flame) == burning));
  desk->turn_and_press(1);
  CHECK((look_at(flame) != cold));
  desk->turn_and_press(1);
  CHECK((look_at(flame) == cold));
}

TEST_CASE("the Arduino sketch builds with Debian's core, and runs in simavr") {
  const TempFolder work;
  run_cleanly(
      {"make", "-s", "-C", source_path("examples/arduino"), "PANELC=" + build_path("panelc"), "BUILD=" + work.path()});
  const output::Compiled compiled = output::open_output(work / "ui");
  const std::unique_ptr<BoardDesk> desk = BoardDesk::avr(compiled, work / "timer.elf", 16000000);
  desk->run(300);
  for (int i = 0; i < 5; ++i) desk->tap("less", 20);
  desk->tap("start", 1200);
  CHECK(desk->held("running") == "1");
  desk->tap("more", 20);
  CHECK(desk->held("seconds") == "9");
  desk->tap("start", 200);
  desk->tap("less", 20);
  desk->tap("start", 1200);
  CHECK(desk->screen() == "done over home");
  CHECK(desk->held("running") == "0");
}

}  // namespace
}  // namespace panelc::test
