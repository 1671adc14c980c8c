// What every family must allocate, say and record, so that nothing wrong goes through in silence.

#include <fmt/core.h>

#include "compiler/output/manifest.h"
#include "compiler/targets/interface/wire.h"
#include "compiler/targets/target.h"
#include "formats/dgus2/icl.h"
#include "formats/image/jpeg.h"
#include "formats/image/pixels.h"
#include "formats/topway/file_names.h"
#include "tests/support/pictures.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

struct Panel : Workspace {
  void describe(std::string_view display, std::string_view body) const {
    write("panel.yaml", fmt::format("display: {}\n{}", display, body));
  }
  std::string messages() const { return run({"check", "panel.yaml"}).err; }
  output::Manifest manifest() const { return output::parse_manifest(read_text(at("out/manifest.json"))); }
  Bytes card_file(const std::string& name) const { return system::read_file(at("out/drive/DWIN_SET/" + name)); }
  bool has(const std::string& path) const {
    return system::kind_of(at("out/drive/" + path)) == system::EntryKind::kFile;
  }

  std::vector<int> image_ids(const std::string& library) const {
    const Bytes file = card_file(library);
    std::vector<int> ids;
    for (const auto& [id, image] : dgus2::read_icl(file).images) ids.push_back(id.value);
    return ids;
  }

  Image picture_of(const std::string& page) const {
    REQUIRE(run({"preview", "out", "-o", "preview"}).status == 0);
    return image::decode(system::read_file(at("preview/" + page + ".png")));
  }
};

const std::vector<std::string> kSmallDisplays{"topway:320x240", "dgus2:320x240", "t5uic1:320x240"};

TEST_CASE("DGUS II allocates nothing that a control refers to") {
  const Panel panel;
  panel.write_picture("dot.png", Image({8, 8}, kWhite));
  panel.describe("dgus2:160x128", R"(allow: [missing-image, missing-page, unreachable-page]
variables: {drawing: {type: u16, address: 0x5000}, mine: {type: i16}}
images: {dot: {file: dot.png, slot: 25}}
pages:
  home:
    widgets:
      - {type: variable_icon, at: [0, 0], vp: 0x6000, library: 16, first_image: 0, last_image: 1}
      - {type: variable_icon, at: [0, 0], vp: 0x6000, library: 25, first_image: 0, last_image: 2}
      - {type: variable_icon, at: [0, 0], vp: 0x6000, first_image: 5, last_image: 5}
      - {type: data_variable, at: [0, 0], vp: 0x6000, font: 23}
      - {type: graphics, variable: drawing, box: [0, 0, 9, 9]}
      - {type: picture_animation, first_page: first, last_page: last}
      - {type: key, box: [0, 0, 9, 9], goto: 4}
      - {type: toggle, box: [20, 20, 40, 20], variable: mine}
      - {type: button, box: [20, 60, 60, 30], text: New}
  first: {id: 1}
  last: {id: 3}
  added: {}
)");
  panel.build();
  CHECK(panel.manifest().pages.back().id == PageId(6));
  CHECK(panel.image_ids("32_pages.icl") == std::vector{0, 1, 3, 6, 7});
  CHECK(panel.image_ids("25_icons.icl") == std::vector{3});
  CHECK(panel.has("DWIN_SET/26_widgets.icl"));
  CHECK(panel.manifest().variables.at(1).address == Address(0x5802));
}

TEST_CASE("a DGUS II number that may not be missing still means the project's own page") {
  const Panel panel;
  panel.describe("dgus2:160x128", R"(allow: [unreachable-page]
pages: {home: {widgets: [{type: key, box: [0, 0, 9, 9], goto: 1}]}, next: {}})");
  panel.build();
  CHECK(panel.manifest().pages.at(1).id == PageId(1));
}

TEST_CASE("TOPWAY allocates nothing that a record refers to") {
  const Panel panel;
  panel.describe("topway:320x240", R"(allow: [unreachable-page]
variables: {mine: {type: i16}}
fonts: {own: {builtin: mono, size: 16}}
pages:
  home:
    id: 0
    topway: {picture: 0}
    widgets:
      - {type: button, box: [0, 0, 9, 9], topway: {goto: 1, enable_variable: 0x080000, look_image: 1}}
      - {type: number, box: [0, 20, 90, 20], variable: mine, topway: {font: 160}}
  added: {widgets: [{type: toggle, box: [20, 20, 40, 20], variable: mine}, {type: panel, box: [0, 0, 9, 9]}]}
)");
  panel.build();
  CHECK(panel.manifest().pages.at(1).id == PageId(2));
  CHECK(panel.manifest().variables.at(0).address == Address(0x080002));
  for (const topway::FileName file : {topway::FileName{topway::FileKind::kPicture, 2}, {topway::FileKind::kIcon, 3}}) {
    CHECK(panel.has("THMT/" + topway::file_name(file)));
  }
  CHECK(panel.has("Font/" + topway::file_name({topway::FileKind::kLowerFont, 161})));
}

