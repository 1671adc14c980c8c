// The generated C, compiled and run against the simulator.

#include <fmt/core.h>

#include "compiler/targets/t5uic1/simulate/simulator.h"
#include "formats/image/decode.h"
#include "formats/image/pixels.h"
#include "tests/targets/t5uic1/fixtures.h"

namespace panelc::test {
namespace {

/// A program that does one of `scenes` after init, and a second file that includes the header too.
class Firmware {
 public:
  Firmware(std::string out, const std::string& name, const std::vector<std::string>& scenes, bool as_cxx = false)
      : out_(std::move(out)) {
    std::string cases;
    for (std::size_t i = 0; i < scenes.size(); ++i)
      cases += fmt::format("    case {}: {{ {} break; }}\n", i, scenes[i]);
    write_text(folder_ / "main.c", fmt::format(R"(#include <stdio.h>
#include <stdlib.h>
#include "{0}.h"
#define EXPECT(condition) if (!(condition)) return fprintf(stderr, "%s", #condition)
void start({0}_ui *ui);
int main(int argc, char **argv) {{
  {0}_ui ui;
  start(&ui);
  switch (atoi(argv[argc - 1])) {{
{1}  }}
  return 0;
}}
)",
                                               name, cases));
    write_text(folder_ / "start.c", fmt::format(R"(#include <stdio.h>
#include "{0}.h"
static void send(void *file, const uint8_t *bytes, size_t count) {{ fwrite(bytes, 1, count, (FILE *)file); }}
void start({0}_ui *ui) {{ {0}_init(ui, send, stdout); }}
)",
                                                name));
    const Result result =
        run({as_cxx ? "c++" : "cc", as_cxx ? "-std=c++11" : "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wshadow",
             "-Wconversion", "-Werror", "-I", out_ + "/host", "main.c", "start.c", "-o", "firmware"},
            folder_.path());
    INFO(result.err);
    REQUIRE(result.status == 0);
  }

  Bytes bytes(int scene) const {
    const Result result = run({folder_ / "firmware", std::to_string(scene)});
    INFO("scene " << scene << ": " << result.err);
    REQUIRE(result.status == 0);
    return to_bytes(result.out);
  }

  Image screen(int scene) const {
    const auto display = simulated(output::open_output(out_));
    display->set_log([](std::string_view mistake) { FAIL_CHECK(std::string(mistake)); });
    test::exchange(*display, bytes(scene), {});
    return display->screenshot();
  }

  /// The text of each text command, between bars.
  std::string texts(int scene) const {
    std::string all = "|";
    t5uic1::FrameSplitter splitter(t5uic1::Checksum::kNone);
    for (const std::uint8_t byte : bytes(scene)) {
      const auto found = splitter.push(byte);
      if (found && found->frame.opcode == t5uic1::Opcode::kText)
        all += std::string(as_text(found->frame.data).substr(9)) + "|";
    }
    return all;
  }

 private:
  std::string out_;
  TempFolder folder_;
};

}  // namespace

TEST_CASE("boiler's generated C gets the preview's pixels") {
  REQUIRE_CORPUS();
  const TempFolder folder;
  const std::string out = folder / "out";
  REQUIRE(
      panelc({"build", shared_path("samples/boiler/panel.yaml"), "--display", "t5uic1:480x272", "-o", out}).status ==
      0);
  const Firmware firmware(out, "boiler", {"boiler_draw_home(&ui);", "boiler_draw_settings(&ui);"},
                          GENERATE(false, true));
  const std::map<int, Image> pages = t5_previews(out);
  CHECK(changed_area(firmware.screen(0), pages.at(0)).empty());
  CHECK(changed_area(firmware.screen(1), pages.at(1)).empty());
  CHECK(firmware.texts(0) == "|61.5|Heating|");
  CHECK(looks_like(pages.at(0).at(60, 200), {0x35, 0xB6, 0xFF}));

  // Once more as a user would: a blank display gets the files and the firmware's bytes over a pseudo-terminal.
  Simulator simulator(out, {"--blank"});
  REQUIRE(panelc({"upload", out, "--port", simulator.port()}).status == 0);
  system::write_file(folder / "commands", firmware.bytes(0));
  REQUIRE(run({"dd", "if=" + folder / "commands", "of=" + simulator.port(), "conv=nocreat,notrunc"}).status == 0);
  system::SystemClock().sleep(system::milliseconds(500));
  REQUIRE(simulator.stop().status == 0);
  CHECK(changed_area(image::decode(system::read_file(simulator.screenshot_path())), pages.at(0)).empty());
}

