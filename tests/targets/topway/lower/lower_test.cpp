#include <fmt/core.h>

#include "compiler/targets/topway/draw/draw.h"
#include "formats/image/pixels.h"
#include "formats/topway/pictures.h"
#include "tests/support/test.h"
#include "tests/targets/topway/project.h"

namespace panelc::topway {
namespace {

using test::hex;

std::size_t files_of_kind(const Module& module, FileKind kind) {
  return std::ranges::count_if(module.files, [&](const auto& file) { return file.first.kind == kind; });
}

bool holds_color(const Image& image, Rect area, Color color) {
  const Image part = image::crop(image, area);
  return std::ranges::find(part.pixels(), color) != part.pixels().end();
}

TEST_CASE("a plain project has the bytes of the editor's own") {
  const TestProject project;
  project.built(R"(
variables: {s: {type: string}}
pages: {home: {background: white, widgets: [{type: text, box: [10, 20, 200, 24], variable: s, color: black}]}})",
                "topway:800x480");
  CHECK(to_hex(project.output("drive/THMT/PAGES.BIN")) ==
        to_hex(hex("54 4F 50 57 41 59 30 30 14 00 00 00 00 03 00 00 70 00 00 00"
                   "01 E0 14 00 00 00 00 00 00 00 00 00 00 00 00 00 FF FF FF FF"
                   "03 E0 5C 00 00 00 00 00 00 00 00 00 00 00 00 00 0A 00 14 00"
                   "C8 00 18 00 01 00 00 00 80 00 00 00 00 08 00 7F 00 00 00 00"
                   "FF FF 01 00 00 00 00 00 FF FF FF FF FF FF FF FF FF FF FF FF"
                   "FF FF FF FF FF FF FF FF 00 00 00 00 00 00 00 00 00 00 00 00"
                   "00 00 00 00 00 00 00 00 FF FF FF FF")));
  CHECK(std::string(as_text(project.output("drive/THMT/Config.TML"))) ==
        R"(<Config><Screen w="800" h="480" angle="0"/><START Pg="PG0000.TML.TML"/><BKL Lv="63"/><BUZ Ln="10"/>)"
        R"(<DIM Tm="600" Lv="12" Mode="0" Tm1="0" PageID="65535"/><TPI RtpDly="0" RtpSpd="0"/><RTC DisCal="0"/>)"
        R"(<BUAD bps="0"/><TPKLOCK Value="0"/><CMD_PROMPT Value="1"/><Device ID="1"/><Country Value="1"/>)"
        R"(<Codepage Value="19"/></Config>)" +
            std::string(2, '\0'));
  CHECK(as_text(project.output("drive/Font/fntcfg.tml")) == "<fontconfig/>\n");
}

TEST_CASE("a button is the record that the editor wrote for the same key") {
  REQUIRE_CORPUS();
  const TestProject project;
  project.built(R"(
variables: {v: {type: i16, address: 0x080014}}
pages: {home: {widgets: [{type: button, box: [505, 213, 49, 38], variable: v, add: 1, range: [-50, 100], report: none}]}})",
                "topway:800x480");
  const std::string ours(as_text(project.output("drive/THMT/PAGES.BIN")));
  CHECK(test::read_text(test::shared_path("corpus/topway/g2-keyboard/THMT/PAGES.BIN")).find(ours.substr(28, 136)) !=
        std::string::npos);
}

TEST_CASE("a dithered background is the editor's picture") {
  REQUIRE_CORPUS();
  const TestProject project;
  project.built(fmt::format("images: {{art: {{file: '{}', dither: diffusion}}}}\npages: {{home: {{background: art}}}}",
                            test::shared_path("corpus/topway/g2-monitor-art/DP0005-NewHom.bmp")),
                "topway:800x480");
  CHECK((project.output("drive/THMT/DP0000.bin") ==
         system::read_file(test::shared_path("corpus/topway/g2-monitor/THMT/DP0005.bin"))));
}

TEST_CASE("equal pictures are stored once unless they are pinned") {
  const TestProject project;
  project.add_png("a.png", Image({320, 240}, {255, 0, 0}));
  const Module module = project.built(R"(
allow: [unreachable-page]
images: {a: a.png, b: a.png, c: {file: a.png, id: 7}, d: {file: a.png, id: 9}, unused: a.png}
pages:
  p0: {background: a}
  p1: {background: b}
  p2: {background: d, widgets: [{type: label, at: [0, 0], text: Hi}]}
  p3: {background: c}
  p4: {background: d})");
  std::vector<int> pictures;
  pictures.reserve(5);
  for (int page = 0; page < 5; ++page) pictures.push_back(bodies_on<PageRecord>(module, page)[0].picture.value);
  CHECK(pictures == std::vector{7, 7, 0, 7, 9});
  CHECK(files_of_kind(module, FileKind::kPicture) == 3);
}