TEST_CASE("a new variable avoids what may be an address in a raw TOPWAY record") {
  const Panel panel;
  panel.describe("topway:320x240", R"(variables: {mine: {type: i16}}
pages: {home: {widgets: [{type: raw, topway: {record: 0xE016, data: 3B 00 00 00 08 00 FF FF}}]}}
)");
  panel.build();
  CHECK(panel.manifest().variables.at(0).address == Address(0x080002));
}

TEST_CASE("a new sound avoids the number of one that an imported control plays") {
  const Panel panel;
  const auto header_with = [&](std::string_view old) {
    panel.describe("dgus2:160x128", fmt::format(R"(name: t
sounds: {{old: {{file: '{0}'{1}}}, added: '{0}'}}
pages: {{home: {{widgets: [{{type: key, box: [0, 0, 9, 9], sound: 2}}]}}}}
)",
                                                source_path("examples/dgus2/sounds/tick.wav"), old));
    panel.build();
    return read_text(panel.at("out/host/t.h"));
  };
  CHECK_CONTAINS(header_with(", id: 1"), "#define T_SOUND_ADDED 3u");
  CHECK_CONTAINS(header_with(""), "#define T_SOUND_ADDED 2u");
}

TEST_CASE("the firmware's sentinel avoids an address that a control gives by number") {
  const Panel panel;
  const auto sentinel = [&](std::string_view display, std::string_view widgets) {
    panel.describe(display, fmt::format("pages: {{home: {{widgets: [{}]}}}}", widgets));
    panel.build();
    const output::Compiled compiled = output::open_output(panel.at("out"));
    return targets::target_of(compiled).wire(*compiled.manifest).sentinel;
  };
  CHECK(sentinel("topway:320x240", "") == Address(0x08FDFE));
  CHECK(sentinel("topway:320x240", "{type: button, box: [0, 0, 9, 9], topway: {enable_variable: 0x08FDFE}}") ==
        Address(0x08FDFC));
  CHECK(sentinel("dgus2:160x128", "") == Address(0xFFF0));
  CHECK(sentinel("dgus2:160x128",
                 "{type: return_key, box: [0, 0, 9, 9], vp: 0xFFEF}, "
                 "{type: return_key, box: [10, 0, 9, 9], vp: 0xFFF2}") == Address(0xFFE8));
}

TEST_CASE("each party to an overlap of variables must allow it") {
  const Panel panel;
  const auto check = [&](std::string_view first, std::string_view last) {
    panel.describe("dgus2:160x128", fmt::format(R"(variables:
  first: {{type: i16, address: 0x5002, allow: [{}]}}
  wide: {{type: i64, address: 0x5000, allow: [variable-overlap]}}
  last: {{type: i64, address: 0x5000, allow: [{}]}}
)",
                                                first, last));
    return panel.messages();
  };
  CHECK(check("variable-overlap", "variable-overlap") == "");
  CHECK_CONTAINS(check("", "variable-overlap"), "panel.yaml:3:");
  CHECK_CONTAINS(check("variable-overlap", ""), "panel.yaml:5:");
}

TEST_CASE("lock records strides, and keeps comments") {
  const Panel panel;
  panel.describe("dgus2:160x128", "variables: {names: {type: string, length: 10, count: 2}}");
  panel.write("panel.lock",
              "format: 1\ndgus2:\n  variables:\n    # Shipped.\n    names: [0x5000, 12]  # in v1\n# End\n");
  CHECK(panel.run({"check", "panel.yaml", "--locked"}).status == 0);
  REQUIRE(panel.run({"lock", "panel.yaml"}).status == 0);
  CHECK_CONTAINS(read_text(panel.at("panel.lock")),
                 "  strides:\n    names: 6\n  variables:\n    # Shipped.\n    names: [0x5000, 12]  # in v1\n# End\n");
  CHECK_CONTAINS(panel.run({"lock", "panel.yaml"}).out, "up to date");
  panel.describe("dgus2:160x128", "variables: {names: {type: string, length: 6, count: 3}}");
  CHECK_CONTAINS(panel.errors(), "the elements of 'names' 6 apart, but they are now 4 apart");
}

TEST_CASE("every touched widget has a name in the manifest and the preview") {
  for (const std::string& display : kSmallDisplays) {
    INFO(display);
    const Panel panel;
    panel.describe(display, R"(variables: {on: {type: i16}}
pages:
  home:
    widgets:
      - {type: button, name: onward, box: [0, 0, 40, 20], goto: next}
      - {type: toggle, name: lamp, box: [20, 60, 40, 20], variable: on}
  next: {}
)");
    panel.build();
    const output::Manifest manifest = panel.manifest();
    for (const std::string name : {"onward", "lamp"})
      CHECK(std::ranges::count(manifest.keys, name, &output::Manifest::Key::name) == 1);
    panel.picture_of("home");
    CHECK_CONTAINS(read_text(panel.at("preview/index.html")), "onward");
  }
}

