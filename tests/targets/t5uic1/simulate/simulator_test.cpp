// The file formats and the simulator, against vendor files and the manual's own examples.

#include "compiler/targets/t5uic1/simulate/simulator.h"
#include "formats/image/pixels.h"
#include "formats/t5uic1/config.h"
#include "formats/t5uic1/font.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"
#include "formats/t5uic1/slots.h"
#include "tests/targets/t5uic1/fixtures.h"

namespace panelc::test {
namespace {

constexpr Color kPureRed{255, 0, 0};
constexpr Color kPureGreen{0, 255, 0};
constexpr Color kPureBlue{0, 0, 255};

Bytes stock_file(const std::string& name) {
  return system::read_file(shared_path("corpus/t5uic1/stock/DWIN_SET/" + name));
}

/// A display with a red picture in slot 0, one with a green corner in slot 1, and the same ten icons in libraries 8
/// and 9.
struct Bench {
  TempFolder card;
  std::unique_ptr<simulate::Device> display;
  std::string log;

  explicit Bench(model::Framing framing = model::Framing::kBasic) {
    Image second({480, 272}, kPureBlue);
    image::fill(second, {64, 64, 32, 32}, kPureGreen);
    std::vector<t5uic1::PackedIcon> icons;
    for (std::uint16_t id = 0; id < 10; ++id) {
      Image icon({32, 16}, kBlack);
      image::fill(icon, {0, 0, 16, 16}, id % 2 == 0 ? kPureGreen : kWhite);
      icons.push_back({ImageId(id), icon.size(), plain_jpeg(icon)});
    }
    system::write_file(card / "0.jpg", plain_jpeg(Image({480, 272}, kPureRed)));
    system::write_file(card / "1.jpg", plain_jpeg(second));
    for (const char* name : {"8.ICO", "9.ICO"}) system::write_file(card / name, t5uic1::write_library(icons));
    targets::SimulatorOptions options;
    options.link.framing = framing;
    display = t5uic1::simulate({card.path(), card.path()}, options);
    display->set_log([this](std::string_view text) { log += std::string(text) + "\n"; });
  }