TEST_CASE("a bar has an icon for each value, and a key colour that none of them holds") {
  const TestProject project;
  const Module module = project.built(R"(
variables: {v: {type: i16}, w: {type: i16}}
pages:
  home:
    background: black
    widgets:
      - {type: bar, box: [10, 10, 100, 10], variable: v, range: [-5, 5], color: white, track: black, radius: 0}
      - {type: bar, box: [10, 30, 100, 10], variable: w, range: [-5, 5], color: white, track: black, radius: 0})");
  const IconRecord bar = bodies_on<IconRecord>(module, 0)[0];
  CHECK(std::tuple(bar.lowest, bar.highest, bar.transparent) == std::tuple(-5, 5, true));
  CHECK(bar.color_key == Rgb565(0xF81F));
  CHECK(files_of_kind(module, FileKind::kIcon) == 11);
  ScreenState state;
  state.memory.set_number(bar.variable, 2);
  const Image page = draw_page(module, PageId(0), state);
  CHECK(page.at(10 + 69, 15) == kWhite);
  CHECK(page.at(10 + 70, 15) == kBlack);
}

TEST_CASE("live text takes the largest built-in font that fits, and digit fonts only for digits") {
  const TestProject project;
  const Module module = project.built(R"(
variables: {n: {type: i16}, big: {type: i32, initial: -1000000}, s: {type: string}}
pages:
  home:
    widgets:
      - {type: number, box: [0, 0, 300, 70], variable: n}
      - {type: number, box: [0, 0, 120, 70], variable: big}
      - {type: number, box: [0, 0, 300, 70], variable: n, size: 20}
      - {type: text, box: [0, 0, 300, 70], variable: s}
      - {type: clock, box: [0, 0, 300, 50]}
      - {type: clock, box: [0, 0, 320, 50], format: W YYYY-MM-dd HH:mm:ss})");
  std::vector<int> fonts;
  for (const Record& record : module.pages[0].records) {
    if (const TextLook* look = look_of(record)) fonts.push_back(look->font.value);
  }
  CHECK(fonts == std::vector{14, 8, 7, 11, 13, 8});
  CHECK(module.fonts.empty());
  CHECK(bodies_on<NumberRecord>(module, 0)[0].box == Rect{0, 3, 300, 64});
}

TEST_CASE("text beyond ASCII gets a code page and a font") {
  const TestProject project;
  const Module module = project.built(R"(
variables: {s: {type: string, initial: "Жар"}}
pages: {home: {background: black, widgets: [{type: text, box: [0, 0, 200, 32], variable: s, size: 32, color: white}]}})");
  CHECK(module.config.code_page == 11);
  REQUIRE(module.listed_fonts.size() == 1);
  const Size cell = module.listed_fonts[0].cell;
  CHECK(bodies_on<StringRecord>(module, 0)[0].look.font == FontId(160));
  CHECK(project.output("drive/Font/f0160A.bin").size() == image::packed_size(cell) * 11 * 128);
  CHECK(project.output("drive/Font/f0160B.bin").size() == image::packed_size(cell) * 18 * 128);
  CHECK(to_hex(project.output("drive/THMT/usr.bin")).starts_with("C6 E0 F0 00"));

  // The same letters in another code page are the same pixels.
  ScreenState state = power_on_state(module);
  load_initial_values(project.manifest(), state.memory);
  const Image in_1251 = draw_page(module, PageId(0), state);
  CHECK(holds_color(in_1251, {2 * cell.width, 0, cell.width, 32}, kWhite));
  state.code_page = 7;
  CHECK(draw_page(module, PageId(0), state) != in_1251);
  state.memory.set_text(Address(0x80), "\x86\xA0\xE0");
  CHECK(draw_page(module, PageId(0), state) == in_1251);
}

TEST_CASE("fonts in fixed slots have the sizes of the vendor's files") {
  const TestProject project;
  project.built(R"(
fonts:
  plain: {builtin: mono, id: 35, encoding: ascii}
  latin: {builtin: mono, id: 31, encoding: 1252}
  digits: {builtin: sans, id: 50}
  hanzi: {builtin: sans, encoding: gb2312, size: 24, id: 0})");
  CHECK(project.output("drive/Font/f0035.bin").size() == 8192);
  CHECK(project.output("drive/Font/f0031.bin").size() == 4096);
  CHECK(project.output("drive/Font/f0050.bin").size() == 63000);
  CHECK(project.output("drive/Font/f0000.bin").size() == 622592);
}

