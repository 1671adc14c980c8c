#include <set>

#include <fmt/core.h>

#include "compiler/targets/import_names.h"
#include "formats/image/jpeg.h"
#include "formats/image/pixels.h"
#include "tests/support/pictures.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

/// Builds a project, and leaves its drive in `vendor` as if a vendor's editor had made it.
struct Takeover : Workspace {
  void make_drive(const std::string& description) const {
    write("panel.yaml", description);
    build();
    copy_tree(at("out/drive"), at("vendor"));
  }

  /// Returns the notes. What it writes must build without a warning, to `FOLDER/out`.
  std::string import_to(const std::string& into, const std::string& flag = {}) const {
    std::vector<std::string> arguments{"import", "vendor", "-o", into};
    if (!flag.empty()) arguments.push_back(flag);
    const Result imported = run(arguments);
    const Result built = run({"build", into + "/panel.yaml", "-o", into + "/out", "--werror"});
    INFO(imported.err << built.err);
    REQUIRE((imported.status == 0 && built.status == 0));
    return imported.err;
  }

  std::string described(const std::string& into) const { return read_text(at(into + "/panel.yaml")); }

  /// What `check` says of the import in `ui` with one piece of text replaced.
  std::string errors_after(const std::string& from, const std::string& to) const {
    std::string text = described("ui");
    REQUIRE(text.find(from) != std::string::npos);
    write("ui/edited.yaml", text.replace(text.find(from), from.size(), to));
    return run({"check", "ui/edited.yaml"}).err;
  }
};

constexpr Size kTakeoverScreen{160, 128};

Image takeover_art(int seed, Size size = kTakeoverScreen) {
  Image picture = interface_art(size, seed);
  image::fill(picture, {8 * seed, 0, 8, 8}, kWhite);
  image::fill(picture, {8 * seed + 8, 0, 8, 8}, kBlack);
  return picture;
}

/// Pages 0 to `count` - 1, whose backgrounds are takeover_art() of their numbers.
void make_picture_pages(const Takeover& work, const std::string& family, int count) {
  std::string images;
  std::string pages;
  for (int i = 0; i < count; ++i) {
    work.write_picture(fmt::format("{}.png", i), takeover_art(i));
    images += fmt::format("  i{0}: {{file: {0}.png{1}}}\n", i, family == "topway" ? fmt::format(", id: {}", i) : "");
    pages += fmt::format("  p{0}: {{id: {0}, host: true, background: i{0}}}\n", i);
  }
  work.make_drive(fmt::format("display: {}:160x128\nimages:\n{}pages:\n{}", family, images, pages));
}

TEST_CASE("import allows a fault only where it is, so that a new one is reported") {
  const std::string family = GENERATE("dgus2", "topway");
  const Takeover work;
  work.make_drive("display: " + family + R"(:480x272
allow: [off-screen, touch-overlap, unreachable-page]
pages:
  home:
    widgets:
      - {type: button, box: [0, 0, 40, 40], goto: home}
      - {type: button, box: [50, 0, 40, 40], goto: home}
      - {type: button, box: [0, 20, 90, 40], goto: home}
      - {type: button, box: [400, 200, 90, 50], goto: home}
  lost: {}
)");
  work.import_to("ui");
  const std::string text = work.described("ui");
  CHECK(text.find("\nallow:") == std::string::npos);
  CHECK_CONTAINS(text, "allow: [off-screen]}");
  const auto widget = [](const std::string& box) {
    return "    widgets:\n      - {type: button, box: " + box + ", goto: page_0}\n";
  };
  CHECK(work.errors_after("    widgets:\n", widget("[200, 0, 40, 40]")).empty());
  CHECK_CONTAINS(work.errors_after("    widgets:\n", widget("[2000, 0, 40, 40]")), "[off-screen]");
  CHECK_CONTAINS(work.errors_after("    widgets:\n", widget("[5, 5, 10, 10]")), "[touch-overlap]");
  CHECK_CONTAINS(work.errors_after("pages:\n", "pages:\n  first: {id: 8}\n  mine: {id: 9}\n"), "the page 'mine'");
}

