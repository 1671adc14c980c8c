#include "formats/audio/wav.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "formats/audio/resample.h"

namespace panelc::audio {
namespace {

constexpr double kFullScale = 32768;
constexpr int kLowestRate = 1000;
constexpr int kHighestRate = 768000;
/// Ten minutes at 48 kHz. It bounds the memory that a compressed or very fast file can take.
constexpr sf_count_t kMaxFrames = sf_count_t{kMaxSeconds} * 48000;
/// A program that writes to a pipe cannot go back for the length, and leaves this or more.
constexpr std::uint32_t kUnknownLength = 0x7FFFF000;

/// libsndfile plays what there is of a file that was cut short, so the chunks are checked here.
void require_whole_wav(ByteView file) {
  const std::string_view text = as_text(file);
  if (text.size() < 12 || !(text.starts_with("RIFF") || text.starts_with("RIFX")) || text.substr(8, 4) != "WAVE") {
    throw FormatError("this is not a WAV file", "convert it, for example with 'ffmpeg -i FILE clip.wav'");
  }
  ByteReader reader(file, text.starts_with("RIFF") ? Endian::kLittle : Endian::kBig);
  reader.seek(12);
  while (reader.remaining() >= 8) {
    const std::string_view name = as_text(reader.take(4));
    const std::uint32_t length = reader.u32();
    if (name == "data") {
      if (length <= reader.remaining() || length >= kUnknownLength) return;
      throw FormatError(
          fmt::format("the WAV file is cut short: it has {} of its {} bytes of samples", reader.remaining(), length));
    }
    reader.take(std::min<std::size_t>(std::size_t{length} + length % 2, reader.remaining()));
  }
  throw FormatError("the WAV file ends before its samples begin");
}

/// A file in memory, as libsndfile reads it.
struct WavStream {
  ByteView bytes;
  sf_count_t position = 0;

  static WavStream& of(void* self) { return *static_cast<WavStream*>(self); }
  static sf_count_t length(void* self) { return std::ssize(of(self).bytes); }
  static sf_count_t tell(void* self) { return of(self).position; }

  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    const sf_count_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? tell(self) : length(self);
    return of(self).position = base + std::clamp(offset, -base, length(self) - base);
  }

  static sf_count_t read(void* into, sf_count_t count, void* self) {
    count = std::clamp<sf_count_t>(count, 0, length(self) - tell(self));
    std::ranges::copy(of(self).bytes.subspan(tell(self), count), static_cast<std::uint8_t*>(into));
    of(self).position += count;
    return count;
  }
};

std::vector<double> read_mixed_down(SNDFILE* sound, const SF_INFO& info) {
  constexpr sf_count_t kFramesAtOnce = 1024;
  std::vector<double> mono;
  std::vector<double> frames(kFramesAtOnce * info.channels);
  while (std::ssize(mono) < info.frames) {
    const sf_count_t count = sf_readf_double(sound, frames.data(), kFramesAtOnce);
    if (count <= 0) throw FormatError("the WAV file's samples are damaged");
    for (sf_count_t frame = 0; frame < count; ++frame) {
      double sum = 0;
      for (int channel = 0; channel < info.channels; ++channel) sum += frames[frame * info.channels + channel];
      if (!std::isfinite(sum)) throw FormatError(fmt::format("sample {} of the WAV file is not a number", mono.size()));
      mono.push_back(std::clamp(sum / info.channels, -1.0, 1.0));
    }
  }
  return mono;
}

}  // namespace

Samples decode_wav(ByteView file, int rate) {
  require_whole_wav(file);
  WavStream stream{file};
  SF_VIRTUAL_IO io{WavStream::length, WavStream::seek, WavStream::read, nullptr, WavStream::tell};
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, decltype(&sf_close)> sound(sf_open_virtual(&io, SFM_READ, &info, &stream), sf_close);
  if (!sound) throw FormatError("the WAV file's header is damaged, or names an unknown coding", "save it as PCM");
  if (info.frames <= 0) throw FormatError("the WAV file holds no samples");
  if (info.samplerate < kLowestRate || info.samplerate > kHighestRate) {
    throw FormatError(fmt::format("the WAV file claims {} samples a second, which is not from {} to {}",
                                  info.samplerate, kLowestRate, kHighestRate));
  }
  const sf_count_t most = std::min(kMaxFrames, sf_count_t{kMaxSeconds} * info.samplerate);
  if (info.frames > most) {
    throw Error("limit", fmt::format("the clip lasts {} s, and at its rate the limit is {} s",
                                     info.frames / info.samplerate, most / info.samplerate));
  }

  Samples samples;
  for (const double value : resample(read_mixed_down(sound.get(), info), info.samplerate, rate)) {
    samples.push_back(
        static_cast<std::int16_t>(std::clamp(std::round(value * kFullScale), -kFullScale, kFullScale - 1)));
  }
  return samples;
}

Bytes encode_wav(const Samples& samples, int rate) {
  constexpr int kPcm = 1;
  constexpr int kSampleBytes = 2;
  constexpr int kFormatBytes = 16;
  const std::size_t length = samples.size() * kSampleBytes;
  ByteWriter out(Endian::kLittle);
  out.text("RIFF").u32(4 + 8 + kFormatBytes + 8 + length).text("WAVE");
  out.text("fmt ").u32(kFormatBytes).u16(kPcm).u16(1).u32(rate).u32(rate * kSampleBytes).u16(kSampleBytes).u16(16);
  out.text("data").u32(length);
  for (const std::int16_t sample : samples) out.u16(sample);
  return out.finish();
}

}  // namespace panelc::audio