TEST_CASE("usr.bin loads with one command for each kind of variable") {
  const TestProject project;
  const std::string variables = R"(
variables:
  a: {type: i16, initial: 0x1234}
  untouched: {type: i16}
  b: {type: i16, count: 2, initial: [-2, 3]}
  c: {type: i32, initial: 0x01020304}
  s: {type: string, initial: Hi}
)";
  project.built(variables);
  const Bytes file = project.output("drive/THMT/usr.bin");
  CHECK(to_hex(ByteView(file).first(3)) == "48 69 00");
  CHECK(to_hex(ByteView(file).subspan(128)) == "01 02 03 04 12 34 FF FE 00 03");
  std::string commands;
  for (const auto& load : project.manifest().preload) {
    commands += fmt::format("{} {:X} {};", load.offset, load.address.value, load.count);
  }
  CHECK(commands == "0 80 1;128 20000 1;132 80000 3;");
  CHECK(system::kind_of(project.folder / "out/drive/THMT/PAGES.BIN") == system::EntryKind::kMissing);

  project.built(variables + "settings: {byte_order: little}");
  CHECK(to_hex(project.output("drive/THMT/usr.bin")).ends_with("04 03 02 01 34 12 FE FF 03 00"));
  project.built(variables, "HKT070DTA-1C");
  CHECK(project.manifest().preload.empty());
}

TEST_CASE("a preload spans a gap only if nothing can live there") {
  const TestProject project;
  const std::string ends =
      "variables:\n  a: {type: i16, initial: 1, address: 0x080000}\n  z: {type: i16, initial: 2, address: 0x080010}\n";
  const auto commands = [&](const std::string& more) {
    project.built(ends + more);
    return project.manifest().preload.size();
  };
  CHECK(commands("pages: {home: {}}") == 1);
  CHECK(commands("  m: {type: i16, address: 0x080004}\npages: {home: {}}") == 2);
  CHECK(commands(
            "pages: {home: {widgets: [{type: clock, box: [0, 0, 200, 24], topway: {enable_variable: 0x080004}}]}}") ==
        2);
  CHECK(commands("") == 2);
}

TEST_CASE("a bitmap becomes the stream of command 0x4C") {
  const TestProject project;
  Image picture({32, 1}, kWhite);
  for (const int x : {19, 20, 24, 25, 26, 27, 28, 29, 30, 31}) picture.at(x, 0) = kBlack;
  project.add_png("b.png", picture);
  project.built("bitmaps: {logo: b.png, again: b.png}");
  CHECK(to_hex(project.output("serial/logo.bp1")) == "00 02 18 FF 01");
  CHECK(project.manifest().bitmaps.at(1).address == Address(0x040004));
}

TEST_CASE("a text input opens a keyboard whose keys are the vendor's") {
  REQUIRE_CORPUS();
  const TestProject project;
  const Module ours = project.built(R"(
variables: {s: {type: string}}
pages: {home: {widgets: [{type: input, box: [10, 10, 200, 40], variable: s}]}})");
  const Module vendor = load_module(*find_project(test::shared_path("corpus/topway/g2-keyboard")));
  const auto keys = [](const Module& module, int page) {
    std::vector<std::string> all;
    for (KeyRecord key : bodies_on<KeyRecord>(module, page)) {
      key.box = {};
      all.push_back(to_hex(write_record({.body = key}, Generation::kG2)));
    }
    return all;
  };
  CHECK(keys(ours, 1) == keys(vendor, 4));
  const PopupWindowRecord window = bodies_on<PopupWindowRecord>(ours, 0).at(0);
  CHECK(window.source == PageId(1));
  CHECK(Rect{0, 0, 320, 240}.contains(Rect::at(window.at, window.box.size())));
  CHECK(bodies_on<KeyRecord>(ours, 0).at(0).popup == ElementId(0));
}

TEST_CASE("sliders, toggles, menus and number inputs are made of keys that set and add") {
  const TestProject project;
  const Module module = project.built(R"(
variables: {v: {type: i16}}
pages:
  home:
    widgets:
      - {type: slider, box: [0, 0, 100, 30], variable: v, range: [0, 40], steps: 4, direction: left}
      - {type: toggle, box: [0, 40, 60, 30], variable: v}
      - {type: menu, name: mode, box: [0, 80, 120, 40], variable: v, items: [Eco, Fast]}
      - {type: input, name: level, box: [0, 130, 120, 40], variable: v, range: [5, 90]})");
  const auto summary = [&](int page) {
    std::string text;
    for (const KeyRecord& key : bodies_on<KeyRecord>(module, page)) {
      if (page == 0) text += fmt::format("@{}", key.box.x);
      if (key.action != Action::kNone) text += "=+-"[static_cast<int>(key.action) - 0x80] + key.operand;
      text += key.go_to == kNoPage ? " " : fmt::format(">{} ", key.go_to.value);
    }
    return text;
  };
  CHECK(summary(0) == "@80=0 @60=10 @40=20 @20=30 @0=40 @0=0 @30=1 @0>1 @0>2 ");
  CHECK(summary(1) == "=0>0 =1>0 >0 ");
  CHECK(summary(2) == "+10 +1 -10 -1 +0>0 ");
  CHECK(bodies_on<KeyRecord>(module, 2)[0].maximum == 90);
  CHECK(project.manifest().pages.at(2).name == "home_level");
}

