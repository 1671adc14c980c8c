// What conditions, pop-ups and languages put on the simulated screen.

#include <utility>

#include <fmt/format.h>

#include "formats/image/pixels.h"
#include "tests/support/pictures.h"
#include "tests/support/project.h"
#include "tests/targets/interface/desk.h"

namespace panelc::test {
namespace {

/// A widget with conditions, and what it comes to for given values.
struct Conditional {
  struct Test {
    std::string text;
    std::function<bool(int a, int b)> holds;
  };

  std::string keys;
  std::string color;
  std::optional<Test> visible;
  std::optional<Test> state;

  std::string written() const {
    return fmt::format("{{{}, color: {}{}{}}}", keys, color, visible ? ", visible: " + visible->text : "",
                       state ? fmt::format(", states: [{{when: {}, color: white}}]", state->text) : "");
  }
  std::string plain(int a, int b) const {
    if (visible && !visible->holds(a, b)) return "";
    return fmt::format("{{{}, color: {}}}", keys, state && state->holds(a, b) ? "white" : color);
  }
};

std::optional<Conditional::Test> some_test(Dice& dice) {
  const int n = dice.roll(3);
  switch (dice.roll(6)) {
    case 0: return {{fmt::format("a == {}", n), [n](int a, int) { return a == n; }}};
    case 1: return {{fmt::format("a > {}", n / 2), [n](int a, int) { return a > n / 2; }}};
    case 2: return {{"b", [](int, int b) { return b != 0; }}};
    case 3: return {{"not b", [](int, int b) { return b == 0; }}};
    default: return std::nullopt;
  }
}

/// Painted widgets anywhere, and over them a bar and a number, side by side.
std::vector<Conditional> some_widgets(Dice& dice) {
  constexpr std::array kColors{"red", "green", "blue", "orange"};
  std::vector<Conditional> widgets;
  const auto add = [&](std::string keys) {
    widgets.push_back({std::move(keys), kColors.at(widgets.size() % kColors.size())});
    widgets.back().visible = some_test(dice);
    widgets.back().state = some_test(dice);
  };
  for (int i = 0; i < 5; ++i) {
    const int x = 16 * dice.roll(6);
    const int y = 16 * dice.roll(5);
    const int width = 32 + 16 * dice.roll(4);
    add(fmt::format("type: panel, radius: 0, box: [{}, {}, {}, 48]", x, y, width));
  }
  add("type: bar, box: [16, 16, 64, 16], variable: level, range: [0, 4], track: black");
  add("type: number, box: [96, 64, 48, 32], variable: level, size: 32");
  return widgets;
}

/// JPEG blurs edges, so only strong differences count.
int unlike_pixels(const Image& a, const Image& b) {
  int count = 0;
  for (std::size_t i = 0; i < a.pixels().size(); ++i) {
    const Color p = a.pixels()[i];
    const Color q = b.pixels()[i];
    count += std::max({std::abs(p.r - q.r), std::abs(p.g - q.g), std::abs(p.b - q.b)}) > 64 ? 1 : 0;
  }
  return count;
}

TEST_CASE("a page with conditions looks, in each case, like the same page written without them") {
  const std::string display = GENERATE("topway:176x128", "dgus2:176x128", "t5uic1:176x128");
  const int seed = GENERATE(range(1, 5));
  Dice dice(seed);
  const std::vector<Conditional> widgets = some_widgets(dice);
  const std::string head =
      "settings: {chroma: 444}\nvariables: {a: {type: i16, initial: 1}, b: {type: i16}, level: {type: i16, initial: "
      "3}}\npages:\n";
  std::string written = head + "  home:\n    widgets:\n";
  for (const Conditional& widget : widgets) written += "      - " + widget.written() + "\n";
  std::string plain = head;
  for (int which = 0; which < 6; ++which) {
    plain += fmt::format(
        "  case{}:\n    host: true\n    widgets:\n      - {{type: panel, box: [0, 0, 1, 1], color: transparent}}\n",
        which);
    for (const Conditional& widget : widgets) {
      if (const std::string text = widget.plain(which / 2, which % 2); !text.empty()) plain += "      - " + text + "\n";
    }
  }
  INFO(display << "\n" << written);
  FirmwareDesk desk(built_text(written, display));
  FirmwareDesk oracle(built_text(plain, display));
  Image before = oracle.display().screenshot();
  int changes = 0;
  for (const int which : {2, 5, 0, 3, 4, 1, 2}) {
    INFO("a = " << which / 2 << ", b = " << which % 2);
    desk.ui.set("a", which / 2);
    desk.ui.set("b", which % 2);
    oracle.ui.show(fmt::format("case{}", which));
    desk.run(600);
    oracle.run(600);
    CHECK(unlike_pixels(desk.display().screenshot(), oracle.display().screenshot()) == 0);
    changes +=
        unlike_pixels(std::exchange(before, oracle.display().screenshot()), desk.display().screenshot()) > 0 ? 1 : 0;
  }
  CHECK(changes > 2);
}

TEST_CASE("what is hidden or disabled takes no touch, and leaves it to what lies in the same place") {
  FirmwareDesk desk(built_text(R"(variables: {mode: {type: i16, values: [idle, busy, fault]}, on: {type: i16}}
pages:
  home:
    widgets:
      - {type: button, name: start, box: [0, 0, 80, 40], text: Start, visible: mode == idle}
      - {type: button, name: stop, box: [0, 0, 80, 40], text: Stop, visible: mode == busy}
      - {type: toggle, name: lamp, box: [0, 44, 80, 36], variable: on, enabled: mode != fault}
      - {type: button, name: next, box: [0, 84, 80, 40], text: Next, goto: other, enabled: [on, mode == fault]}
  other: {}
)",
                               GENERATE("topway:160x128", "dgus2:160x128")));
  const auto tap_all = [&] {
    desk.run(600);
    desk.events();
    for (const int y : {20, 60, 100}) desk.tap(Point{70, y});
    return desk.events();
  };
  CHECK(tap_all() == "key home_start; changed on; ");
  desk.ui.set("mode", 1);
  CHECK(tap_all() == "key home_stop; changed on; ");
  desk.ui.set("on", 1);
  desk.ui.set("mode", 2);
  CHECK(tap_all() == "page other; ");
}

TEST_CASE("a question keeps clear of the overlay, ends with its page's time, and follows its button's conditions") {
  const std::string display = GENERATE("topway:320x240", "dgus2:320x240");
  const bool has_timers = display.starts_with("topway");
  FirmwareDesk desk(built_text(fmt::format(R"(variables: {{allowed: {{type: i16, initial: 1}}}}
overlay: [{{type: button, box: [0, 160, 320, 80], text: Stop}}]
pages:
  home:
    widgets:
      - {{type: button, name: wipe, box: [0, 0, 80, 40], text: Wipe, confirm: "Wipe?", visible: allowed}}
      - {{type: button, box: [90, 0, 80, 40], text: Stop}}
    {}
  idle: {{host: true}}
)",
                                           has_timers ? "after: {seconds: 5, goto: idle}" : ""),
                               display));
  desk.run(600);
  desk.tap("wipe");
  desk.events();
  desk.tap(Point{240, 170});
  CHECK(desk.events() == "key overlay_stop; ");
  desk.tap("yes");
  CHECK(desk.events() == "key home_wipe; ");
  desk.tap("wipe");
  desk.ui.set("allowed", 0);
  desk.run(600);
  desk.tap("yes");
  CHECK(desk.events() == "");
  desk.run(6000);
  CHECK(desk.screen() == (has_timers ? "idle" : "home dialog"));
}

