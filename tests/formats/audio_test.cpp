#include <sndfile.h>

#include <cmath>
#include <numbers>

#include "formats/audio/decode.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

constexpr int kToneRate = 48000;

/// A second of 440 Hz.
audio::Samples plain_tone() {
  audio::Samples tone(kToneRate);
  for (int i = 0; i < kToneRate; ++i) {
    tone[i] = static_cast<std::int16_t>(10000 * std::sin(2 * std::numbers::pi * 440 * i / kToneRate));
  }
  return tone;
}

Bytes tone_file(int format) {
  const TempFolder folder;
  SF_INFO info{.samplerate = kToneRate, .channels = 1, .format = format};
  SNDFILE* file = sf_open((folder / "tone").c_str(), SFM_WRITE, &info);
  REQUIRE(file != nullptr);
  sf_write_short(file, plain_tone().data(), kToneRate);
  sf_close(file);
  return system::read_file(folder / "tone");
}

}  // namespace

TEST_CASE("FLAC, AIFF, Ogg and MP3 sounds are read whole, or refused") {
  const audio::Samples tone = plain_tone();
  const auto [format, tolerance] = GENERATE(table<int, int>({{SF_FORMAT_FLAC | SF_FORMAT_PCM_16, 0},
                                                             {SF_FORMAT_AIFF | SF_FORMAT_PCM_16, 0},
                                                             {SF_FORMAT_OGG | SF_FORMAT_VORBIS, 1000},
                                                             {SF_FORMAT_OGG | SF_FORMAT_OPUS, 1000},
                                                             {SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III, 1000}}));
  INFO(format);
  const Bytes file = tone_file(format);
  const audio::Samples heard = audio::decode(file, kToneRate);
  REQUIRE(heard.size() == tone.size());
  int worst = 0;
  for (int i = kToneRate / 4; i < kToneRate / 2; ++i) worst = std::max(worst, std::abs(heard[i] - tone[i]));
  CHECK(worst <= tolerance);
  Bytes tagged = hex("49 44 33 03 00 00 00 00 00 02 41 41");
  append(tagged, file);
  CHECK(audio::decode(tagged, kToneRate) == heard);
  CHECK_CONTAINS(failure_of([&] { audio::decode(ByteView(file).first(file.size() * 9 / 10), kToneRate); }),
                 "cut short");
}

TEST_CASE("an MP3 file that does not state its length loses nothing") {
  Bytes file = tone_file(SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III);
  file.at(as_text(file).find("Xing")) = 0;
  std::size_t heard = 0;
  const std::string failure = failure_of([&] { heard = audio::decode(file, kToneRate).size(); });
  INFO(failure << heard);
  CHECK((heard >= kToneRate || failure.find("does not state its length") != std::string::npos));
}

TEST_CASE("a sound of another format is named") {
  const auto failure = [](std::string_view digits) {
    return failure_of([&] { audio::decode(hex(digits), kToneRate); });
  };
  CHECK_CONTAINS(failure("00 00 00 20 66 74 79 70 4D 34 41 20"),
                 "M4A (AAC) file, which cannot be used as a sound [unsupported-format]");
  CHECK_CONTAINS(failure("FF F1 50 80"), "an AAC file");
  CHECK_CONTAINS(failure("4D 54 68 64"), "MIDI");
}

}  // namespace panelc::test