TEST_CASE("an initial value is reported where the display would show nothing") {
  const Panel panel;
  panel.write_picture("dot.png", Image({8, 8}, kWhite));
  const auto warns = [&](std::string_view display, std::string_view widget, int initial) {
    panel.describe(display, fmt::format("images: {{dot: dot.png}}\nvariables: {{v: {{type: i16, initial: {}}}}}\n"
                                        "pages: {{home: {{widgets: [{{variable: v, {}}}]}}}}",
                                        initial, widget));
    return panel.messages().find("[initial-range]") != std::string::npos;
  };
  const std::string bar = "type: bar, box: [0, 0, 40, 8], range: [1, 3]";
  CHECK_FALSE(warns("topway:320x240", bar, 3));
  CHECK(warns("topway:320x240", bar, 4));
  CHECK(warns("dgus2:160x128", bar, 0));
  CHECK_FALSE(warns("dgus2:160x128", bar, 4));
  CHECK(warns("dgus2:160x128", "type: slider, box: [0, 0, 40, 8], range: [1, 3]", 4));
  CHECK_FALSE(warns("t5uic1:320x240", bar, 4));
  for (const std::string& display : kSmallDisplays) CHECK(warns(display, "type: icon, at: [0, 0], images: [dot]", 1));
}

TEST_CASE("an open DGUS II menu has the widget's font") {
  const Panel panel;
  const auto open_menu = [&](std::string_view face) {
    panel.describe("dgus2:160x128", fmt::format("fonts: {{own: {{builtin: {}}}}}\nvariables: {{v: {{type: i16}}}}\n"
                                                "pages: {{home: {{widgets: [{{type: menu, box: [0, 0, 120, 32], "
                                                "variable: v, items: [ill], font: own}}]}}}}",
                                                face));
    panel.build();
    return panel.card_file("32_pages.icl");
  };
  CHECK((open_menu("mono") != open_menu("sans")));
}

TEST_CASE("a button on an open DGUS II menu sets its variable and closes the menu") {
  const Panel panel;
  panel.describe("dgus2:160x128", R"(variables: {a: {type: i16}}
pages:
  home: {widgets: [{type: popup_menu, box: [0, 0, 20, 20], variable: a, menu: ask, menu_box: [40, 0, 99, 50], menu_at: [40, 0]}]}
  ask:
    widgets:
      - {type: button, box: [40, 0, 20, 20], variable: a, set: 7, report: release}
      - {type: button, box: [80, 0, 20, 20], variable: a, set: 9, report: release}
)");
  panel.build();
  panel.write("script", "tap 5 5\ntap 50 10\ntap 90 10\nwait 20\nquit\n");
  const Result ran = panel.run({"simulate", "out", "--link", panel.at("port"), "--script", "script", "--trace"});
  CHECK_CONTAINS(ran.out + ran.err, "5A A5 06 83 50 00 01 00 07");
  CHECK((ran.out + ran.err).find("01 00 09") == std::string::npos);
}

TEST_CASE("a flash budget that is met changes nothing") {
  for (const std::string display : {"dgus2:160x128", "t5uic1:320x240"}) {
    const Panel panel;
    panel.write_picture("art.png", interface_art({48, 32}, 1));
    panel.describe(display, "images: {art: {file: art.png, as: icon}}");
    panel.build("plain");
    panel.describe(display, "images: {art: {file: art.png, as: icon}}\nsettings: {flash_budget: 400 KiB}");
    panel.build();
    CHECK(differing_files(panel.at("plain"), panel.at("out")) == kNoDifferences);
  }
}

TEST_CASE("DGUS II backgrounds shrink to the flash that is left") {
  const Panel panel;
  panel.write_picture("grain.png", noise({160, 128}, 1));
  std::string pages = "allow: [unreachable-page]\nimages: {grain: grain.png}\npages:\n";
  for (int page = 0; page < 7; ++page) pages += fmt::format("  p{}: {{background: grain}}\n", page);
  panel.describe("dgus2:160x128", pages);
  panel.build();
  REQUIRE(panel.card_file("32_pages.icl").size() > 256 * 1024);
  panel.describe("dgus2:160x128", pages + "settings: {dgus2: {backgrounds_slot: 63}}");
  panel.build();
  CHECK(panel.card_file("63_pages.icl").size() <= 256 * 1024);
  CHECK(panel.card_file("63_pages.icl").size() > 220 * 1024);
}