TEST_CASE("panel.lock holds the numbers of keys and of generated pages") {
  const TestProject project;
  const std::string head = "allow: [unreachable-page]\nvariables: {v: {type: i16}}\npages:\n  home:\n    widgets:\n";
  const std::string menu = "      - {type: menu, name: mode, box: [0, 80, 120, 40], variable: v, items: [A, B]}\n";
  project.built(head + menu);
  REQUIRE(test::panelc({"lock", "panel.yaml"}, project.folder.path()).status == 0);
  const Module module = project.built(head + "      - {type: button, box: [0, 0, 9, 9]}\n" + menu + "  more: {}");
  CHECK(project.manifest().keys.at(1).name == "mode");
  CHECK(project.manifest().keys.at(1).id == KeyId(0));
  CHECK(bodies_on<KeyRecord>(module, 0).at(1).go_to == PageId(1));
}

TEST_CASE("the drawing follows what the host and a finger change") {
  const TestProject project;
  project.add_png("red.png", Image({4, 4}, {255, 0, 0}));
  project.add_png("blue.png", Image({4, 4}, {0, 0, 255}));
  const Module module = project.built(R"(
variables: {s: {type: string}}
images: {blink: {files: [red.png, blue.png]}}
pages:
  home:
    background: black
    widgets:
      - {type: input, box: [0, 0, 200, 40], variable: s}
      - {type: button, box: [0, 200, 40, 40], feedback: true}
      - {type: animation, at: [316, 0], image: blink, interval: 50})");
  ScreenState state = power_on_state(module);
  CHECK(draw_page(module, PageId(0), state).at(318, 2) == Color{255, 0, 0});
  state.page_ms = 50;
  state.pressed = ElementRef{PageId(0), RecordType::kKey, ElementId(1)};
  state.colors[{PageId(0), RecordType::kString, ElementId(0)}] = {.background = Rgb565(0x07E0), .transparent = false};
  Image page = draw_page(module, PageId(0), state);
  CHECK(page.at(318, 2) == Color{0, 0, 255});
  CHECK(page.at(20, 220) == kWhite);
  CHECK(page.at(100, 20) == Color{0, 255, 0});

  const Rect line = bodies_on<PopupLineRecord>(module, 0).at(0).box;
  state.popup = ElementId(0);
  page = draw_page(module, PageId(0), state);
  CHECK(image::crop(page, line) == Image(line.size(), kWhite));
  state.memory.set_text(kKeyboardBuffer, "HHH");
  CHECK(holds_color(draw_page(module, PageId(0), state), line, kBlack));
}

TEST_CASE("numbers and clocks read as the display shows them") {
  CHECK(number_text(-5, "0.2") == "-0.05");
  CHECK(number_text(615, "0.1") == "61.5");
  CHECK(number_text(INT64_MIN, "0.0") == "-9223372036854775808");
  CHECK(clock_text({2024, 2, 29, 1, 2, 3}, ClockFormat::kWeekdayDateTime) == "THU 2024-02-29 01:02:03");
}

TEST_CASE("a script is checked at its own line, and copied") {
  const TestProject project;
  test::write_text(project.folder / "main.lua", "function luamain()\r\n  local x = = 1\r\nend\r\n");
  const test::Result result = project.build("script: main.lua");
  CHECK(result.status == 1);
  CHECK_CONTAINS(result.err, "main.lua:2:3: error: unexpected symbol near '=' [lua-syntax]");
  test::write_text(project.folder / "main.lua", "\xEF\xBB\xBFos.exit(3 // 1)");
  project.built("script: main.lua\nsettings: {folder: 2}");
  CHECK(as_text(project.output("drive/THMT02/luamain.lua")) == "os.exit(3 // 1)");
}

TEST_CASE("a page holds no more elements than the host can number") {
  const TestProject project;
  const auto numbers = [&](int count) {
    std::string text = "variables: {v: {type: i16}}\npages:\n  home:\n    widgets:\n";
    for (int i = 0; i < count; ++i) text += "      - {type: number, box: [0, 0, 90, 24], variable: v}\n";
    return project.build(text);
  };
  CHECK(numbers(120).status == 0);
  CHECK_CONTAINS(numbers(121).err, "between 0 and 119 [no-room]");
}

}  // namespace
}  // namespace panelc::topway
