// Import, inspect and the filling of picture memory, through the real binary.

#include <fmt/core.h>

#include "formats/image/jpeg.h"
#include "formats/image/pixels.h"
#include "formats/image/png.h"
#include "formats/t5uic1/font.h"
#include "formats/t5uic1/icon_library.h"
#include "tests/targets/t5uic1/fixtures.h"

namespace panelc::test {
namespace {

std::string vendor_set(const std::string& name) {
  return shared_path("corpus/t5uic1/" + name);
}

void require_sound_build(const T5Project& project) {
  const Result build = project.rebuild();
  INFO(build.err);
  REQUIRE(build.status == 0);
  const Result inspect = panelc({"inspect", project.set()});
  INFO(inspect.out << inspect.err);
  CHECK(inspect.status == 0);
}

void check_builds_back(const T5Project& project, const std::string& set,
                       const std::vector<std::string>& left_out = {}) {
  const Result build = project.rebuild();
  INFO(build.err);
  REQUIRE(build.status == 0);
  CHECK(differing_files(set, project.set()) == left_out);
}

}  // namespace

TEST_CASE("stock imports and builds back byte for byte") {
  REQUIRE_CORPUS();
  const T5Project project;
  project.import(vendor_set("stock"));
  check_builds_back(project, vendor_set("stock/DWIN_SET"));
  CHECK(panelc({"inspect", vendor_set("stock")}).status == 0);
  const std::map<int, Image> pages = t5_previews(vendor_set("stock"));
  CHECK(pages.size() >= 4);
  CHECK((pages.at(2).size() == Size{272, 480}));
}

TEST_CASE("a folder of numbered icons packs to stock's library, and pages use it in place") {
  REQUIRE_CORPUS();
  const T5Project project;
  project.built(fmt::format(R"(
variables: {{chosen: {{type: u16, initial: 1}}}}
images: {{icons: {{folder: "{}", slot: 9}}}}
pages: {{home: {{background: black, widgets: [{{type: icon, at: [8, 8], variable: chosen, images: [icons_1, icons_2]}}]}}}}
)",
                            vendor_set("stock/icons")));
  CHECK(project.file_names() == std::vector<std::string>{"9.ICO"});
  CHECK((project.file("9.ICO") == system::read_file(vendor_set("stock/DWIN_SET/9.ICO"))));
  CHECK_CONTAINS(to_hex(system::read_file(project.out() + "/serial/pages/home.bin")),
                 "AA 23 00 08 00 08 89 02 CC 33 C3 3C");
}

TEST_CASE("overflow is named, refused, and fits when re-encoded") {
  REQUIRE_CORPUS();
  const Result inspect = panelc({"inspect", vendor_set("overflow")});
  CHECK(inspect.status == 1);
  CHECK_CONTAINS(inspect.out + inspect.err, "by 1943 bytes");
  CHECK_CONTAINS(inspect.out + inspect.err, "icons 253 and 254");

  const T5Project project;
  CHECK_CONTAINS(project.import(vendor_set("overflow")).err, "reencode: true");
  const Result refused = project.rebuild();
  CHECK(refused.status == 1);
  CHECK_CONTAINS(refused.err, "icons 253 and 254");
  CHECK_CONTAINS(refused.err, "reencode: true");

  project.turn_on_reencoding();
  require_sound_build(project);
  CHECK(project.file_names() == system::list_folder(vendor_set("overflow/DWIN_SET")));
  const auto before = t5uic1::readable_icons(system::read_file(vendor_set("overflow/DWIN_SET/9.ICO")));
  const auto after = t5uic1::readable_icons(project.file("9.ICO"));
  REQUIRE(after.size() == before.size());
  for (std::size_t i = 0; i < before.size(); ++i) {
    CHECK((after[i].id == before[i].id));
    CHECK(image::psnr(image::decode_jpeg_as_stored(before[i].data), image::decode_jpeg_as_stored(after[i].data)) > 28);
  }
  const Image boot = image::decode_jpeg_as_stored(system::read_file(vendor_set("overflow/DWIN_SET/0_start.jpg")));
  CHECK(image::psnr(boot, image::decode_jpeg_as_stored(project.file("0_start.jpg"))) > 35);
}

TEST_CASE("overlap is named, refused, and fits when re-encoded") {
  REQUIRE_CORPUS();
  const Result inspect = panelc({"inspect", vendor_set("overlap")});
  CHECK(inspect.status == 1);
  CHECK_CONTAINS(inspect.out + inspect.err, "3.ICO and 3_bg.jpg both use slot 3");
  CHECK_CONTAINS(inspect.out + inspect.err, "progressive JPEG");

  const T5Project project;
  project.import(vendor_set("overlap"));
  const Result refused = project.rebuild();
  CHECK(refused.status == 1);
  CHECK_CONTAINS(refused.err, "both use slot 3 [overlap]");
  project.turn_on_reencoding();
  require_sound_build(project);
  CHECK(project.file_names().size() == 9);
}