TEST_CASE("the tolerance that a warning names removes all specks") {
  const Panel panel;
  Image icon({32, 32}, kClear);
  image::fill(icon, {5, 5, 13, 13}, {255, 160, 0});
  panel.write_picture("icon.png", icon);
  const auto describe = [&](int tolerance) {
    panel.describe(
        "dgus2:160x128",
        fmt::format("images: {{icon: {{file: icon.png, psnr: 34}}}}\n"
                    "pages: {{home: {{background: white, widgets: [{{type: variable_icon, at: [0, 0], vp: 0x5000, "
                    "first_image: icon, last_image: icon, opaque: false, tolerance: {}}}]}}}}",
                    tolerance));
  };
  const auto specks = [&] {
    panel.build();
    const Image shown = panel.picture_of("home");
    int count = 0;
    for (int y = 0; y < icon.height(); ++y) {
      for (int x = 0; x < icon.width(); ++x) count += icon.at(x, y).a == 0 && shown.at(x, y).b < 128 ? 1 : 0;
    }
    return count;
  };
  describe(0);
  CHECK(specks() > 0);
  const std::string warning = panel.messages();
  const std::string_view lead = "a 'tolerance' of ";
  REQUIRE(warning.find(lead) != std::string::npos);
  describe(std::stoi(warning.substr(warning.find(lead) + lead.size())));
  CHECK(panel.messages() == "");
  CHECK(specks() == 0);
}

TEST_CASE("T5UIC1 drops metadata for which a library has no room, unless it is kept") {
  const Panel panel;
  const Bytes lean = image::encode_jpeg(Image({16, 16}, kWhite), {}, 90);
  Bytes comment{0xFF, 0xFE, 0x70, 0x00};
  comment.resize(0x7002);
  Bytes fat = lean;
  fat.insert(fat.begin() + 2, comment.begin(), comment.end());
  system::write_file(panel.at("icon.jpg"), fat);
  const auto describe = [&](int slot, bool keep) {
    panel.describe("t5uic1:320x240",
                   fmt::format("images: {{icon: {{file: icon.jpg, slot: {}, t5uic1: {{keep: {}}}}}}}", slot, keep));
  };
  describe(14, false);
  panel.build();
  CHECK(as_text(panel.card_file("14.ICO")).ends_with(as_text(fat)));
  describe(15, false);
  panel.build();
  CHECK(as_text(panel.card_file("15.ICO")).ends_with(as_text(lean)));
  describe(15, true);
  CHECK_CONTAINS(panel.errors(), "28674 bytes of metadata");
}

TEST_CASE("a TOPWAY number input sends its value when it is closed") {
  const Panel panel;
  panel.describe("topway:320x240", R"(variables: {t: {type: i16}}
pages: {home: {widgets: [{type: input, name: t, box: [0, 0, 90, 40], variable: t, range: [0, 9]}]}})");
  panel.build();
  panel.write("script", "tap home.t\nwait 20\ntap 160 91\nwait 20\ntap done\nwait 20\nquit\n");
  const Result ran = panel.run({"simulate", "out", "--link", panel.at("port"), "--script", "script", "--trace"});
  CHECK_CONTAINS(ran.out + ran.err, "77 00 08 00 00 00 01");
}

TEST_CASE("TOPWAY text with a background is centred, and the background fills its box") {
  const Panel panel;
  const auto picture = [&](std::string_view widgets) {
    panel.describe("topway:320x240", fmt::format("pages: {{home: {{widgets: [{}}}]}}}}", widgets));
    panel.build();
    return panel.picture_of("home");
  };
  const std::string text = "{type: text, box: [0, 0, 200, 120], text: Hello, size: 32, color: white";
  CHECK(image::squared_error(picture(text + ", background: blue"),
                             picture("{type: panel, box: [0, 0, 200, 120], color: blue, radius: 0}, " + text)) == 0);
}

TEST_CASE("a build says what replaces a factory font, and what the serial upload leaves out") {
  const Panel panel;
  panel.describe("dgus2:160x128", "fonts: {own: {builtin: mono, grey: true, slot: 0}}");
  CHECK_CONTAINS(panel.build(), "0_grey.bin replaces the factory's");
  panel.describe("t5uic1:320x240", "fonts: {own: {builtin: mono, id: 0, encoding: ascii}}");
  const std::string table = panel.build("t5uic1");
  CHECK_CONTAINS(table, "0T5UIC1.HZK, which replaces the factory's font");
  CHECK_CONTAINS(table, "only pictures, icons and flash data: under 1 s");
  panel.describe("topway:800x480", "pages: {home: {widgets: [{type: panel, box: [0, 0, 9, 9]}]}}");
  // 768,000 bytes at 11,520 a second.
  CHECK_CONTAINS(panel.build("topway"), "need --drive, or at least 1 min by serial with --ymodem");
}

}  // namespace
}  // namespace panelc::test
