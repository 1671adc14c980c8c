#include <algorithm>

#include "compiler/output/manifest.h"
#include "formats/dgus2/config.h"
#include "formats/dgus2/icl.h"
#include "formats/image/jpeg.h"
#include "formats/image/png.h"
#include "tests/support/test.h"
#include "tests/targets/dgus2/sets.h"

namespace panelc::dgus2 {
namespace {

using test::DgusProject;
using test::hex;
using Names = std::vector<std::string>;

void require_built(DgusProject& project, const std::string& body) {
  const test::Result result = project.build(body);
  INFO(result.err);
  REQUIRE(result.status == 0);
}

std::string refusal(DgusProject& project, const std::string& body) {
  const test::Result result = project.build(body);
  CHECK(result.status == 1);
  return result.err;
}

std::map<std::string, std::uint32_t> built_addresses(const DgusProject& project) {
  std::map<std::string, std::uint32_t> addresses;
  for (const auto& variable : output::parse_manifest(test::read_text(project / "out/manifest.json")).variables) {
    addresses[variable.name] = variable.address.value;
  }
  return addresses;
}

std::string initial_hex(const DgusProject& project, std::size_t vp, std::size_t words) {
  return to_hex(ByteView(project.file(kInitialValuesFileName)).subspan(2 * vp, 2 * words), "");
}

image::JpegStyle background_style(const DgusProject& project) {
  const Bytes library = project.file("32_pages.icl");
  const Bytes jpeg = to_jpeg(read_icl(library).images.at(ImageId(0)));
  CHECK(jpeg_objection(jpeg).empty());
  return image::analyse_jpeg(jpeg).style;
}

TEST_CASE("portable widgets give the bytes of the vendor's records") {
  DgusProject project;
  require_built(project, R"(display: dgus2:320x240
variables:
  key: {type: i16, address: 0x22D5}
  heat: {type: i16, address: 0x1000, initial: -2}
pages:
  other: {id: 28}
  home:
    id: 0
    widgets:
      - {type: button, box: [92, 131, 84, 57], variable: key, set: 4, goto: other, report: release}
      - {type: number, box: [118, 139, 175, 50], variable: heat, digits: 3, decimals: 1, size: 50, color: white,
         dgus2: {unit: "`C", spacing_flag: true}}
)");
  CHECK(project.files() == Names{"13TouchFile.bin", "14ShowFile.bin", "22_Config.bin", "32_pages.icl", "T5LCFG.CFG"});
  CHECK(project.file(kTouchFileName) ==
        hex("0000 005C 0083 00B0 00BC 001C FF00 FE05 FE 22D5 00 0004 00000000000000000000 FFFF"));
  const Bytes display = project.file(kDisplayFileName);
  CHECK(to_hex(ByteView(display).first(24), "") == "14444755535F3210001C0000000000000100400000004020");
  CHECK(to_bytes(ByteView(display).subspan(0x4000, 32)) ==
        hex("5A10 FFFF 000D 1000 0076 008B FFFF 0019 80030100 02 6043 000000000000000000"));
  CHECK(project.file(kInitialValuesFileName).size() == 131076);
  CHECK(initial_hex(project, 0x1000, 1) == "FFFE");
  CHECK(project.file(kConfigFileName) == write_config({}));
}

TEST_CASE("variables keep clear of what the display uses") {
  DgusProject project;
  require_built(project, R"(variables:
  name: {type: string, length: 4, initial: abcd}
  news: {type: string, length: 3, initial: xyz}
  total: {type: i32, initial: 0x12345678}
  trend: {type: graph, length: 10}
  early: {type: i16, address: 0x1004}
  big: {type: i16, count: 13000}
  last: {type: i16}
pages:
  home:
    widgets:
      - {type: scrolling_text, box: [0, 0, 100, 32], variable: news}
      - {type: number, box: [0, 40, 160, 20], variable: total, dgus2: {sp: 0x500C}}
      - {type: graph, box: [0, 70, 100, 50], variable: trend}
)");
  const std::map<std::string, std::uint32_t> expected{{"name", 0x5000},  {"news", 0x5006},  {"total", 0x500A},
                                                      {"trend", 0x1800}, {"early", 0x1004}, {"big", 0xC000},
                                                      {"last", 0x5009}};
  CHECK(built_addresses(project) == expected);
  CHECK(initial_hex(project, 0x5000, 12) ==
        "616263640000"
        "000000000000"
        "78797A000000"
        "0000"
        "12345678");
  const std::vector<DisplayControl> controls = project.displays(0);
  CHECK(std::get<ScrollingText>(controls[0].kind).vp == Address(0x5003));
  CHECK(controls[1].sp == Address(0x500C));
  CHECK(std::get<Curve>(controls[2].kind).channel == 1);
}

TEST_CASE("pressed pages, keypads and menus are generated once each") {
  DgusProject project;
  require_built(project, R"(display: dgus2:320x240
variables: {a: {type: i16}, b: {type: i32}, mode: {type: i16}}
pages:
  home:
    widgets:
      - {type: button, box: [0, 0, 80, 30], text: Go}
      - {type: input, box: [0, 40, 120, 30], variable: a, range: [0, 99]}
      - {type: input, box: [0, 80, 120, 30], variable: b, range: [5, 70000]}
      - {type: menu, box: [0, 120, 120, 30], variable: mode, items: [one, two, three]}
)");
  const std::vector<TouchControl> touches = project.touches();
  CHECK(touches[0].pressed == PageId(1));
  CHECK(std::get<ReturnKey>(touches[0].kind).value == 1);
  const auto& first = std::get<NumberInput>(touches[1].kind);
  const auto& second = std::get<NumberInput>(touches[2].kind);
  CHECK(first.keyboard.page == second.keyboard.page);
  CHECK((second.number_type == InputType::kI32 && second.limited && second.minimum == 5 && second.maximum == 70000));
  const auto codes_of = [&](const Keyboard& keyboard) {
    std::string codes;
    for (const TouchControl& control : touches) {
      if (control.page != keyboard.page) continue;
      CHECK(keyboard.cut.contains(control.box));
      codes += static_cast<char>(std::get<Key>(control.kind).code);
    }
    return codes;
  };
  CHECK(codes_of(first.keyboard) == "1234567890\xF2\xF0\xF1");
  CHECK(codes_of(std::get<PopupMenu>(touches[3].kind).menu) == std::string("\0\1\2", 3));
  // The page, the keypad and the menu, each also pressed.
  CHECK(read_icl(project.file("32_pages.icl")).images.size() == 6);
}

TEST_CASE("a bar has a frame for each value, stays full above its range, and shares its frames") {
  DgusProject project;
  require_built(project, R"(variables: {a: {type: i16}, b: {type: i32}}
pages:
  home:
    widgets:
      - {type: bar, box: [0, 0, 40, 8], variable: a, range: [-2, 7]}
      - {type: bar, box: [0, 20, 40, 8], variable: b, range: [0, 9]}
)");
  const std::vector<DisplayControl> controls = project.displays(0);
  REQUIRE(controls.size() == 4);
  const auto& over = std::get<VariableIcon>(controls[0].kind);
  CHECK(
      (over.minimum == 8 && over.maximum == 32767 && over.first_image == ImageId(9) && over.last_image == ImageId(9)));
  const auto& wide = std::get<VariableIcon>(controls[3].kind);
  CHECK(wide.vp.value == built_addresses(project)["b"] + 1);
  CHECK((wide.first_image == ImageId(0) && wide.last_image == ImageId(9) && wide.style.library == Slot(16)));
  CHECK(read_icl(project.file("16_widgets.icl")).images.size() == 10);
}

TEST_CASE("a button sets a long number or a string by copying a constant") {
  DgusProject project;
  require_built(project, R"(variables: {n: {type: i32}, s: {type: string, length: 4}}
pages:
  home:
    widgets:
      - {type: button, box: [0, 0, 9, 9], variable: n, set: -70000}
      - {type: button, box: [0, 10, 9, 9], variable: s, set: abc}
)");
  std::string copied;
  for (const TouchControl& control : project.touches()) {
    const TouchStatus::Step& step = std::get<TouchStatus>(control.kind).release;
    copied += initial_hex(project, step.source.value, step.bytes / 2) + " ";
  }
  CHECK(copied == "FFFEEE90 616263000000 ");
}

TEST_CASE("no allowance lets a library overwrite what the display reads") {
  DgusProject project;
  system::write_file(project / "i.jpg", test::plain_jpeg({8, 8}, kWhite));
  const auto icons_in = [](int slot) {
    return "allow: [reserved-address, reserved-slot]\nimages: {i: {file: i.jpg, slot: " + std::to_string(slot) + "}}\n";
  };
  for (const int slot : {13, 14, 22}) CHECK_CONTAINS(refusal(project, icons_in(slot)), "[system-slot]");
  for (const int slot : {3, 12, 15}) require_built(project, icons_in(slot));
  const std::string clock = "pages: {home: {widgets: [{type: clock, box: [0, 0, 160, 16], format: HH}]}}\n";
  CHECK_CONTAINS(refusal(project, icons_in(3) + clock), "which a control uses [system-slot]");
  require_built(project, icons_in(16) + clock);
  system::write_file(project / "out/drive/DWIN_SET/3.icl", project.file("16_icons.icl"));
  const test::Result inspected = test::panelc({"inspect", project / "out/drive"});
  CHECK(inspected.status == 1);
  CHECK_CONTAINS(inspected.out + inspected.err, "3.icl (slot 3) overwrites the module's own font 0");
}

TEST_CASE("slots that the vendor reserves are a doubt of their own") {
  DgusProject project;
  system::write_file(project / "i.jpg", test::plain_jpeg({8, 8}, kWhite));
  for (const char* body : {"images: {i: {file: i.jpg, slot: 12}}", "settings: {dgus2: {backgrounds_slot: 15}}",
                           "settings: {dgus2: {backgrounds_slot: 15}}\npages: {home: {}}"}) {
    CHECK_CONTAINS(refusal(project, std::string("allow: [reserved-address]\n") + body), "[reserved-slot]");
  }
}

TEST_CASE("a library stays within one flash chip") {
  DgusProject project;
  std::map<ImageId, Bytes> jpegs;
  const Bytes jpeg = test::plain_jpeg({8, 8}, kWhite);
  for (std::size_t id = 0; id <= kSlotBytes / jpeg.size(); ++id) jpegs[ImageId(static_cast<std::uint16_t>(id))] = jpeg;
  system::write_file(project / "two.icl", write_icl(jpegs));
  const auto library_in = [](const std::string& slot) {
    return "display: {family: dgus2, width: 160, height: 128, flash_kib: 65536}\n"
           "settings: {dgus2: {files: [{file: two.icl, slot: " +
           slot + "}]}}\n";
  };
  CHECK_CONTAINS(refusal(project, library_in("63")), "[chip-boundary]");
  require_built(project, library_in("62"));
  require_built(project, library_in("64"));
}

TEST_CASE("a graph keeps out of buffers that VPs by number or long variables reach") {
  DgusProject project;
  require_built(project, R"(variables: {g: {type: graph, length: 50}, wide: {type: i32, address: 0x1FFF}}
pages: {home: {widgets: [{type: data_variable, at: [0, 0], vp: 0x1000}]}}
)");
  CHECK(built_addresses(project).at("g") == 0x2800);
}

TEST_CASE("a project without pages gets a configuration for each key that goes there") {
  const auto config_for = [](const std::string& body) {
    DgusProject project;
    require_built(project, body);
    return read_config(project.file(kConfigFileName));
  };
  CHECK(config_for("settings: {rotation: 90}").quarter_turns == 1);
  CHECK(config_for("settings: {dgus2: {backgrounds_slot: 40}}").backgrounds_slot == 40);
  CHECK(config_for("link: {baud: 9600}").baud_divider == 0x150);
  CHECK(config_for("link: {framing: crc}").crc);
}

TEST_CASE("a long string gives a text input the greatest length that it takes") {
  DgusProject project;
  require_built(project, R"(display: DMG80480C070_03WTC
variables: {s: {type: string, length: 400}}
pages: {home: {widgets: [{type: text_input, box: [0, 0, 50, 50], variable: s}]}}
)");
  CHECK(std::get<TextInput>(project.touches().at(0).kind).max_words == 0x7B);
}

TEST_CASE("typed widgets take images by name, with those declared between") {
  DgusProject project;
  system::write_file(project / "a.png", image::encode_png(Image({8, 8}, kWhite)));
  const Bytes jpeg = test::plain_jpeg({8, 8}, {200, 0, 0});
  system::write_file(project / "b.jpg", jpeg);
  require_built(project, R"(variables: {v: {type: i16}}
images: {unused: a.png, low: a.png, middle: b.jpg, high: a.png}
pages:
  home:
    widgets:
      - {type: variable_icon, at: [1, 2], variable: v, maximum: 2, first_image: low, last_image: high, patch: {0x1F: 7}}
)");
  CHECK(write_display_control(project.displays(0)[0]) ==
        hex("5A00 FFFF 000A 5000 0001 0002 0000 0002 0000 0002 10 01 000000000000000000 07"));
  const Bytes library = project.file("16_icons.icl");
  CHECK(read_icl(library).images.size() == 3);
  CHECK(to_jpeg(read_icl(library).images.at(ImageId(1))) == jpeg);
}

TEST_CASE("JPEGs are only of the kinds in vendor files") {
  using image::Chroma;
  using image::Huffman;
  DgusProject project;
  const std::string pages = "pages: {home: {background: art}}\n";
  const Bytes unseen = image::encode_jpeg(Image({160, 128}, {9, 90, 200}), {Chroma::k420, Huffman::kFitted}, 90);
  system::write_file(project / "art.jpg", unseen);
  require_built(project, "images: {art: art.jpg}\n" + pages);
  CHECK(background_style(project) == image::JpegStyle{Chroma::k444, Huffman::kFitted});
  require_built(project, "images: {art: {file: art.jpg, chroma: 420}}\n" + pages);
  CHECK(background_style(project) == image::JpegStyle{Chroma::k420, Huffman::kStandard});
  require_built(project, "images: {art: {file: art.jpg, dgus2: {verbatim: true}}}\n" + pages);
  CHECK(background_style(project) == image::JpegStyle{Chroma::k420, Huffman::kFitted});
}

TEST_CASE("files take the slots below the backgrounds, and then those furthest above") {
  DgusProject project;
  system::write_file(project / "f.hzk", Bytes(8 * kSlotBytes, 1));
  system::write_file(project / "small.hzk", Bytes(100, 1));
  const std::string pages = "pages: {home: {}}\n";
  const auto has = [&](const std::string& name) { return std::ranges::count(project.files(), name) == 1; };
  require_built(project, "fonts: {a: f.hzk, b: f.hzk, c: small.hzk}\n" + pages);
  CHECK((has("23_a.hzk") && has("47_b.hzk") && has("15_c.hzk") && has("32_pages.icl")));

  const std::string small = "display: {family: dgus2, width: 160, height: 128, flash_kib: 8192}\n";
  require_built(project, small + "fonts: {a: f.hzk}\n" + pages);
  CHECK((has("23_pages.icl") && has("24_a.hzk")));
  CHECK(read_config(project.file(kConfigFileName)).backgrounds_slot == 23);
  CHECK_CONTAINS(refusal(project, small + "fonts: {a: f.hzk, b: f.hzk}\n" + pages),
                 "no 8 free slots in a row for b.hzk");
  CHECK_CONTAINS(refusal(project, "fonts: {a: {file: f.hzk, slot: 25}}\n" + pages),
                 "25_a.hzk (slots 25 to 32) and 32_pages.icl (slot 32) overlap");
  CHECK_CONTAINS(refusal(project, "fonts: {a: {file: f.hzk, slot: 15}}\n" + pages), "22_Config.bin (slot 22) overlap");
  CHECK_CONTAINS(refusal(project, "fonts: {a: {file: f.hzk, slot: 57}}\n" + pages),
                 "57_a.hzk (slots 57 to 64) passes the end");
}

TEST_CASE("locked numbers stay when the project grows") {
  DgusProject project;
  system::write_file(project / "a.png", image::encode_png(Image({8, 8}, kWhite)));
  system::write_file(project / "tick.wav", system::read_file(test::source_path("examples/dgus2/sounds/tick.wav")));
  const std::string images = "images: {alarm: {file: a.png, as: icon}}\n";
  require_built(project, images + "variables: {old: {type: i16}}\npages: {home: {}, two: {host: true}}\n");
  REQUIRE(test::panelc({"lock", project / "panel.yaml"}).status == 0);
  require_built(project, images +
                             "sounds: {tick: tick.wav}\nvariables: {new: {type: i16}, old: {type: i16}}\n"
                             "pages: {home: {}, one: {host: true}, two: {host: true}}\n");
  CHECK(built_addresses(project)["old"] == 0x5000);
  CHECK(output::parse_manifest(test::read_text(project / "out/manifest.json")).pages[2].id == PageId(1));
  CHECK(std::ranges::count(project.files(), "16_icons.icl") == 1);
  CHECK_CONTAINS(test::read_text(project / "out/host/t.h"), "#define T_ICON_ALARM 0u\n#define T_LIBRARY_ALARM 16u\n");
  CHECK(read_config(project.file(kConfigFileName)).sounds_slot == 17);
}

TEST_CASE("the configuration follows the settings, and does risky things only by name") {
  DgusProject project;
  const std::string pages = "pages: {home: {}}\n";
  require_built(project,
                "link: {baud: 9600, framing: crc}\n"
                "settings: {rotation: 270, backlight: 80, beep: false, screen_saver: {seconds: 30, backlight: 5}}\n" +
                    pages);
  Bytes expected = hex("54354C4331 B7 00 00 20 28 0150 50 05 0BB8");
  expected.resize(48);
  CHECK(project.file(kConfigFileName) == expected);
  require_built(project, "settings: {dgus2: {cfg: {set_touch: true, touch_controller: 1, mirror_y: true}}}\n" + pages);
  CHECK(to_hex(ByteView(project.file(kConfigFileName)).subspan(0x20, 2)) == "5A 12");
  CHECK_CONTAINS(refusal(project, "settings: {dgus2: {cfg: {patch: {6: 8}}}}\n" + pages), "a patch cannot switch");
}

TEST_CASE("the example builds without a warning, and passes inspection") {
  const test::TempFolder out;
  const test::Result built =
      test::panelc({"build", test::source_path("examples/dgus2/panel.yaml"), "-o", out.path(), "--werror"});
  INFO(built.err);
  REQUIRE(built.status == 0);
  const test::Result inspected = test::panelc({"inspect", out.path()});
  CHECK(inspected.status == 0);
  CHECK_CONTAINS(inspected.out, "16_sounds.wae");
}

}  // namespace
}  // namespace panelc::dgus2