TEST_CASE("an untidy theme builds back as it is, and is mended on request") {
  const TempFolder card;
  const Bytes icon = plain_jpeg(mottled({20, 20}, 1, 4));
  const Bytes png = image::encode_png(mottled({9, 7}, 2));
  // Icon 7 lies before icons 1 and 255, which share an image, and there are gaps.
  ByteWriter odd(Endian::kBig);
  odd.fill(4096 + 10).bytes(png).fill(3).bytes(icon).fill(5);
  const auto entry = [&](int id, std::uint32_t size, std::size_t offset, std::size_t length) {
    odd.patch(id * 16, size, 4);
    odd.patch(id * 16 + 4, offset, 4);
    odd.patch(id * 16 + 8, length, 3);
  };
  entry(7, 0x00090007, 4106, png.size());
  for (const int id : {1, 255}) entry(id, 0x00140014, 4109 + png.size(), icon.size());
  entry(8, 0x00140014, 900000, 50);
  const std::array repeats{t5uic1::PackedIcon{ImageId(3), {20, 20}, icon},
                           t5uic1::PackedIcon{ImageId(9), {20, 20}, icon}};
  const Bytes oversize = plain_jpeg(mottled({480, 272}, 3, 5), 60);
  REQUIRE((oversize.size() > 32768 && oversize.size() < 65536));
  const std::map<std::string, Bytes> files{{"00.jpg", progressive_jpeg(mottled({480, 272}, 4, 48), 6)},
                                           {"1 écran #1.JPG", oversize},
                                           {"4_upright.jpg", plain_jpeg(mottled({272, 480}, 5, 48))},
                                           {"5_more icons.ico", odd.finish()},
                                           {"10.ICO", t5uic1::write_library(repeats)},
                                           {"0t5uic1.hzk", Bytes(125440, 0x18)},
                                           {"T5UIC1_V20.BIN", Bytes(100)},
                                           {"readme.txt", Bytes(10, 'a')}};
  for (const auto& [name, bytes] : files) system::write_file(card / ("dwin_set/" + name), bytes);
  const std::string config = GENERATE("", "54354331 81 00 0000 0044 00 0000000000",
                                      "54354331 62 00 0000 0011 5A 0000000000", "54354331 9D 00 0000 0044");
  if (!config.empty())
    system::write_file(card / "dwin_set/T5UIC1.CFG", hex(config + (config.size() < 30 ? "00 00" : "")));

  const T5Project project;
  const std::string notes = project.import(card.path()).err;
  CHECK_CONTAINS(notes, "T5UIC1_V20.BIN is left out");
  CHECK_CONTAINS(notes, "icon 7: the image is PNG data");
  CHECK_CONTAINS(notes, "reencode: true");
  check_builds_back(project, card / "dwin_set", {"T5UIC1_V20.BIN", "readme.txt"});
  if (config.size() > 30) return;

  project.turn_on_reencoding();
  require_sound_build(project);
  CHECK(t5uic1::read_directory(project.file("5_more icons.ico")).size() == 3);
  CHECK(image::psnr(image::decode_jpeg_as_stored(files.at("00.jpg")),
                    image::decode_jpeg_as_stored(project.file("00.jpg"))) > 30);
}

TEST_CASE("a 12-megapixel progressive photograph with an Exif rotation becomes the boot picture") {
  // As the sensor saw it. Orientation 6 turns it clockwise, which brings its bottom left to the top left.
  Image photo = mottled({4000, 3000}, 7, 20);
  image::fill(photo, {200, 2000, 800, 600}, {220, 30, 30});
  image::fill(photo, {200, 400, 800, 600}, {30, 30, 220});
  const T5Project project;
  system::write_file(project.folder / "photo.jpg", progressive_jpeg(photo, 6));
  project.built("settings: {rotation: 90}\nimages: {boot: {file: photo.jpg, as: picture, fit: cover}}\n");

  const Bytes file = project.file("0_boot.jpg");
  CHECK(file.size() < 32768);
  CHECK(file.size() > 24000);
  const image::JpegStructure jpeg = image::analyse_jpeg(file);
  CHECK((jpeg.baseline && jpeg.size == Size{480, 272} && jpeg.style.chroma == image::Chroma::k420));
  Bytes markers;
  for (const image::JpegSegment& segment : jpeg.segments) markers.push_back(segment.marker);
  CHECK(to_hex(markers).ends_with("E0 DB DB C0 C4 C4 C4 C4 DA"));
  // Upright, red is at (40, 72) and blue at (232, 72); the glass has (x, y) at (y, 271 - x).
  const Image stored = image::decode_jpeg_as_stored(file);
  CHECK(looks_like(stored.at(72, 231), {220, 30, 30}));
  CHECK(looks_like(stored.at(72, 39), {30, 30, 220}));
}