TEST_CASE("the example's setters and focus leave nothing behind") {
  const TempFolder folder;
  const std::string out = folder / "out";
  copy_tree(source_path("examples/t5uic1"), folder.path());
  std::string description = read_text(folder / "panel.yaml");
  const bool from_icons = GENERATE(false, true);
  // There, what restores a part of the page is a JPEG of its own, with its own small errors.
  const int tolerance = from_icons ? 64 : 0;
  if (from_icons) {
    for (const std::string page : {"\n  status:\n", "\n  tune:\n", "\n  heat:\n"}) {
      description.insert(description.find(page) + page.size(), "    t5uic1: {picture: false}\n");
    }
  }
  write_text(folder / "panel.yaml", description);
  const Result build = panelc({"build", folder / "panel.yaml", "-o", out, "--werror"});
  INFO(build.err);
  REQUIRE(build.status == 0);
  CHECK(
      run({"cc", "-std=c99", "-fsyntax-only", "-I", out + "/host", source_path("examples/t5uic1/firmware.c")}).status ==
      0);

  const std::string changes = R"(
    printer_set_progress(&ui, 100); printer_set_progress(&ui, 7); printer_set_job(&ui, "a.g"); printer_set_running(&ui, 9);
    printer_set_remaining(&ui, ""); printer_set_nozzle(&ui, -5); printer_set_fan(&ui, 0); printer_set_z_offset(&ui, 3);
    printer_set_material(&ui, 2); printer_set_light(&ui, 0); printer_set_power(&ui, 3); printer_set_address(&ui, "x");
    printer_add_history(&ui, 999); printer_set_clock(&ui, 2031, 12, 24, 18, 30, 0, 3);)";
  const std::string wander = "for (int i = 0; i < 9; ++i) printer_turn(&ui, 1);";
  std::vector<std::string> scenes;
  for (const std::string page : {"status", "tune", "heat"}) {
    const std::string draw = "printer_draw_" + page + "(&ui);";
    scenes.insert(scenes.end(),
                  {draw, changes + draw, draw + changes, draw + wander, draw + wander + "printer_focus(&ui, -1);"});
  }
  const Firmware firmware(out, "printer", scenes);
  for (const auto& [id, preview] : t5_previews(out)) {
    INFO("page " << id);
    CHECK((preview.size() == Size{272, 480}));
    CHECK(changed_area(firmware.screen(5 * id), preview).empty());
    const Image fresh = firmware.screen(5 * id + 1);
    CHECK_FALSE(changed_area(fresh, preview, tolerance).empty());
    CHECK(changed_area(firmware.screen(5 * id + 2), fresh, tolerance).empty());
    CHECK_FALSE(changed_area(firmware.screen(5 * id + 3), preview, tolerance).empty());
    CHECK(changed_area(firmware.screen(5 * id + 4), preview, tolerance).empty());
  }
}

TEST_CASE("awkward values are drawn right") {
  const T5Project project;
  project.add_png("art.png", mottled({272, 480}, 1, 16));
  project.built(R"(
settings: {rotation: 90}
variables:
  wide: {type: i64}
  levels: {type: i16, count: 3}
  note: {type: string, length: 40}
  story: {type: string, length: 60}
  link: {type: string}
images: {art: art.png}
pages:
  home:
    background: art
    widgets:
      - {type: number, box: [0, 0, 272, 24], variable: wide, decimals: 2, size: 24, color: "#cd869c"}
      - {type: number, box: [0, 30, 48, 24], variable: "levels[1]", size: 24, align: right}
      - {type: text, box: [10, 204, 96, 24], variable: note, size: 24}
      - {type: text, box: [10, 240, 80, 48], variable: story, size: 16, wrap: true}
      - {type: qr, box: [10, 300, 92, 92], variable: link}
      - {type: clock, box: [0, 400, 272, 16], format: "W YYYY-MM-dd HH:mm:ss", size: 16}
)");
  const std::string draw = "demo_draw_home(&ui);";
  const Firmware firmware(
      project.out(), "demo",
      {draw, draw + "demo_set_wide(&ui, INT64_MIN); demo_set_wide(&ui, -5); demo_set_wide(&ui, 0xCC33C33C);",
       draw + "demo_set_levels(&ui, 1, -999); demo_set_levels(&ui, 1, -1000); demo_set_levels(&ui, 0, 4); "
              "demo_set_levels(&ui, 3, 4);",
       draw +
           R"(demo_set_note(&ui, "\xCC\x33\xC3\x3C"); demo_set_note(&ui, "3\xC3<"); demo_set_link(&ui, "\xCC\x33\xC3\x3C\xAA\x01\xFF");)",
       draw + R"(demo_set_note(&ui, "1234567\xB5\xCF and far more than the forty bytes that the variable holds");
                 EXPECT(strlen(demo_get_note(&ui)) == 40);)",
       draw + R"(demo_set_story(&ui, "one two three\nfourfivesixseven");)",
       draw + "demo_set_clock(&ui, 2031, 12, 24, 18, 30, 5, 3);",
       draw + R"(demo_set_wide(&ui, 0); demo_set_note(&ui, NULL);)"});
  const std::string start = "|0.00|0|Sat 2000-01-01 00:00:00|";
  CHECK(firmware.texts(0) == start);
  CHECK(firmware.texts(1) == start + "-92233720368547758.08|-0.05|34259443.80|");
  CHECK(firmware.texts(2) == start + "-999|####|");
  CHECK(firmware.texts(3) == start + "?3?<|3?<|");
  CHECK(Rect{10, 204, 96, 188}.contains(changed_area(firmware.screen(3), firmware.screen(0))));
  CHECK(firmware.texts(4) == start + "1234567|");
  CHECK(Rect{10, 204, 96, 24}.contains(changed_area(firmware.screen(4), firmware.screen(0))));
  CHECK(firmware.texts(5) == start + "one two|three|fourfivesi|");
  CHECK(firmware.texts(6) == start + "Wed 2031-12-24 18:30:05|");
  CHECK(firmware.bytes(7) == firmware.bytes(0));
  CHECK(to_hex(firmware.bytes(0))
            .starts_with("AA 34 5A A5 01 CC 33 C3 3C AA 29 00 00 CC 33 C3 3C AA 22 00 00 CC 33 C3 3C"));
  CHECK_CONTAINS(to_hex(firmware.bytes(2)), "AA 27 80 00 00 00 1E 00 2F 00 35 00 00 00 1E CC 33 C3 3C");
}

