#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "fonts/glyph_table.h"
#include "formats/audio/decode.h"
#include "formats/dgus2/container.h"
#include "formats/dgus2/dot_font.h"
#include "formats/dgus2/grey_font.h"
#include "formats/dgus2/wae.h"
#include "formats/image/pixels.h"
#include "tests/support/test.h"

namespace panelc::dgus2 {
namespace {

Bytes corpus_file(const std::string& relative) {
  return system::read_file(test::shared_path("corpus/dgus2/" + relative));
}

struct WavShape {
  int rate = kWaeRate;
  int channels = 1;
  int bits = 16;
  bool floating = false;
};

/// A tenth of a second of a 1 kHz tone at half scale. Of two channels, one is louder and one quieter.
Bytes tone_wav(WavShape shape, double hertz = 1000) {
  ByteWriter data(Endian::kLittle);
  for (int n = 0; n < shape.rate / 10; ++n) {
    for (int channel = 0; channel < shape.channels; ++channel) {
      const double gain = shape.channels == 1 ? 0.5 : 0.25 + 0.5 * channel;
      const double value = gain * std::sin(2 * std::numbers::pi * hertz * n / shape.rate);
      const std::int64_t whole = std::llround(std::ldexp(value, shape.bits - 1)) + (shape.bits == 8 ? 128 : 0);
      data.number(shape.floating ? std::bit_cast<std::uint32_t>(static_cast<float>(value)) : whole, shape.bits / 8);
    }
  }
  const int frame = shape.channels * shape.bits / 8;
  ByteWriter file(Endian::kLittle);
  file.text("RIFF").u32(36 + data.size()).text("WAVEfmt ").u32(16).u16(shape.floating ? 3 : 1).u16(shape.channels);
  file.u32(shape.rate).u32(shape.rate * frame).u16(frame).u16(shape.bits).text("data").u32(data.size());
  return file.bytes(data.view()).finish();
}

/// How far the middle of a clip strays from a 1 kHz tone of this amplitude.
double worst_error(const audio::Samples& samples, double amplitude) {
  double worst = 0;
  for (std::size_t n = 400; n + 400 < samples.size(); ++n) {
    const double wanted = amplitude * std::sin(2 * std::numbers::pi * 1000 * static_cast<double>(n) / kWaeRate);
    worst = std::max(worst, std::abs(samples[n] - wanted));
  }
  return worst;
}

std::string wav_failure(ByteView file) {
  try {
    audio::decode(file, kWaeRate);
  } catch (const Error& error) {
    return error.check + ": " + error.what();
  }
  return "";
}

Rect ink_box(const Mask& glyph) {
  Rect box;
  for (int y = 0; y < glyph.height(); ++y) {
    for (int x = 0; x < glyph.width(); ++x) box = glyph.at(x, y) != 0 ? enclosure(box, {x, y, 1, 1}) : box;
  }
  return box;
}

TEST_CASE("all nine clips of the corpus encode to the vendor's samples") {
  REQUIRE_CORPUS();
  const Wae vendor = read_wae(corpus_file("clock/DWIN_SET/40.wae"));
  const std::vector<std::string> names = system::list_folder(test::shared_path("corpus/dgus2/clock/Sounds"));
  REQUIRE(names.size() == 9);
  for (const std::string& name : names) {
    INFO(name);
    const Bytes clip = encode_clip(audio::decode(corpus_file("clock/Sounds/" + name), kWaeRate));
    CHECK((clip == vendor.clips.at(name.front() - '0')));
  }
}

TEST_CASE("the vendor's sound library is written back byte for byte, also by way of WAV") {
  REQUIRE_CORPUS();
  const Bytes file = corpus_file("clock/DWIN_SET/40.wae");
  Wae library = read_wae(file);
  CHECK(library.clips.size() == 11);
  for (auto& [id, clip] : library.clips) {
    clip = encode_clip(audio::decode(audio::encode_wav(decode_clip(clip, library.coding), kWaeRate), kWaeRate));
  }
  CHECK((write_wae(library) == file));
}

TEST_CASE("a clip is companded, faded in and closed with silence") {
  audio::Samples samples(160, 16000);
  samples.insert(samples.end(), {0, -1, 15, 16, 527, 528, -16368, 32767, -32768});
  const Bytes clip = encode_clip(samples);
  CHECK(clip.front() == 100 / 16);
  CHECK(to_hex(ByteView(clip).subspan(160)) == "00 80 00 01 20 21 EF 7F FF 00");

  const Bytes file = write_wae({WaeCoding::kCompanded, {{2, clip}}});
  CHECK(is_intact_container(file));
  CHECK(file.size() == 8192);
  CHECK(to_hex(ByteView(file).subspan(12, 4)) == "03 00 01 01");
  CHECK(to_hex(ByteView(file).subspan(32, 8)) == "00 00 10 00 00 00 00 AA");
  CHECK_THROWS_AS(read_wae(ByteView(file).first(4100)), FormatError);
}

TEST_CASE("every kind of WAV gives the same tone") {
  const WavShape shape = GENERATE(WavShape{}, WavShape{8000}, WavShape{11025, 1, 8}, WavShape{22050, 2},
                                  WavShape{44100, 2, 24}, WavShape{48000, 1, 32}, WavShape{192000, 2, 32, true});
  INFO(shape.rate << " Hz, " << shape.channels << " channels, " << shape.bits << " bits");
  const audio::Samples samples = audio::decode(tone_wav(shape), kWaeRate);
  CHECK(std::abs(static_cast<int>(samples.size()) - 3200) <= 1);
  CHECK(worst_error(samples, 16384) < (shape.bits == 8 ? 256 : 32));
}

TEST_CASE("a tone that the display cannot carry is filtered out, and not folded down") {
  CHECK(worst_error(audio::decode(tone_wav({96000}, 31000), kWaeRate), 0) < 4);
}

TEST_CASE("a damaged WAV is an error that says why") {
  const Bytes good = tone_wav({});
  const auto with = [&](std::size_t offset, std::string_view digits) {
    Bytes file = good;
    std::ranges::copy(test::hex(digits), &file[offset]);
    return file;
  };
  CHECK_CONTAINS(wav_failure(ByteView(good).first(1044)), "cut short: it has 1000 of its 6400 bytes");
  CHECK_CONTAINS(wav_failure(as_bytes("ID3 and then some MP3")), "not a WAV, AIFF, FLAC, Ogg or MP3 file");
  CHECK_CONTAINS(wav_failure(with(20, "77 77")), "unknown coding");
  CHECK_CONTAINS(wav_failure(with(24, "01 00 00 00")), "1 samples a second");
  CHECK_CONTAINS(wav_failure(audio::encode_wav({}, kWaeRate)), "no samples");
  CHECK_CONTAINS(wav_failure(audio::encode_wav(audio::Samples(601'000), 1000)), "limit: the clip lasts 601 s");
  Bytes not_a_number = tone_wav({kWaeRate, 1, 32, true});
  std::fill(not_a_number.end() - 4, not_a_number.end(), 0xFF);
  CHECK_CONTAINS(wav_failure(not_a_number), "not a number");
  for (std::size_t size = 0; size < 50; ++size) CHECK_CONTAINS(wav_failure(ByteView(good).first(size)), "damaged-file");
  // As written to a pipe, with no length.
  CHECK(audio::decode(with(40, "FF FF FF FF"), kWaeRate) == audio::decode(good, kWaeRate));
}

TEST_CASE("glyphs lie where the encodings put them") {
  CHECK(font_zero_offset(4, 1) == 8);
  CHECK(font_zero_offset(5, 0) == 128 * 8);
  CHECK(font_zero_offset(kFontZeroWidest, kFontZeroCodes) == kFontZeroBytes);
  CHECK(glyph_index(Encoding::kGb2312, 0xFEFE) == 8835);
  CHECK(glyph_index(Encoding::kGbk, 0x8180) == 63);
  CHECK(glyph_index(Encoding::kGbk, 0xFEFE) == 23939);
  CHECK(glyph_index(Encoding::kBig5, 0xA2A1) == 157 + 63);
  CHECK(glyph_index(Encoding::kShiftJis, 0xE040) == 31 * 189);
  CHECK_FALSE(glyph_index(Encoding::kGbk, 0x817F));
  CHECK_FALSE(glyph_index(Encoding::kGb2312, 0x8140));
  CHECK(read_dot_glyph(Bytes(10, 0xFF), 8, {8, 4}) == Mask({8, 4}));
}

TEST_CASE("the vendors' dot-matrix fonts have the expected shapes at our offsets") {
  REQUIRE_CORPUS();
  const Bytes zero = corpus_file("clock/DWIN_SET/0_DWIN_ASC.HZK");
  CHECK(zero.size() == kFontZeroBytes);
  for (const int width : {12, 23, 64}) {
    const auto box = [&](char c) {
      return ink_box(read_dot_glyph(zero, font_zero_offset(width, c), {width, 2 * width}));
    };
    CHECK(box(' ').empty());
    CHECK(box('_').width > 2 * box('_').height);
    CHECK(box('|').height > 4 * box('|').width);
    CHECK(box('.').y > width);
  }

  // U+4E00 is one level stroke and U+4E28 one upright stroke.
  const Bytes gbk = corpus_file("tutorial-04/DWIN_SET/48.bin");
  const Size cell{24, 24};
  CHECK(gbk.size() == fonts::gbk_codes().size() * image::packed_size(cell));
  const auto glyph = [&](std::uint16_t code) {
    return read_dot_glyph(gbk, *glyph_index(Encoding::kGbk, code) * image::packed_size(cell), cell);
  };
  CHECK(fonts::gbk_codes().at(*glyph_index(Encoding::kGbk, 0xD2BB)) == U'一');
  CHECK(ink_box(glyph(0xD2BB)).width > 4 * ink_box(glyph(0xD2BB)).height);
  CHECK(ink_box(glyph(0xD8AD)).height > 4 * ink_box(glyph(0xD8AD)).width);
}

TEST_CASE("the vendor's grey font of many sizes is written back byte for byte") {
  REQUIRE_CORPUS();
  const Bytes file = corpus_file("factory-demo/DWIN_SET/0.bin");
  const std::vector<GreyFace> faces = read_grey_font(file);
  CHECK(faces.size() == 14);
  CHECK(face_for_width(faces, 27).cell == Size{24, 48});
  CHECK((write_grey_family(faces) == file));
  CHECK_THROWS_AS(read_grey_font(ByteView(file).first(file.size() / 2)), FormatError);
}

TEST_CASE("a grey font of one size stores whole cells with padded rows") {
  Mask ink({2, 2});
  ink.at(0, 0) = 0xFF;
  ink.at(1, 1) = 0x33;
  const GreyFace face{{3, 2}, {{U' ', {GreyGlyph::Kind::kSpace, 1}}, {U'!', {GreyGlyph::Kind::kInk, 2, ink}}}};
  const Bytes file = write_grey_font(face);
  CHECK(is_intact_container(file));
  CHECK(to_hex(ByteView(file).subspan(0x0C, 11)) == "01 00 01 00 00 80 00 04 03 02 01");
  CHECK(to_hex(ByteView(file).subspan(0x100 + 5 * ' ', 10)) == "01 30 00 00 00 02 F0 00 06 00");
  CHECK(to_hex(ByteView(file).subspan(0x600)) == "F0 00 03 00");
  CHECK(read_grey_font(file) == std::vector{face});
}

}  // namespace
}  // namespace panelc::dgus2