TEST_CASE("a JPEG is carried over only if the display takes it as it is") {
  const T5Project project;
  const Bytes good = plain_jpeg(mottled({480, 272}, 1, 32));
  system::write_file(project.folder / "good.jpg", good);
  system::write_file(project.folder / "bad.jpg", progressive_jpeg(mottled({480, 272}, 1, 32)));
  project.built(R"(
images:
  good: {file: good.jpg, as: picture, slot: 2}
  bad: {file: bad.jpg, as: picture, slot: 3}
  sharp: {file: good.jpg, as: picture, slot: 4, chroma: 444}
pages: {home: {background: good}}
)");
  CHECK(project.file_names() == std::vector<std::string>{"2_good.jpg", "3_bad.jpg", "4_sharp.jpg"});
  CHECK((project.file("2_good.jpg") == good));
  CHECK(image::analyse_jpeg(project.file("3_bad.jpg")).baseline);
  CHECK(image::analyse_jpeg(project.file("4_sharp.jpg")).style.chroma == image::Chroma::k444);
}

TEST_CASE("a library's quality falls until it fits, unless the description forbids that") {
  const T5Project project;
  for (int id = 0; id < 12; ++id) project.add_png(fmt::format("icons/{}.png", id), mottled({96, 96}, id, 3));
  const std::string packing = GENERATE("tight", "serial");
  const Result fitted =
      project.build("settings: {t5uic1: {packing: " + packing + "}}\nimages: {set: {folder: icons, slot: 14}}\n");
  REQUIRE(fitted.status == 0);
  CHECK_CONTAINS(fitted.out, "quality");
  CHECK(project.file("14.ICO").size() <= 65536);
  CHECK(project.file("14.ICO").size() > 55000);
  const Result refused = project.build("images: {set: {folder: icons, slot: 15, psnr: 30}}\n");
  CHECK(refused.status == 1);
  CHECK_CONTAINS(refused.err, "more than the 28672");
  CHECK_CONTAINS(refused.err, "largest");
}

TEST_CASE("plain pages and square bars take no picture memory") {
  const T5Project project;
  project.built(R"(
variables: {level: {type: u16, initial: 25}}
pages:
  home:
    background: "#0000ff"
    widgets: [{type: bar, box: [10, 20, 8, 100], variable: level, color: "#ff0000", track: "#0000ff", radius: 0}]
)");
  const std::string stream = to_hex(system::read_file(project.out() + "/serial/pages/home.bin"));
  CHECK(system::kind_of(project.set()) == system::EntryKind::kMissing);
  CHECK_CONTAINS(stream, "AA 01 00 1F CC 33 C3 3C");
  CHECK_CONTAINS(stream, "AA 05 01 F8 00 00 0A 00 5F 00 11 00 77 CC 33 C3 3C");
}

TEST_CASE("there can be more pages than slots") {
  constexpr int kPages = 20;
  const bool shared = GENERATE(false, true);
  const T5Project project;
  std::string images = "images:\n";
  std::string pages = "pages:\n";
  for (int i = 0; i < kPages; ++i) {
    const int art = shared ? 0 : i;
    project.add_png(fmt::format("{}.png", i), mottled({480, 272}, i, 160));
    images += fmt::format("  art{0}: {0}.png\n", i);
    pages += fmt::format(
        "  p{0}: {{background: art{1}, host: true, widgets: [{{type: panel, box: [{2}, 8, 16, 16], color: white}}]}}\n",
        i, art, 20 * i);
  }
  project.built(images + pages);
  CHECK(panelc({"inspect", project.set()}).status == 0);
  CHECK(project.file_names().front() == "0_page_p0.jpg");
  for (const auto& [id, shown] : t5_previews(project.out())) {
    CHECK(looks_like(shown.at(20 * id + 8, 16), kWhite));
    CHECK(looks_like(shown.at(400, 200), mottled({480, 272}, shared ? 0 : id, 160).at(400, 200)));
  }
}