TEST_CASE("an imported overlap of variables or typed touch areas hides no other") {
  const Takeover work;
  work.make_drive(R"(display: dgus2:480x272
allow: [variable-overlap, touch-overlap]
variables: {a: {type: i32, address: 0x5000}, b: {type: i16, address: 0x5001}}
pages:
  home:
    widgets:
      - {type: number, box: [0, 0, 300, 20], variable: a}
      - {type: number, box: [0, 30, 200, 20], variable: b}
      - {type: key, box: [0, 100, 40, 40], code: 0x31}
      - {type: key, box: [20, 100, 40, 40], code: 0x32}
)");
  work.import_to("ui");
  CHECK(work.described("ui").find("\nallow:") == std::string::npos);
  CHECK_CONTAINS(work.errors_after("images:", "  mine: {type: i16, address: 0x5001}\nimages:"), "[variable-overlap]");
  CHECK_CONTAINS(work.errors_after("    widgets:\n", "    widgets:\n      - {type: key, box: [50, 100, 5, 5]}\n"),
                 "[touch-overlap]");
}

TEST_CASE("a file's name becomes a name for a description") {
  using targets::label_of;
  CHECK(label_of("_print finished (2)").name == "print_finished_2");
  CHECK(label_of("-Größe").name == "grosse");
  CHECK(label_of("_Menu\u0308s").name == "menus");
  CHECK(label_of("_Настройки").name == "nastroyki");
  CHECK(label_of("_2").name.empty());
  CHECK(label_of("_暂停").name.empty());
  CHECK(label_of("_暂停").title == "暂停");
  CHECK(label_of("_\xD4\xDD\xCD\xA3").title == "暂停");
  CHECK(label_of(std::string(200, 'a')).name.size() == 40);
  const std::map<int, std::string> names = targets::ImportNames().give(
      {{0, "page_1"}, {1, ""}, {2, "fan"}, {3, "fan"}, {4, "3d"}, {5, "off"}, {6, "black"}, {7, "home"}}, "page");
  CHECK(names == std::map<int, std::string>{{0, "page_1_0"},
                                            {1, "page_1"},
                                            {2, "fan_2"},
                                            {3, "fan_3"},
                                            {4, "page_3d"},
                                            {5, "off_5"},
                                            {6, "black_6"},
                                            {7, "home"}});
}

TEST_CASE("pages are named after the sources that show them, and --source-art uses those") {
  const Takeover work;
  make_picture_pages(work, "dgus2", 7);
  work.write_picture("vendor/DWIN_SET/000_print_finished.png", takeover_art(0));
  system::write_file(work.at("vendor/DWIN_SET/1_pause.JPG"), image::encode_jpeg(takeover_art(1), {}, 90));
  work.write_picture("vendor/images/2.png", takeover_art(2));
  work.write_picture("vendor/images/3_暂停.png", takeover_art(3));
  Image edited = takeover_art(4);
  image::fill(edited, {32, 0, 4, 4}, kBlack);
  work.write_picture("vendor/DWIN_SET/4_edited.png", edited);
  work.write_picture("vendor/old/5_other.png", takeover_art(6));
  work.write_picture("vendor/DWIN_SET/5_icon.png", takeover_art(5, {20, 20}));
  work.write("vendor/DWIN_SET/6_broken.bmp", "BM");

  const std::string notes = work.import_to("ui");
  for (const char* page : {"print_finished: {id: 0", "pause: {id: 1", "page_2: {id: 2", "page_3: {id: 3",
                           "edited: {id: 4", "page_5: {id: 5", "page_6: {id: 6", "art/backgrounds/3_暂停.jpg"}) {
    CHECK_CONTAINS(work.described("ui"), page);
  }
  CHECK_CONTAINS(notes, "does not hold what 4_edited.png shows");
  CHECK_CONTAINS(notes, "lossless originals of 3 of the 7 pictures; --source-art");
  CHECK_CONTAINS(notes,
                 "left out 000_print_finished.png, 1_pause.JPG, 4_edited.png and 2 more, which a display ignores");
  CHECK(differing_files(work.at("out/drive"), work.at("ui/out/drive")) == kNoDifferences);

  work.import_to("art", "--source-art");
  CHECK(system::list_folder(work.at("art/art/backgrounds")) ==
        std::vector<std::string>{"0_print_finished.png", "1_pause.jpg", "2.png", "3_暂停.png", "4_edited.jpg", "5.jpg",
                                 "6.jpg"});
  CHECK((image::decode(system::read_file(work.at("art/art/backgrounds/2.png"))) == takeover_art(2)));
}

