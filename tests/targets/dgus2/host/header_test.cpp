#include "compiler/output/compiled.h"
#include "formats/dgus2/dot_font.h"
#include "formats/dgus2/grey_font.h"
#include "formats/dgus2/wae.h"
#include "formats/text.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

// What a description's variables, sounds and fonts become for the firmware and the display.

namespace panelc::dgus2 {
namespace {

constexpr std::string_view kHostProject = R"(format: 1
name: rig
display: dgus2:480x272
variables:
  level: {type: i16, address: 0x5000}
  hours: {type: i32, address: 0x5002}
  total: {type: i64, address: 0x5004}
  banks: {type: u16, count: 3, address: 0x5008}
  title: {type: string, length: 5, address: 0x5010}
  story: {type: string, length: 250, address: 0x5100}
  greeting: {type: string, length: 6, address: 0x5020, dgus2: {encoding: utf-16}}
  trend: {type: graph, length: 100}
sounds:
  click: click.wav
  alarm: {file: click.wav, id: 3}
pages:
  home:
    widgets:
      - {type: button, name: go, box: [0, 0, 100, 50], text: Go, report: release, id: 7}
      - {type: button, box: [0, 60, 100, 50], text: More, goto: more}
  more:
    id: 7
)";

/// Builds in the folder, and returns what panelc said if it failed.
std::string build_in(const test::TempFolder& folder, std::string_view description) {
  test::write_text(folder / "panel.yaml", description);
  const test::Result result = test::panelc({"build", "panel.yaml", "-o", "out"}, folder.path());
  return result.status == 0 ? "" : result.err;
}

Bytes built_file(const test::TempFolder& folder, std::string_view ending) {
  for (const auto& [name, bytes] : test::read_tree(folder / "out/drive/DWIN_SET")) {
    if (lower_case(name).ends_with(ending)) return bytes;
  }
  return {};
}

TEST_CASE("the host header sends the manual's frames, as C99 and as C++") {
  const test::TempFolder folder;
  system::write_file(folder / "click.wav", audio::encode_wav(audio::Samples(500, 1000), 16000));
  REQUIRE(build_in(folder, kHostProject).empty());
  const Wae sounds = read_wae(built_file(folder, ".wae"));
  CHECK(sounds.clips.at(1).size() == 1001);
  CHECK(sounds.clips.at(3) == sounds.clips.at(1));

  const std::string source = test::source_path("tests/targets/dgus2/host/firmware.c");
  for (const bool cpp : {false, true}) {
    for (const std::string crc : {"0", "1"}) {
      const test::Result compiled = test::run(
          {cpp ? "c++" : "cc", "-x", cpp ? "c++" : "c", cpp ? "-std=c++11" : "-std=c99", "-pedantic", "-Wall",
           "-Wextra", "-Wconversion", "-Wshadow", "-Werror", "-DRIG_CRC=" + crc, "-Iout/host", source, "-o", "program"},
          folder.path());
      INFO((cpp ? "C++" : "C") << ", CRC " << crc << "\n" << compiled.err);
      REQUIRE(compiled.status == 0);
      const test::Result result = test::run({folder / "program"});
      CHECK(result.out == "done\n");
      CHECK(result.status == 0);
    }
  }
}

TEST_CASE("a damaged clip is an error at its place") {
  const test::TempFolder folder;
  const Bytes wav = audio::encode_wav(audio::Samples(500), 16000);
  system::write_file(folder / "click.wav", ByteView(wav).first(100));
  const std::string errors = build_in(folder, kHostProject);
  CHECK_CONTAINS(errors, "panel.yaml:14:10: error: click.wav: the WAV file is cut short");
}

TEST_CASE("faces become font files of the vendor's sizes") {
  const test::TempFolder folder;
  REQUIRE(build_in(folder, R"(format: 1
name: type
display: dgus2:480x272
fonts:
  zero: {builtin: mono, slot: 0}
  latin: {builtin: sans, size: 16, encoding: 1252, slot: 15}
  hanzi: {builtin: sans, size: 16, encoding: gb2312, slot: 16}
  smooth: {builtin: sans, size: 24, grey: true, slot: 20}
)")
              .empty());
  const auto inked = [](const Mask& glyph) { return glyph != Mask(glyph.size()); };
  const Bytes zero = built_file(folder, "0_dwin_asc.hzk");
  CHECK(zero.size() == kFontZeroBytes);
  CHECK(inked(read_dot_glyph(zero, font_zero_offset(64, '~'), {64, 128})));
  CHECK_FALSE(inked(read_dot_glyph(zero, font_zero_offset(64, ' '), {64, 128})));

  const Bytes latin = built_file(folder, "1252.hzk");
  CHECK(latin.size() == 256 * 16);
  CHECK(inked(read_dot_glyph(latin, 0x80 * 16, {8, 16})));
  CHECK_FALSE(inked(read_dot_glyph(latin, 0x81 * 16, {8, 16})));

  // Row 6 of GB2312 is Greek, which the default face has: 24 capitals, and then a gap.
  const Bytes hanzi = built_file(folder, "gb2312.hzk");
  CHECK(hanzi.size() == 8836 * 32);
  CHECK(inked(read_dot_glyph(hanzi, *glyph_index(Encoding::kGb2312, 0xA6B8) * 32, {16, 16})));
  CHECK_FALSE(inked(read_dot_glyph(hanzi, *glyph_index(Encoding::kGb2312, 0xA6B9) * 32, {16, 16})));

  const GreyFace smooth = read_grey_font(built_file(folder, "ascii.bin")).at(0);
  CHECK(smooth.glyphs.size() == 94 + 3);
  CHECK(smooth.glyphs.at(U'1').width == smooth.glyphs.at(U'8').width);
  CHECK(smooth.glyphs.at(U'i').width < smooth.glyphs.at(U'W').width / 2);
}

}  // namespace
}  // namespace panelc::dgus2
