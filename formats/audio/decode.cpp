#include "formats/audio/decode.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "formats/audio/resample.h"
#include "formats/unsupported.h"

namespace panelc::audio {
namespace {

constexpr double kFullScale = 32768;
constexpr int kLowestRate = 1000;
constexpr int kHighestRate = 768000;
/// Ten minutes at 48 kHz. It bounds the memory that a compressed or very fast file can take.
constexpr sf_count_t kMaxFrames = sf_count_t{kMaxSeconds} * 48000;
/// A program that writes to a pipe cannot go back for the length, and leaves this or more.
constexpr std::uint32_t kUnknownLength = 0x7FFFF000;

/// A last frame and the usual tags.
constexpr sf_count_t kLongestMp3Tail = 2048;
constexpr const char* kConvertAdvice = "convert it, for example with 'ffmpeg -i FILE clip.wav'";

constexpr auto kForeignSounds = std::to_array<ForeignKind>({
    {4, "ftyp", "an MP4 or M4A (AAC) file"},
    {0, "\xFF\xF1", "an AAC file"},
    {0, "\xFF\xF9", "an AAC file"},
    {0, "ADIF", "an AAC file"},
    {0, "\x30\x26\xB2\x75", "a WMA file"},
    {0, "\x1A\x45\xDF\xA3", "a WebM or Matroska file"},
    {0, "\x0B\x77", "an AC-3 file"},
    {0, "#!AMR", "an AMR file"},
    {0, "MThd", "a MIDI file"},
    {0, "caff", "a CAF file"},
    {0, ".snd", "an AU file"},
    {0, "RF64", "an RF64 file"},
    {0, "riff", "a Wave64 file"},
    {0, "wvpk", "a WavPack file"},
    {0, "MAC ", "a Monkey's Audio file"},
    {8, "AVI ", "a video"},
    {28, "Speex", "an Ogg Speex file"},
    {29, "FLAC", "an Ogg FLAC file"},
    {29, "theora", "a video"},
    {0, "version https://git-lfs", "a Git LFS pointer", "run 'git lfs pull' to fetch the sound itself"},
});

struct SoundKind {
  std::string_view name;
  bool states_length = true;
};

// libsndfile plays what there is of a file that was cut short, so that is checked here.

void require_whole_chunks(ByteView file, Endian endian, std::string_view kind, std::string_view samples_chunk) {
  ByteReader reader(file, endian);
  reader.seek(12);
  while (reader.remaining() >= 8) {
    const std::string_view name = as_text(reader.take(4));
    const std::uint32_t length = reader.u32();
    if (name == samples_chunk) {
      if (length <= reader.remaining() || length >= kUnknownLength) return;
      throw FormatError(fmt::format("the {} file is cut short: it has {} of its {} bytes of samples", kind,
                                    reader.remaining(), length));
    }
    reader.take(std::min<std::size_t>(std::size_t{length} + length % 2, reader.remaining()));
  }
  throw FormatError(fmt::format("the {} file ends before its samples begin", kind));
}

void require_whole_ogg(ByteView file) {
  constexpr std::size_t kPageHeader = 27;  // It ends with the number of segments, whose lengths follow.
  constexpr std::size_t kFlagsOffset = 5;
  constexpr std::uint8_t kLastPage = 4;
  while (file.size() >= kPageHeader && as_text(file).starts_with("OggS")) {
    const std::size_t header = kPageHeader + file[kPageHeader - 1];
    std::size_t size = header;
    for (std::size_t i = kPageHeader; i < std::min(header, file.size()); ++i) size += file[i];
    if (size > file.size()) break;
    if ((file[kFlagsOffset] & kLastPage) != 0) {
      if (!as_text(file.subspan(size)).starts_with("OggS")) return;
      throw UnsupportedFormat("the Ogg file holds more than one stream", kConvertAdvice);
    }
    file = file.subspan(size);
  }
  throw FormatError("the Ogg file is cut short");
}

/// An ID3 tag gives its length in four bytes of seven bits, after six others.
ByteView without_id3(ByteView file) {
  constexpr std::size_t kHeader = 10;
  while (file.size() >= kHeader && as_text(file).starts_with("ID3")) {
    std::size_t size = 0;
    for (const std::uint8_t byte : file.subspan(6, 4)) size = size << 7 | (byte & 0x7F);
    file = file.subspan(std::min(kHeader + size, file.size()));
    while (!file.empty() && file.front() == 0) file = file.subspan(1);
  }
  return file;
}

/// Encoders state the length in the first frame: a name, flags, then the numbers of frames and of bytes.
SoundKind checked_mp3(ByteView file) {
  constexpr std::size_t kReach = 48;
  constexpr std::uint32_t kHasFramesAndBytes = 3;
  const std::string_view head = as_text(file).substr(0, kReach);
  const std::size_t name = std::min(head.find("Xing"), head.find("Info"));
  ByteReader reader(file, Endian::kBig);
  if (name == std::string_view::npos || (reader.seek(name + 4).u32() & kHasFramesAndBytes) != kHasFramesAndBytes) {
    return {"MP3", false};
  }
  const std::size_t length = reader.seek(name + 12).u32();
  // Some count the tags too.
  if (file.size() + file.size() / 100 < length) throw FormatError("the MP3 file is cut short");
  const ByteView rest = without_id3(file.subspan(std::min(length, file.size())));
  if (std::ssize(rest) > kLongestMp3Tail && rest.front() == 0xFF) {
    throw UnsupportedFormat("the MP3 file holds more than its header states", kConvertAdvice);
  }
  return {"MP3"};
}

SoundKind checked_kind(ByteView file) {
  const std::string_view text = as_text(file);
  if (const ForeignKind* kind = find_kind(kForeignSounds, text)) {
    throw UnsupportedFormat(fmt::format("this is {}, which cannot be used as a sound", kind->name),
                            kind->advice.empty() ? kConvertAdvice : std::string(kind->advice));
  }
  if ((text.starts_with("RIFF") || text.starts_with("RIFX")) && text.find("WAVE", 8) == 8) {
    require_whole_chunks(file, text.starts_with("RIFF") ? Endian::kLittle : Endian::kBig, "WAV", "data");
    return {"WAV"};
  }
  if (text.size() >= 12 && text.starts_with("FORM") && text.substr(8, 3) == "AIF") {
    require_whole_chunks(file, Endian::kBig, "AIFF", "SSND");
    return {"AIFF"};
  }
  if (text.starts_with("OggS")) {
    require_whole_ogg(file);
    return {"Ogg"};
  }
  if (text.starts_with("fLaC")) return {"FLAC"};
  if (file.size() > 1 && file[0] == 0xFF && file[1] >= 0xE0) return checked_mp3(file);
  throw FormatError("this is not a WAV, AIFF, FLAC, Ogg or MP3 file", kConvertAdvice);
}

/// A file in memory, as libsndfile reads it.
struct SoundStream {
  ByteView bytes;
  sf_count_t position = 0;

