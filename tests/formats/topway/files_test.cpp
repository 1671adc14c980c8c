#include "formats/topway/bitmap.h"
#include "formats/topway/config.h"
#include "formats/topway/file_names.h"
#include "formats/topway/font_slots.h"
#include "formats/topway/pages.h"
#include "formats/topway/password.h"
#include "formats/topway/pictures.h"
#include "tests/support/test.h"

namespace panelc::topway {
namespace {

using test::hex;

Bytes vendor_file(const std::string& build, const std::string& path) {
  return system::read_file(test::shared_path("corpus/topway/" + build + "/" + path));
}

Bytes one_string_page() {
  return hex(
      "54 4F 50 57 41 59 30 30 14 00 00 00 00 03 00 00 70 00 00 00"
      "01 E0 14 00 00 00 00 00 00 00 00 00 00 00 00 00 FF FF FF FF"
      "03 E0 5C 00 00 00 00 00 00 00 00 00 00 00 00 00 0A 00 14 00"
      "C8 00 18 00 01 00 00 00 80 00 00 00 00 08 00 7F 00 00 00 00"
      "FF FF 01 00 00 00 00 00 FF FF FF FF FF FF FF FF FF FF FF FF"
      "FF FF FF FF FF FF FF FF 00 00 00 00 00 00 00 00 00 00 00 00"
      "00 00 00 00 00 00 00 00 FF FF FF FF");
}

TEST_CASE("a page with one string has the editor's bytes") {
  PagesFile file;
  file.records = {{.body = PageRecord{}}, {.body = StringRecord{{10, 20, 200, 24}, Address(0x80)}}};
  CHECK(to_hex(write_pages(file)) == to_hex(one_string_page()));
}

TEST_CASE("the fields explain every byte of the vendors' page files") {
  REQUIRE_CORPUS();
  for (const std::string build : {"g1-console", "g2-keyboard", "g2-monitor"}) {
    INFO(build);
    const Bytes bytes = vendor_file(build, "THMT/PAGES.BIN");
    PagesFile file = read_pages(bytes);
    CHECK(file.generation == (build == "g1-console" ? Generation::kG1 : Generation::kG2));
    CHECK(std::ranges::none_of(file.records, [](const Record& r) { return r.length || !r.patches.empty(); }));
    file.records = in_file_order(by_page(file.records));
    CHECK(write_pages(file) == bytes);
    const Bytes config = vendor_file(build, "THMT/Config.TML");
    CHECK(as_text(write_config(read_config(config))) == as_text(config));
    const Bytes fonts = vendor_file(build, "Font/fntcfg.tml");
    CHECK(as_text(write_font_list(read_font_list(fonts))) == as_text(fonts));
  }
}

TEST_CASE("a damaged page file is refused, or else is written back as it was") {
  const Bytes sound = one_string_page();
  for (std::size_t size = 0; size < sound.size(); ++size) {
    CHECK_THROWS_AS(read_pages(ByteView(sound).first(size)), FormatError);
  }
  for (std::size_t at = 0; at < sound.size(); ++at) {
    for (const std::uint8_t value : {0x00, 0x02, 0x80, 0xFF}) {
      Bytes bytes = sound;
      bytes[at] = value;
      std::optional<PagesFile> file;
      try {
        file = read_pages(bytes);
      } catch (const FormatError&) {
        continue;
      }
      CHECK(write_pages(*file) == bytes);
    }
  }
}

TEST_CASE("settings are read from any tidy XML, and damage is named") {
  const Config config =
      read_config(as_bytes("<?xml version='1.0'?>\n<Config>\n <Screen h='272' w = \"480\"/><START Pg=\"PG0039.TML\"/>"
                           "<New x=\"y\"/></Config>"));
  CHECK(config.screen == Size{480, 272});
  CHECK(config.start == PageId(39));
  CHECK_FALSE(config.doubled_suffix);
  for (const char* text : {"", "<Config>", "<Config/>", "<Config><Screen w=\"8\" h=\"99999\"/></Config>",
                           "<Config><Screen w=\"x\" h=\"8\"/></Config>", "<Config><Screen w=8/></Config>",
                           "<Config><Screen =\"8\" = /></Config>"}) {
    INFO(text);
    CHECK_THROWS_AS(read_config(as_bytes(text)), FormatError);
  }
}

TEST_CASE("bitmaps compress as the vendor's encoder does") {
  Bytes blank;
  for (int run = 0; run < 188; ++run) append(blank, hex("00 FF"));
  append(blank, hex("00 3C"));
  const std::vector<std::pair<Bytes, Bytes>> vectors{
      {hex("00"), hex("00 01")},
      {hex("FF"), hex("FF 01")},
      {hex("12 34 56"), hex("12 34 56")},
      {hex("55 55 55"), hex("55 55 55")},
      {hex("00 FF 00 FF"), hex("00 01 FF 01 00 01 FF 01")},
      {hex("00 00 00 18 FF FF 3C 00"), hex("00 03 18 FF 02 3C 00 01")},
      {Bytes(255, 0), hex("00 FF")},
      {Bytes(256, 0), hex("00 FF 00 01")},
      {Bytes(600, 0xFF), hex("FF FF FF FF FF 5A")},
      {Bytes(48000, 0), blank},
  };
  for (const auto& [raw, stream] : vectors) {
    CHECK(compress_bitmap(raw) == stream);
    CHECK(expand_bitmap(stream) == raw);
  }
  CHECK_THROWS_AS(expand_bitmap(hex("12 00")), FormatError);
  CHECK_THROWS_AS(expand_bitmap(hex("FF 00")), FormatError);
  CHECK_THROWS_AS(expand_bitmap(Bytes(2000, 0xFF)), FormatError);
}

TEST_CASE("pixels have blue on top, under a big-endian header") {
  CHECK(write_picture(Image({1, 1}, {255, 0, 0})) == hex("1F 00"));
  CHECK(write_sprite_header({{300, 2}, 21}) == hex("01 2C 00 02 00 15"));
  CHECK(read_sprite_frame(hex("00 01 00 01 00 02 1F 00 00 F8"), 1).at(0, 0) == Color{0, 0, 255});
  CHECK_THROWS_AS(read_sprite_header(hex("FF FF FF FF FF FF 00 00")), FormatError);
  CHECK_THROWS_AS(read_sprite_header(hex("00 00 00 00 00 01")), FormatError);
}

TEST_CASE("the password file is a SHA-1 in lower case") {
  CHECK(as_text(password_file("abc")) == "a9993e364706816aba3e25717850c26c9cd0d89d");
}

TEST_CASE("files are known by their names in any letter case") {
  CHECK(classify_file("dp0012.BIN") == FileName{FileKind::kPicture, 12});
  CHECK(classify_file("F0160b.bin") == FileName{FileKind::kUpperFont, 160});
  CHECK(classify_file("ANI007.bin") == FileName{FileKind::kAnimation, 7});
  for (const char* other : {"DP12.bin", "DP-001.bin", "DP00x2.bin", "PAGES.BIN.old"}) {
    CHECK(classify_file(other).kind == FileKind::kOther);
  }
}

TEST_CASE("memory keeps numbers high byte first, and ignores addresses outside it") {
  Memory memory;
  memory.set_number(Address(0x080002), -2);
  memory.set_number(Address(0xFFFF21), 63);
  memory.set_number(kNoAddress, 4, 1);
  CHECK(memory.read(Address(0x080001), 4) == hex("00 FF FE 00"));
  CHECK(memory.number(Address(0x080002)) == -2);
  CHECK(memory.number(Address(0xFFFF21)) == 63);
  CHECK(memory.read(Address(0), 4) == hex("00 00 00 00"));
}

}  // namespace
}  // namespace panelc::topway