  /// Sends one frame, given without its tail, and returns the answer.
  std::string send(const std::string& frame, int wait_ms = 1) const {
    return to_hex(test::exchange(*display, hex(frame + " CC 33 C3 3C"), system::milliseconds(wait_ms)));
  }
  Image after(const std::string& frame) const {
    send(frame);
    return display->screenshot();
  }
  bool shows(int x, int y, Color color) const { return looks_like(display->screenshot().at(x, y), color); }
  /// What a frame draws on a black screen.
  Image alone(const std::string& frame) const {
    send("AA 01 00 00");
    return after(frame);
  }
  Rect extent(const std::string& frame) const { return changed_area(alone(frame), Image({480, 272}, kBlack)); }
};

}  // namespace

TEST_CASE("file names give a role and a slot") {
  using t5uic1::FileKind;
  using t5uic1::role_of;
  CHECK(role_of("00.jpg").kind == FileKind::kPicture);
  CHECK(role_of("12_Menu.JPG").number == 12);
  CHECK(role_of("9.ico").kind == FileKind::kLibrary);
  CHECK(role_of("0T5UIC1.HZK").kind == FileKind::kFont);
  CHECK(role_of("T5UIC1_V20_4.BIN").kind == FileKind::kKernel);
  CHECK(role_of("0_DWIN_ASC.HZK").kind == FileKind::kStray);
  CHECK(role_of("99999999999999999999.jpg").number > t5uic1::kSlotCount);
  CHECK(t5uic1::with_slot("00.jpg", Slot(0)) == "00.jpg");
  CHECK(t5uic1::with_slot("3_bg.jpg", Slot(15)) == "15_bg.jpg");
}

TEST_CASE("every vendor library is written back from its icons") {
  REQUIRE_CORPUS();
  for (const std::string name :
       {"stock/DWIN_SET/9", "overflow/DWIN_SET/9", "overlap/DWIN_SET/3", "overlap/DWIN_SET/4", "overlap/DWIN_SET/7"}) {
    const Bytes library = system::read_file(shared_path("corpus/t5uic1/" + name + ".ICO"));
    CHECK((t5uic1::write_library(t5uic1::readable_icons(library)) == library));
  }
}

TEST_CASE("a directory entry has the vendor's layout") {
  const std::array icons{t5uic1::PackedIcon{ImageId(0), {130, 17}, Bytes(4258)},
                         t5uic1::PackedIcon{ImageId(2), {1, 1}, Bytes(30000)}};
  const Bytes tight = t5uic1::write_library(icons);
  CHECK(to_hex(ByteView(tight).first(16)) == "00 82 00 11 00 00 10 00 00 10 A2 00 00 00 00 00");
  CHECK(t5uic1::read_directory(tight).at(1).offset == 4096 + 4258);
  CHECK(t5uic1::read_directory(t5uic1::write_library(icons, t5uic1::Packing::kSerial)).at(1).offset == 32768);
  CHECK_THROWS_AS(t5uic1::read_directory(Bytes(4095)), FormatError);
}

TEST_CASE("the configuration is Creality's") {
  t5uic1::Config config;
  config.direction = 1;
  CHECK(to_hex(t5uic1::write_config(config)) == "54 35 43 31 81 00 00 00 00 44 00 00 00 00 00 00");
  CHECK(t5uic1::read_config(hex("54354331 63 04 0000 0011 5A 0000000000")).crc);
  CHECK_THROWS_AS(t5uic1::read_config(hex("54354331 81")), FormatError);
}

TEST_CASE("the vendor's font is put together again from its parts") {
  CHECK(t5uic1::ascii_glyph(5, 0).offset == 0x5600);
  CHECK(t5uic1::ascii_glyph(9, 0x7F).offset == t5uic1::kQrTablesStart);
  CHECK(t5uic1::gb_glyph(0xF7, 0xFE)->offset == 0x5FE40 - 32);
  REQUIRE_CORPUS();
  const Bytes stock = stock_file("0T5UIC1.HZK");
  const t5uic1::FontTables tables{to_bytes(ByteView(stock).first(t5uic1::kShortFontBytes)), {}};
  CHECK((t5uic1::write_font(tables, stock) == stock));
  CHECK(t5uic1::write_font(tables, {}).size() == 125440);
}

TEST_CASE("JPEGs that the display cannot show are told apart") {
  const Image picture = mottled({24, 24}, 1);
  Bytes good = plain_jpeg(picture);
  CHECK_FALSE(t5uic1::jpeg_fault(good));
  CHECK(t5uic1::jpeg_fault(progressive_jpeg(picture)) == "a progressive JPEG");
  good.resize(good.size() - 10);
  CHECK(t5uic1::jpeg_fault(good) == "a JPEG that is cut short");
  CHECK(t5uic1::jpeg_fault({}));
}

TEST_CASE("the simulator answers as the manuals say") {
  Bench bench;
  CHECK(bench.send("AA 00") == "AA 00 4F 4B CC 33 C3 3C");
  CHECK(bench.send("AA 31 5A 00 00 31 32 33 34").empty());
  CHECK(bench.send("AA 32 5A 00 00 04") == "AA 32 5A 00 00 04 31 32 33 34 CC 33 C3 3C");
  CHECK(bench.send("AA 31 A5 01 00 07", 1000) == "AA 31 A5 4F 4B CC 33 C3 3C");
  CHECK(bench.send("AA 33 5A A5 02", 2000) == "AA 33 4F 4B CC 33 C3 3C");
  CHECK(bench.send("AA 34 5A A5 00") == "AA 34 4F 4B CC 33 C3 3C");
  for (const char* silent : {"AA 30 80", "AA 38 03 30", "AA 39 31 32 33", "AA 3D"}) CHECK(bench.send(silent).empty());
  CHECK_CONTAINS(bench.log, "second port: 31 32 33");
  CHECK_CONTAINS(as_text(dumped(*bench.display, "state.json")), "\"backlight\": 128");
  CHECK(dumped(*bench.display, "pictures.bin").at(2 * 32768 + 3) == 0x34);
  bench.display->power_cycle();
  CHECK(bench.send("AA 32 5A 00 00 01") == "AA 32 5A 00 00 01 00 CC 33 C3 3C");
  CHECK(bench.send("AA 32 A5 01 00 01") == "AA 32 A5 01 00 01 07 CC 33 C3 3C");
}

TEST_CASE("with CRC framing a bad frame is answered with FF 01") {
  const Bench bench(model::Framing::kCrc);
  // CRC-16/MODBUS of one zero byte is 0x40BF.
  CHECK(bench.send("AA 00 BF 40").starts_with("AA 00 4F 4B"));
  CHECK(bench.send("AA 00 BF 41").starts_with("AA FF 01"));
}

TEST_CASE("the manual's examples draw shapes") {
  const Bench bench;
  CHECK(bench.shows(479, 271, kPureRed));
  CHECK((bench.after("AA 01 00 1F") == Image({480, 272}, kPureBlue)));
  CHECK((bench.extent("AA 02 F8 00 04 04 00 08 00 08 01 00 01 00") == Rect{8, 8, 252, 252}));
  CHECK((bench.shows(11, 11, kPureRed) && bench.shows(12, 12, kBlack)));
  CHECK((bench.extent("AA 03 FF FF 00 40 00 40 01 00 01 00") == Rect{64, 64, 193, 193}));
  CHECK((bench.shows(100, 100, kWhite) && bench.shows(101, 100, kBlack)));
  bench.send("AA 05 02 07 E0 00 40 00 40 01 00 01 00");
  CHECK((bench.shows(100, 100, {255, 0, 255}) && bench.shows(256, 64, kPureGreen) && bench.shows(257, 64, kBlack)));
  bench.send("AA 09 00 00 08 FF FF 00 40 00 40 01 00 01 00");
  CHECK((bench.shows(92, 100, {255, 0, 255}) && bench.shows(249, 64, {255, 0, 255})));
  bench.send("AA 09 83 00 08 00 1F 00 40 00 40 01 00 01 00");
  CHECK((bench.shows(92, 108, {255, 0, 255}) && bench.shows(100, 71, kPureBlue)));
  CHECK((bench.extent("AA 05 00 FF FF 00 02 00 03 00 09 00 0A") == Rect{2, 3, 8, 8}));
  CHECK(bench.shows(4, 5, kBlack));
  CHECK((bench.extent("AA 08 00 10 00 20 00 03 FF FF 00 00 80 20") == Rect{16, 32, 3, 2}));
  CHECK((bench.extent("AA 21 00 08 00 08 04 68 74 74 70 3A 2F 2F 77 77 77") == Rect{8, 8, 184, 184}));
  CHECK((bench.shows(11, 11, kBlack) && bench.shows(15, 15, kWhite)));
  CHECK(bench.log.empty());
}

TEST_CASE("the manual's examples draw text and numbers") {
  const Bench bench;
  CHECK((bench.extent("AA 11 41 FF FF 00 1F 00 20 00 80 44 57 49 4E 20 B5 CF CE C4") ==
         Rect{32, 128, 5 * 8 + 2 * 16, 16}));
  CHECK(bench.extent("AA 11 C5 FF FF 00 1F 00 00 00 00 2E 2E").width < 2 * 16);
  const auto text = [&](std::string_view shown) {
    return bench.alone("AA 11 45 FF FF 00 00 00 00 00 00 " + to_hex(as_bytes(shown)));
  };
  CHECK((bench.alone("AA 14 85 FF FF 00 00 0A 02 00 00 00 00 49 96 02 D2") == text("12345678.90")));
  CHECK((bench.alone("AA 14 A5 FF FF 00 00 03 00 00 00 00 00 00 00 00 00 00 00 00 07") == text("  7")));
  CHECK((bench.alone("AA 14 B5 FF FF 00 00 03 01 00 00 00 00 07") == text("000.7")));
  CHECK((bench.alone("AA 14 C5 FF FF 00 00 03 01 00 00 00 00 FF 85") == text("-12.3")));
}

TEST_CASE("text comes from the font on the card") {
  REQUIRE_CORPUS();
  const std::string stock = shared_path("corpus/t5uic1/stock");
  const auto display = t5uic1::simulate({stock, stock}, {});
  test::exchange(*display, hex("AA 11 41 FF FF 00 00 00 00 00 00 41 B5 CF CC 33 C3 3C"));
  const Image screen = display->screenshot();
  CHECK((screen.size() == Size{272, 480}));
  const auto drawn = [&](Rect cell) {
    return image::pack_bits(image::dark_pixels(image::crop(screen, cell), 128, image::Dither::kNone));
  };
  Bytes font = stock_file("0T5UIC1.HZK");
  for (std::uint8_t& row : font) row = ~row;
  CHECK(drawn({0, 0, 8, 16}) == to_bytes(ByteView(font).subspan(1536 + 'A' * 16, 16)));
  CHECK(drawn({8, 0, 16, 16}) == to_bytes(ByteView(font).subspan(0x20000 + (20 * 94 + 46) * 32, 32)));
}

TEST_CASE("the manual's examples draw pictures, icons and animations") {
  const Bench bench;
  bench.send("AA 01 00 1F");
  bench.send("AA 23 00 10 00 10 08 00 01 02 03");
  CHECK((bench.shows(20, 20, kPureGreen) && bench.shows(44, 20, kPureBlue) && bench.shows(52, 20, kWhite)));
  bench.send("AA 23 00 10 00 10 48 00");
  CHECK(bench.shows(44, 20, kPureRed));
  bench.send("AA 23 00 10 00 10 88 00");
  CHECK(bench.shows(44, 20, kBlack));
  bench.send("AA 22 00 00");
  bench.send("AA 25 01 01");
  CHECK(bench.shows(70, 70, kPureRed));
  bench.send("AA 26 00 40 00 40 01 00 01 00 00 20 00 20");
  CHECK((bench.shows(40, 40, kPureGreen) && bench.shows(224, 224, kPureBlue) && bench.shows(225, 224, kPureRed)));
  bench.send("AA 27 01 00 40 00 40 01 00 01 00 00 40 00 40");
  CHECK(bench.shows(80, 80, kPureGreen));

  const Bytes jpeg = plain_jpeg(Image({8, 8}, kWhite));
  for (std::size_t at = 0; at < jpeg.size(); ++at) {
    bench.send("AA 31 5A " + to_hex(ByteWriter(Endian::kBig).u16(at).u8(jpeg[at]).view()));
  }
  CHECK((bench.extent("AA 24 00 10 00 10 00 00 00") == Rect{16, 16, 8, 8}));

  bench.send("AA 28 00 10 00 10 80 09 00 09 0A", 50);
  CHECK(bench.shows(20, 20, kPureGreen));
  bench.send("AA 29 00 05", 100);
  CHECK(bench.shows(20, 20, kWhite));
  bench.send("AA 29 00 00", 100);
  CHECK(bench.shows(20, 20, kWhite));
  CHECK(bench.log.empty());
}

TEST_CASE("direction 1 puts a design's (x, y) at (y, 271 - x) on the glass") {
  const Bench bench;
  bench.send("AA 34 5A A5 01");
  bench.send("AA 02 FF FF 01 01 00 0A 01 2C");
  bench.send("AA 34 5A A5 00");
  CHECK(bench.shows(300, 261, kWhite));
}

TEST_CASE("the mistakes of known hosts are tolerated") {
  Bench bench;
  CHECK(bench.send("00 CC 33 C3 3C AA 00") == "AA 00 4F 4B CC 33 C3 3C");
  CHECK((bench.extent("AA 02 02 02 00 08 00 09") == Rect{8, 9, 2, 2}));
  bench.send("AA 28 00 10 00 10 80 09 00 09 0A");
  bench.send("AA 28 00 00", 150);
  CHECK(bench.shows(20, 20, kPureGreen));
  bench.send("AA 25 00 01");
  bench.send("AA 27 80 00 00 00 00 00 08 00 08 00 00 00 00");
  CHECK(bench.shows(4, 4, kPureRed));
  CHECK(bench.extent("AA 11 41 FF FF 00 1F 00 00 00 00 C2 B0").width == 16);
  CHECK(bench.log.empty());
  bench.send("AA 70 00 00 00 00 00 00");
  bench.send("AA 23 00 00 00 00 89 63");
  CHECK_CONTAINS(bench.log, "command 0x70 was ignored");
  CHECK_CONTAINS(bench.log, "icon 99 of library 9 is not in picture memory");
}

TEST_CASE("no frame upsets the simulator") {
  const Bench bench;
  simulate::Random random(5);
  for (int i = 0; i < 1500; ++i) {
    Bytes data = random_bytes(random.below(20), i);
    for (std::uint8_t& byte : data) byte = random.chance(0.6) ? byte % 3 : byte;
    bench.send("AA " + to_hex(Bytes{static_cast<std::uint8_t>(random.below(0x3E))}) + " " + to_hex(data), 300);
  }
  bench.send("AA 31 " + to_hex(Bytes(600, 1)), 3000);
  CHECK(bench.send("AA 00") == "AA 00 4F 4B CC 33 C3 3C");
}

}  // namespace panelc::test