  static SoundStream& of(void* self) { return *static_cast<SoundStream*>(self); }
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

std::vector<double> read_mixed_down(SNDFILE* sound, const SF_INFO& info, const SoundKind& kind) {
  constexpr sf_count_t kFramesAtOnce = 1024;
  std::vector<double> mono;
  std::vector<double> frames(kFramesAtOnce * info.channels);
  while (std::ssize(mono) < info.frames) {
    const sf_count_t count = sf_readf_double(sound, frames.data(), kFramesAtOnce);
    if (count <= 0 && !kind.states_length && !mono.empty()) break;
    if (count <= 0) throw FormatError(fmt::format("the {} file is cut short, or its samples are damaged", kind.name));
    for (sf_count_t frame = 0; frame < count; ++frame) {
      double sum = 0;
      for (int channel = 0; channel < info.channels; ++channel) sum += frames[frame * info.channels + channel];
      if (!std::isfinite(sum))
        throw FormatError(fmt::format("sample {} of the {} file is not a number", mono.size(), kind.name));
      mono.push_back(std::clamp(sum / info.channels, -1.0, 1.0));
    }
  }
  return mono;
}

}  // namespace

Samples decode(ByteView file, int rate) {
  file = without_id3(file);
  const SoundKind kind = checked_kind(file);
  SoundStream stream{file};
  SF_VIRTUAL_IO io{SoundStream::length, SoundStream::seek, SoundStream::read, nullptr, SoundStream::tell};
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, decltype(&sf_close)> sound(sf_open_virtual(&io, SFM_READ, &info, &stream), sf_close);
  if (!sound)
    throw FormatError(fmt::format("the {} file's header is damaged, or names an unknown coding", kind.name),
                      kConvertAdvice);
  if (info.frames <= 0) throw FormatError(fmt::format("the {} file holds no samples", kind.name));
  if (info.frames == SF_COUNT_MAX)
    throw UnsupportedFormat(fmt::format("the {} file does not state its length", kind.name), kConvertAdvice);
  if (info.samplerate < kLowestRate || info.samplerate > kHighestRate) {
    throw FormatError(fmt::format("the {} file claims {} samples a second, which is not from {} to {}", kind.name,
                                  info.samplerate, kLowestRate, kHighestRate));
  }
  const sf_count_t most = std::min(kMaxFrames, sf_count_t{kMaxSeconds} * info.samplerate);
  if (info.frames > most) {
    throw Error("limit", fmt::format("the clip lasts {} s, and at its rate the limit is {} s",
                                     info.frames / info.samplerate, most / info.samplerate));
  }

  const std::vector<double> mono = read_mixed_down(sound.get(), info, kind);
  // libsndfile stops at a length that it guessed from the first frame, which is too short if later frames are smaller.
  if (!kind.states_length && std::ssize(mono) == info.frames && std::ssize(file) - stream.position > kLongestMp3Tail) {
    throw UnsupportedFormat("the MP3 file has a varying bit rate, but does not state its length", kConvertAdvice);
  }
  Samples samples;
  for (const double value : resample(mono, info.samplerate, rate)) {
    samples.push_back(
        static_cast<std::int16_t>(std::clamp(std::round(value * kFullScale), -kFullScale, kFullScale - 1)));
  }
  return samples;
}

}  // namespace panelc::audio