TEST_CASE("icons are named after their sources on every family") {
  const auto [family, keys] = GENERATE(table<std::string, std::string>(
      {{"dgus2:160x128", ", slot: 40"}, {"t5uic1:480x272", ", slot: 9"}, {"topway:160x128", ""}}));
  INFO(family);
  const Takeover work;
  work.write_picture("icons/1_Fan_on.png", takeover_art(1, {32, 32}));
  work.write_picture("icons/2_Fan_off.png", takeover_art(2, {32, 32}));
  work.make_drive(
      fmt::format("display: {}\nimages: {{all: {{folder: icons{}}}}}\npages: {{home: {{}}}}\n", family, keys));
  copy_tree(work.at("icons"), work.at("vendor/ICON/toggles"));
  work.import_to("ui");
  CHECK_CONTAINS(work.described("ui"), "  fan_on: {file: art/");
  work.import_to("art", "--source-art");
  CHECK_CONTAINS(work.described("art"), "2_fan_off.png");
  const auto sizes = [&](const std::string& drive) {
    std::multiset<std::size_t> found;
    for (const auto& [path, bytes] : read_tree(work.at(drive))) found.insert(bytes.size());
    return found;
  };
  CHECK(sizes("ui/out/drive") == sizes("out/drive"));
  CHECK(sizes("art/out/drive") == sizes("out/drive"));
}

TEST_CASE("names that would clash in the host header are not used") {
  const Takeover work;
  std::string images;
  int number = 0;
  for (const char* name : {"a", "a_to_b", "b_to_c", "c"}) {
    const std::string path = fmt::format("vendor/art/{}_{}.png", number, name);
    work.write_picture(path, takeover_art(number));
    images += fmt::format("  i{0}: {{file: {1}, id: {0}}}\n", number++, path);
  }
  work.make_drive("display: topway:160x128\nimages:\n" + images + R"(pages:
  p0: {background: i0, widgets: [{type: button, box: [0, 0, 9, 9], goto: p2}]}
  p1: {background: i1, host: true, widgets: [{type: button, box: [0, 0, 9, 9], goto: p3}]}
  p2: {background: i2}
  p3: {background: i3}
)");
  CHECK_CONTAINS(work.import_to("ui"), "would clash in the host header");
}

TEST_CASE("originals that would outgrow their slots are fitted to them") {
  const Takeover work;
  work.write_picture("a.png", noise({256, 256}, 1));
  work.write_picture("b.png", takeover_art(1, {8, 8}));
  work.make_drive(R"(display: dgus2:256x256
images: {a: {file: a.png, psnr: 28}, b: {file: b.png, slot: 33}}
pages: {one: {background: a}, two: {background: a, host: true}}
)");
  for (const char* name : {"0.png", "1.png"}) work.write_picture(std::string("vendor/") + name, noise({256, 256}, 1));
  CHECK_CONTAINS(work.import_to("ui", "--source-art"), "used lossless originals of 2");
  CHECK_CONTAINS(work.described("ui"), "gaps: false");
  REQUIRE(work.run({"build", "ui/panel.yaml", "-o", "again"}).status == 0);
  CHECK(system::read_file(work.at("again/drive/DWIN_SET/32_pages.icl")).size() <= 256 * 1024);
}

TEST_CASE("TOPWAY's source pictures name its pages, and give the vendor's bytes") {
  REQUIRE_CORPUS();
  const Takeover work;
  copy_tree(shared_path("corpus/topway/g2-monitor"), work.at("vendor"));
  copy_tree(shared_path("corpus/topway/g2-monitor-art"), work.at("vendor/art"));
  CHECK_CONTAINS(work.import_to("ui", "--source-art"), "originals of 8 of the 8 pictures");
  CHECK_CONTAINS(work.described("ui"), "start: newhom");
  CHECK(differing_files(shared_path("corpus/topway/g2-monitor"), work.at("ui/out/drive")) == kNoDifferences);
}