TEST_CASE("a hidden QR code is gone, a number keeps its background, and a value without a name is still compared") {
  FirmwareDesk desk(
      built_text(R"(variables: {fault: {type: i16, values: [none, hot]}, url: {type: string, length: 8, initial: abc}}
pages:
  home:
    background: blue
    widgets:
      - {type: qr, box: [0, 0, 96, 96], variable: url, visible: not fault}
      - {type: panel, box: [96, 0, 96, 96], radius: 0, color: green, states: [{when: fault != none, color: red}]}
      - {type: number, box: [112, 32, 64, 32], variable: fault, background: black}
)",
                 GENERATE("topway:192x96", "dgus2:192x96", "t5uic1:192x96")));
  const auto strays = [&](Rect box, Color color) {
    return unlike_pixels(image::crop(desk.display().screenshot(), box), Image(box.size(), color));
  };
  desk.run(600);
  CHECK(strays({8, 8, 80, 80}, kBlue) > 1000);
  desk.ui.set("fault", 7);
  desk.run(600);
  CHECK(strays({8, 8, 80, 80}, kBlue) == 0);
  CHECK(strays({104, 8, 80, 16}, kRed) == 0);
  CHECK(strays({152, 36, 20, 24}, kBlack) == 0);
}

TEST_CASE("a dozen wide bars are stepped to fit TOPWAY's icons, and the table says so") {
  const Workspace work;
  work.write("panel.yaml", R"(display: topway:320x240
variables: {level: {type: i16, count: 12, initial: 500}}
pages:
  home:
    widgets:
      - type: column
        gap: 4
        widgets: [{type: bar, repeat: 12, variable: "level[$index]", range: [0, 1000], radius: 0, color: red, track: '#00$(index + 10)00'}]
)");
  CHECK_CONTAINS(work.build(), "12 bars, gauges or sliders in up to 82 steps, to stay within 1000 icons");
  const output::Compiled compiled = output::open_output(work.at("out"));
  FirmwareDesk desk(compiled);
  desk.ui.set("level", 250, 0);
  desk.run(600);
  const Image screen = desk.display().screenshot();
  CHECK(screen.at(76, 8) == kRed);
  CHECK(screen.at(84, 8) != kRed);
}

TEST_CASE("languages share what has no text, and each is checked at the line of its file") {
  const Workspace work;
  const std::string heading = "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n\nmsgid \"Go\"\n";
  work.write("panel.yaml", R"(display: topway:160x128
languages: {en: source, de: de.po}
variables: {level: {type: i16}}
pages:
  home: {widgets: [{type: label, box: [0, 0, 60, 24], size: 20, text: Go}, {type: bar, box: [0, 60, 100, 8], variable: level}]}
  plain: {host: true, widgets: [{type: panel, box: [8, 8, 40, 40]}]}
)");
  work.write("de.po", heading + "msgstr \"Los\"\n");
  CHECK_CONTAINS(work.build(), "language de    2 pages, 40.0 KiB more");
  const Result dwin = work.run({"build", "panel.yaml", "-o", "dwin", "--display", "dgus2:160x128"});
  CHECK(dwin.out.find("pages, 0 B") == std::string::npos);
  CHECK_CONTAINS(read_text(work.at("dwin/manifest.json")), "dgus2-shared-records");
  work.write("de.po", heading + "msgstr \"Auf die Plätze, fertig, los\"\n");
  CHECK_CONTAINS(work.errors(), "de.po:5:");
  CHECK_CONTAINS(work.errors(), "[text-fit]");
  work.write("de.po", heading + "msgstr \"走\"\n");
  CHECK_CONTAINS(work.errors(), "[missing-glyph]");
}

}  // namespace
}  // namespace panelc::test