TEST_CASE("items carry out their actions") {
  const T5Project project;
  project.built(R"(
link: {framing: crc}
variables: {count: {type: i16, initial: 8}, word: {type: string}, lamp: {type: u16}}
pages:
  home:
    background: black
    widgets:
      - {type: button, name: more, box: [10, 10, 50, 30], variable: count, add: 3, range: [0, 10]}
      - {type: button, name: greet, box: [70, 10, 50, 30], variable: word, set: hello}
      - {type: toggle, box: [130, 10, 50, 30], variable: lamp}
      - {type: input, name: amount, box: [190, 10, 90, 30], variable: count, range: [-20, 20], t5uic1: {step: 5}}
      - {type: button, name: away, id: 77, box: [300, 10, 50, 30], goto: other}
  other: {id: 5, background: white, after: {seconds: 2, goto: home}}
)");
  const Firmware firmware(project.out(), "demo", {R"(
    int count;
    EXPECT(demo_press(&ui) == DEMO_NO_KEY);
    demo_draw(&ui, DEMO_START_PAGE);
    EXPECT(demo_items(&ui, &count)[4].go_to == DEMO_PAGE_OTHER && count == 5);
    demo_turn(&ui, 1);
    EXPECT(demo_press(&ui) == DEMO_KEY_HOME_MORE && demo_get_count(&ui) == 10);
    demo_turn(&ui, 1);
    EXPECT(demo_press(&ui) == DEMO_KEY_HOME_GREET && strcmp(demo_get_word(&ui), "hello") == 0);
    demo_turn(&ui, 6);
    demo_press(&ui);
    EXPECT(demo_get_lamp(&ui) == 1);
    demo_focus(&ui, 3);
    EXPECT(demo_press(&ui) == DEMO_NO_KEY);
    demo_turn(&ui, -3);
    EXPECT(demo_get_count(&ui) == -5 && demo_focused(&ui) == 3);
    demo_turn(&ui, -30);
    EXPECT(demo_press(&ui) == DEMO_KEY_HOME_AMOUNT && demo_get_count(&ui) == -20);
    demo_turn(&ui, -4);
    EXPECT(demo_press(&ui) == 77 && demo_page(&ui) == 5 && demo_focused(&ui) == -1);
    demo_tick(&ui, 1999);
    EXPECT(demo_page(&ui) == 5);
    demo_tick(&ui, 1);
    EXPECT(demo_page(&ui) == DEMO_PAGE_HOME);)"});
  CHECK(looks_like(firmware.screen(0).at(400, 200), kBlack));
}

TEST_CASE("a project without pages has a header for its pictures and icons, at every rotation") {
  const T5Project project;
  const int rotation = GENERATE(0, 90, 180, 270);
  const Image art = mottled(rotation % 180 == 0 ? Size{480, 272} : Size{272, 480}, 3, 64);
  project.add_png("art.png", art);
  project.add_png("dot.png", Image({16, 16}, kWhite));
  project.built(fmt::format(
      "settings: {{rotation: {}}}\nimages: {{art: {{file: art.png, as: picture}}, dot: {{file: dot.png, as: icon}}}}\n",
      rotation));
  const Firmware firmware(project.out(), "demo",
                          {"demo_show_picture(&ui, DEMO_PICTURE_ART); demo_show_icon(&ui, 100, 8, DEMO_ICON_DOT, 1);"});
  const Image screen = firmware.screen(0);
  CHECK((looks_like(screen.at(30, 30), art.at(30, 30)) && looks_like(screen.at(220, 30), art.at(220, 30))));
  CHECK(looks_like(screen.at(108, 16), kWhite));
}

}  // namespace panelc::test