TEST_CASE("data that an import drops is named, and a kernel is a warning") {
  const Takeover work;
  make_picture_pages(work, "dgus2", 1);
  const auto lengthen = [&](const std::string& name, const Bytes& more) {
    Bytes file = system::read_file(work.at("vendor/DWIN_SET/" + name));
    append(file, more);
    system::write_file(work.at("vendor/DWIN_SET/" + name), file);
  };
  lengthen("13TouchFile.bin", Bytes(16, 1));
  lengthen("14ShowFile.bin", Bytes(64, 0x5A));
  lengthen("22_Config.bin", Bytes(4, 1));
  for (const char* name : {"30_old.ICO", "3.lib", "T5L_UI_DGUS2_V45.BIN"})
    work.write(std::string("vendor/DWIN_SET/") + name, "x");
  const std::string notes = work.import_to("ui");
  for (const char* note :
       {"13TouchFile.bin holds beyond its closing FF FF: 16 bytes", "2 of the controls in 14ShowFile",
        "22_Config.bin holds beyond the variables: 8 bytes", "30_old.ICO: ", "3.lib: "}) {
    CHECK_CONTAINS(notes, note);
  }
  const Result inspected = work.run({"inspect", "vendor"});
  CHECK(inspected.status == 0);
  CHECK_CONTAINS(inspected.err, "T5L_UI_DGUS2_V45.BIN: warning: this file replaces the display's own program");
}

TEST_CASE("sets for DWIN's older displays are named and refused") {
  Bytes fixed_slots = hex("5A10 FFFF 000D 1000 0010 0010 FFFF 0010 0004 0000");
  fixed_slots.resize(2048);
  const auto [name, bytes, family] = GENERATE_COPY(table<std::string, Bytes, std::string>({
      {"T5UID1.CFG", hex("54354431 00"), "a T5UID1 display"},
      {"t5uid2_480.cfg", hex("00"), "a T5UID2 display"},
      {"T5LCFG.CFG", hex("54354431 00"), "a T5UID1 display"},
      {"CONFIG.txt", to_bytes(as_bytes("R1=07 ; baud\r\n")), "a first-generation DGUS display"},
      {"14.bin", fixed_slots, "a first-generation DGUS display"},
      {"22.bin", Bytes(57348), "a first-generation DGUS display"},
      {"30_icons.ICO", Bytes(5000), "a T5UID1 or first-generation"},
      {"0_home.bmp", Bytes(50), "a T5UID1 or first-generation"},
  }));
  INFO(name);
  const Workspace work;
  system::write_file(work.at("card/DWIN_SET/13.bin"), hex("FFFF"));
  system::write_file(work.at("card/DWIN_SET/" + name), bytes);
  for (const std::vector<std::string>& command : {std::vector<std::string>{"inspect", "card/DWIN_SET"},
                                                  {"import", "card", "-o", "ui"},
                                                  {"preview", "card", "-o", "ui"},
                                                  {"simulate", "card", "--link", "no/port"}}) {
    const Result result = work.run(command);
    CHECK(result.status == 1);
    CHECK_CONTAINS(result.err, family);
  }
  CHECK(system::kind_of(work.at("ui")) == system::EntryKind::kMissing);
}

TEST_CASE("a project's folder inside another of its name is pointed out") {
  const auto [family, folder] = GENERATE(table<std::string, std::string>({{"dgus2", "DWIN_SET"}, {"topway", "THMT"}}));
  const Takeover work;
  make_picture_pages(work, family, 1);
  copy_tree(work.at("vendor"), work.at("card/" + folder));
  const Result result = work.run({"inspect", "card"});
  CHECK(result.status == 1);
  CHECK_CONTAINS(result.err, fmt::format("'card/{0}/{0}' is nested", folder));
  CHECK(work.run({"inspect", fmt::format("card/{0}/{0}", folder)}).status == 0);
}

}  // namespace
}  // namespace panelc::test