TEST_CASE("more pictures than slots fail with the figures") {
  const T5Project project;
  project.add_png("art.png", Image({480, 272}, kWhite));
  std::string images = "images:\n";
  for (int i = 0; i < 17; ++i) images += fmt::format("  art{}: {{file: art.png, as: picture}}\n", i);
  const Result result = project.build(images);
  CHECK(result.status == 1);
  CHECK_CONTAINS(result.err, "want 17 slots, and there are 16");
}

TEST_CASE("more icons than a library holds go in a second one") {
  const T5Project project;
  project.built(R"(
variables: {level: {type: u16, initial: 200}}
pages:
  home:
    background: black
    widgets:
      - {type: bar, box: [0, 0, 200, 8], variable: level, range: [0, 200], steps: 200, radius: 2, color: "#ffffff"}
      - {type: bar, box: [0, 40, 200, 8], variable: level, range: [0, 400], steps: 200, radius: 2, color: "#ffffff"}
)");
  const Image shown = t5_previews(project.out()).at(0);
  CHECK((looks_like(shown.at(190, 4), kWhite) && looks_like(shown.at(90, 44), kWhite) &&
         !looks_like(shown.at(110, 44), kWhite)));
  CHECK(panelc({"inspect", project.set()}).status == 0);
}

TEST_CASE("with a lock, new pictures and icons leave the old ones where they are") {
  const T5Project project;
  project.add_png("art.png", mottled({480, 272}, 1, 160));
  project.add_png("big.png", mottled({200, 200}, 2, 2));
  project.add_png("dot.png", Image({8, 8}, kWhite));
  const std::string old =
      "  boot: {file: art.png, as: picture, slot: 0}\n  help: {file: art.png, as: picture}\n  dot: {file: dot.png, as: "
      "icon}\n";
  project.built("images:\n" + old);
  REQUIRE(panelc({"lock", "panel.yaml"}, project.folder.path()).status == 0);
  project.built(
      "images:\n  extra: {file: art.png, as: picture}\n  a: {file: big.png, as: icon}\n  b: {file: big.png, as: "
      "icon}\n" +
      old);
  CHECK(project.file_names() == std::vector<std::string>{"0_boot.jpg", "1.ICO", "14_extra.jpg", "15_help.jpg"});
  CHECK(project.file("1.ICO").size() > 32768);
  CHECK_CONTAINS(read_text(project.out() + "/host/demo.h"), "#define DEMO_ICON_DOT 0x0100u");
}

TEST_CASE("the font and the configuration are written only on request") {
  const T5Project project;
  const Result bare = project.build("fonts: {own: {builtin: mono, id: 0, encoding: ascii}}\n");
  CHECK_CONTAINS(bare.err, "[no-qr-tables]");
  CHECK(project.file_names() == std::vector<std::string>{"0T5UIC1.HZK"});
  CHECK(project.file("0T5UIC1.HZK").size() == 125440);
  project.built("fonts: {painted: {builtin: mono}}\nsettings: {rotation: 90, t5uic1: {config: true}}\n");
  CHECK(project.file_names() == std::vector<std::string>{"T5UIC1.CFG"});
  CHECK(to_hex(project.file("T5UIC1.CFG")) == "54 35 43 31 81 00 00 00 00 44 00 00 00 00 00 00");
}

TEST_CASE("a font from a face keeps the QR tables and the Chinese of its base") {
  REQUIRE_CORPUS();
  const T5Project project;
  const std::string base = vendor_set("stock/DWIN_SET/0T5UIC1.HZK");
  const Result result = project.build("fonts: {own: {builtin: mono, t5uic1: {base: \"" + base + "\"}}}\n");
  CHECK(result.err.find("no-qr-tables") == std::string::npos);
  const Bytes stock = system::read_file(base);
  const Bytes font = project.file("0T5UIC1.HZK");
  REQUIRE(font.size() == stock.size());
  const auto same = [&](std::size_t offset, std::size_t size) {
    return std::ranges::equal(ByteView(font).subspan(offset, size), ByteView(stock).subspan(offset, size));
  };
  CHECK(same(0x1E900, 0x1700));
  CHECK(same(t5uic1::gb_glyph(0xB5, 0xCF)->offset, 32));
  CHECK_FALSE(same(t5uic1::gb_glyph(0xA6, 0xB8)->offset, 32));
  for (int size = 0; size < 10; ++size) {
    const t5uic1::GlyphPlace glyph = t5uic1::ascii_glyph(size, 'g');
    CHECK_FALSE(same(glyph.offset, glyph.bytes()));
    CHECK(to_bytes(ByteView(font).subspan(glyph.offset, glyph.bytes())) != Bytes(glyph.bytes()));
  }
}

}  // namespace panelc::test
