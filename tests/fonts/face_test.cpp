#include <algorithm>
#include <random>
#include <set>
#include <thread>

#include "fonts/glyph_table.h"
#include "fonts/layout.h"
#include "formats/embedded.h"
#include "formats/image/pixels.h"
#include "tests/support/test.h"

namespace panelc::fonts {
namespace {

Bytes system_font(const std::string& name) {
  return system::read_file("/usr/share/fonts/truetype/" + name);
}
Bytes chinese_font() {
  return system_font("wqy/wqy-microhei.ttc");
}

/// A face of 4x6 with one glyph, an `F`, at `code` of the given character set.
Bytes tiny_bdf(const std::string& registry, const std::string& encoding, int code) {
  return to_bytes(
      "STARTFONT 2.1\nFONT tiny\nSIZE 6 75 75\nFONTBOUNDINGBOX 4 6 0 -1\nSTARTPROPERTIES 5\nFAMILY_NAME \"Tiny\"\n"
      "FONT_ASCENT 5\nFONT_DESCENT 1\nCHARSET_REGISTRY \"" +
      registry + "\"\nCHARSET_ENCODING \"" + encoding + "\"\nENDPROPERTIES\nCHARS 1\nSTARTCHAR F\nENCODING " +
      std::to_string(code) + "\nSWIDTH 640 0\nDWIDTH 4 0\nBBX 3 5 0 0\nBITMAP\nE0\n80\nC0\n80\n80\nENDCHAR\nENDFONT\n");
}

/// The same `F` as PCF: properties, accelerators, metrics, bitmaps and encodings.
Bytes tiny_pcf() {
  constexpr int kMostSignificantBitFirst = 8;
  const auto table = [] { return std::move(ByteWriter(Endian::kLittle).u32(kMostSignificantBitFirst)); };
  const Bytes metrics = test::hex("0000 0300 0400 0500 0000 0000");
  const std::string strings("CHARSET_REGISTRY\0ISO10646\0CHARSET_ENCODING\0001\0\0\0\0", 48);
  const std::pair<int, Bytes> tables[] = {
      {1, table().u32(2).u32(0).u8(1).u32(17).u32(26).u8(1).u32(43).fill(2).u32(48).text(strings).finish()},
      {2, table().fill(8).u32(5).u32(1).u32(0).bytes(metrics).bytes(metrics).finish()},
      {4, table().u32(1).bytes(metrics).finish()},
      {8, table().u32(1).u32(0).u32(5).u32(10).u32(20).u32(40).bytes(test::hex("E0 80 C0 80 80 000000")).finish()},
      {32, table().u16('F').u16('F').u16(0).u16(0).u16('F').u16(0).finish()}};
  ByteWriter file(Endian::kLittle);
  file.text("\1fcp").u32(std::size(tables));
  std::size_t offset = 8 + 16 * std::size(tables);
  for (const auto& [type, bytes] : tables) {
    file.u32(type).u32(kMostSignificantBitFirst).u32(bytes.size()).u32(offset);
    offset += bytes.size();
  }
  for (const auto& [type, bytes] : tables) file.bytes(bytes);
  return file.finish();
}

Mask cell_of(const Face& face, char32_t code, Size cell, Shades shades = Shades::kMono) {
  const Face* faces[] = {&face};
  return render_cell(faces, code, cell, shades);
}

Rect ink_of(const Mask& mask) {
  Rect ink;
  for (int y = 0; y < mask.height(); ++y) {
    for (int x = 0; x < mask.width(); ++x) ink = enclosure(ink, {x, y, mask.at(x, y) >= 64 ? 1 : 0, 1});
  }
  return ink;
}

}  // namespace

TEST_CASE("faces are told from device fonts, and damaged ones are refused") {
  const Bytes sans = to_bytes(embedded("dejavu/DejaVuSans.ttf"));
  CHECK(Face::recognises(sans));
  CHECK(Face::recognises(chinese_font()));
  CHECK(Face::recognises(tiny_bdf("ISO10646", "1", 'F')));
  CHECK(Face::recognises(tiny_pcf()));
  CHECK_FALSE(Face::recognises(test::hex("00010000 00000000 00000000 00000000")));
  CHECK_FALSE(Face::recognises({}));
  CHECK_THROWS_AS(Face(Bytes()), FormatError);
  CHECK_THROWS_AS(Face(Bytes(sans.begin(), sans.begin() + 300)), FormatError);
  CHECK(Face(Builtin::kMonoBold).name() == "DejaVu Sans Mono Bold");
}

TEST_CASE("a face with damaged bytes draws something or is refused") {
  const Bytes sound = GENERATE(to_bytes(embedded("dejavu/DejaVuSansMono.ttf")), tiny_bdf("KOI8", "R", 'F'), tiny_pcf());
  std::minstd_rand random(1);
  int drawn = 0;
  for (int round = 0; round < 40; ++round) {
    Bytes file = sound;
    for (std::size_t i = 0; i <= file.size() / 300; ++i) file[random() % file.size()] = random() % 256;
    try {
      const Face face(std::move(file));
      const Ink label = render({"Fé F", {&face}, 20, Align::kLeft, 30});
      const Mask cell = cell_of(face, U'F', {8, 16});
      CHECK(label.size.height >= 20);
      CHECK(cell.size() == Size{8, 16});
      ++drawn;
    } catch (const Error& error) {
      CHECK((error.check == "damaged-file" || error.check == "limit"));
    }
  }
  CHECK(drawn > 0);
}

TEST_CASE("an index chooses a face of a collection") {
  CHECK(Face(chinese_font()).name() == "WenQuanYi Micro Hei");
  CHECK(Face(chinese_font(), 1).name() == "WenQuanYi Micro Hei Mono");
  CHECK_THROWS_AS(Face(chinese_font(), 2), FormatError);
}

TEST_CASE("labels are measured by the face's own metrics, with kerning") {
  const Face sans(Builtin::kSans);
  // DejaVu Sans is 2,384 units from ascender to descender, and its digits advance by 1,303.
  CHECK(measure({"00", {&sans}, 2384}).size == Size{2606, 2384});
  CHECK(measure({"AV", {&sans}, 100}).size.width + 3 < measure({"AA", {&sans}, 100}).size.width);
  CHECK(measure({"a\r\n\nb", {&sans}, 20}).size.height == 60);
  CHECK(measure({"", {&sans}, 20}).size == Size{0, 20});
  CHECK(render({" ", {&sans}, 20}).mask.pixels().empty());
  CHECK(render({"e\u0301", {&sans}, 20}).mask == render({"é", {&sans}, 20}).mask);
  const Ink letter = render({"H", {&sans}, 30});
  CHECK(letter.offset.y + letter.mask.height() == 24);
  CHECK_THROWS_AS(render({std::string(2000, 'W'), {&sans}, 1000}), Error);
}

TEST_CASE("Arabic joins and runs from right to left") {
  const Face sans(Builtin::kSans);
  // The same word in presentation forms, written from left to right under an override.
  CHECK(render({"بسم", {&sans}, 40}).mask == render({"\u202D\uFEE2\uFEB4\uFE91\u202C", {&sans}, 40}).mask);
  CHECK(render({"אב 12", {&sans}, 40}).mask == render({"\u202D12 בא\u202C", {&sans}, 40}).mask);
}

TEST_CASE("Thai marks stack, from a fallback face") {
  const Face sans(Builtin::kSans);
  const Face thai(system_font("noto/NotoSansThai-Regular.ttf"));
  const Ink tone = render({"ท่", {&sans, &thai}, 60});
  const Ink vowel_and_tone = render({"ที่", {&sans, &thai}, 60});
  CHECK(vowel_and_tone.size == tone.size);
  CHECK(vowel_and_tone.offset.y + 5 < tone.offset.y);
  CHECK(measure({"ที่\u200D\uFE0F", {&sans, &thai}}).missing.empty());
  CHECK(describe(measure({"温ท温", {&sans, &thai}}).missing) == "'温' (U+6E29)");
}

TEST_CASE("lines break at spaces and between ideographs") {
  const Face mono(Builtin::kMono);
  const Face chinese(chinese_font());
  const auto wraps_as = [&](std::string_view text, std::string_view lines) {
    const int width = measure({lines, {&mono, &chinese}, 20}).size.width;
    const Ink wrapped = render({text, {&mono, &chinese}, 20, Align::kCenter, width});
    const Ink broken = render({lines, {&mono, &chinese}, 20, Align::kCenter});
    return wrapped.size == broken.size && wrapped.mask == broken.mask;
  };
  CHECK(wraps_as("one two   three four", "one two\nthree\nfour"));
  CHECK(wraps_as("well-known -5", "well-\nknown\n-5"));
  CHECK(wraps_as("温度设置完成", "温度设置\n完成"));
  CHECK(wraps_as("温度设置。完成", "温度设\n置。完成"));
  CHECK(measure({"  unbreakable", {&mono}, 20, Align::kLeft, 30}).size == measure({"  unbreakable", {&mono}, 20}).size);

  const auto first_line_starts = [&](Align align) {
    const Ink ink = render({"H\nHHHHH", {&mono}, 20, align});
    const auto row = ink.mask.row(3);
    return std::find_if(row.begin(), row.end(), [](int value) { return value > 0; }) - row.begin();
  };
  CHECK(first_line_starts(Align::kLeft) == 0);
  CHECK(first_line_starts(Align::kCenter) == 20);
  CHECK(first_line_starts(Align::kRight) == 41);
}

TEST_CASE("threads that share a face get the pixels of a fresh one") {
  const auto draw = [](const Face& face, int job) {
    return std::pair(render({"Écran بسم " + std::to_string(job), {&face}, 10 + job % 13}).mask,
                     cell_of(face, U'!' + job % 90, {6 + job % 7, 12 + job % 7}));
  };
  constexpr int kJobs = 200;
  const Face shared(Builtin::kSans);
  std::vector<std::pair<Mask, Mask>> results(kJobs);
  {
    std::vector<std::jthread> threads(4);
    for (int first = 0; first < 4; ++first) {
      threads[first] = std::jthread([&, first] {
        for (int job = first; job < kJobs; job += 4) results[job] = draw(shared, job);
      });
    }
  }
  const Face fresh(Builtin::kSans);
  for (int job = kJobs - 1; job >= 0; --job) CHECK(results[job] == draw(fresh, job));
}

TEST_CASE("cells use their height, share a baseline and keep characters apart") {
  const Face face(GENERATE(Builtin::kMono, Builtin::kSans));
  const Size cell = GENERATE(Size{6, 8}, Size{6, 12}, Size{8, 16}, Size{16, 32}, Size{120, 200});
  const Shades shades = GENERATE(Shades::kMono, Shades::kGrey);
  INFO(face.name() << " " << cell.width << "x" << cell.height << (shades == Shades::kMono ? " mono" : " grey"));
  const auto ink = [&](char32_t code) { return ink_of(cell_of(face, code, cell, shades)); };
  CHECK(ink(U'H').height * 10 >= cell.height * 6);
  for (const char32_t code : std::u32string(U"1EWxzÉ")) CHECK(ink(code).bottom() == ink(U'H').bottom());
  CHECK(ink(U'g').bottom() > ink(U'H').bottom());
  CHECK(ink(U'─').width == cell.width);
  CHECK(ink(U'│').height == cell.height);

  std::set<Bytes> shapes;
  std::set<int> levels;
  for (char32_t code = U'!'; code <= U'~'; ++code) {
    const Mask mask = cell_of(face, code, cell, shades);
    shapes.insert(to_bytes(mask.pixels()));
    levels.insert(mask.pixels().begin(), mask.pixels().end());
    if (code >= U'A' && code <= U'Z') CHECK(ink_of(mask).right() < cell.width);
  }
  CHECK_FALSE(shapes.contains(Bytes(cell.width * cell.height)));
  // In a proportional face `I`, `l` and `|` may be the same stroke.
  CHECK(shapes.size() >= (face.name() == "DejaVu Sans" ? 92 : 94));
  CHECK((levels == std::set{0, 255}) == (shades == Shades::kMono));
  CHECK(ink(0).empty());
  CHECK(ink(U'温').empty());
}

TEST_CASE("ideographs fill a square cell") {
  const Face mono(Builtin::kMono);
  const Face chinese(chinese_font());
  const Face* faces[] = {&mono, &chinese};
  for (const int side : {12, 16, 24, 64}) {
    const Rect ink = ink_of(render_cell(faces, U'赢', {side, side}, Shades::kMono));
    CHECK(std::min(ink.width, ink.height) * 100 >= side * 83);
    const Rect stop = ink_of(render_cell(faces, U'。', {side, side}, Shades::kMono));
    CHECK((stop.right() <= side / 2 && stop.y >= side / 2));
  }
}

TEST_CASE("bitmap faces keep their pixels") {
  const Face face(GENERATE(tiny_bdf("ISO10646", "1", 'F'), tiny_pcf()));
  const Face* faces[] = {&face};
  const char32_t codes[] = {U'F', 0, U'G'};
  CHECK(glyph_table(faces, codes, {4, 6}) == test::hex("E080C0808000 000000000000 000000000000"));
  CHECK(image::pack_bits(cell_of(face, U'F', {8, 8})) == test::hex("00 38 20 30 20 20 00 00"));
  CHECK(image::pack_bits(cell_of(face, U'F', {8, 12})) == test::hex("FCFC C0C0 F0F0 C0C0 C0C0 0000"));
  const Ink label = render({"FF", {&face}, 8});
  CHECK(label.size == Size{8, 8});
  CHECK(label.offset == Point{0, 1});
  CHECK(image::pack_bits(label.mask) == test::hex("EE 88 CC 88 88"));
  // A strike cannot shrink, and the measure must say so.
  CHECK(measure({"F", {&face}, 4}).size == Size{4, 6});
}

TEST_CASE("bitmap faces in older character sets are read as Unicode") {
  CHECK(Face(tiny_bdf("KOI8", "R", 0xE6)).has_glyph(U'Ф'));
  CHECK_FALSE(Face(tiny_bdf("KOI8", "R", 0xE6)).has_glyph(U'æ'));
  CHECK(Face(tiny_bdf("microsoft", "cp1251", 0xD4)).has_glyph(U'Ф'));
  CHECK(Face(tiny_bdf("GB2312.1980", "0", 0x3021)).has_glyph(U'啊'));
  CHECK(Face(tiny_bdf("FontSpecific", "0", 'F')).has_glyph(U'F'));
}

}  // namespace panelc::fonts
