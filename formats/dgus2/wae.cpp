#include "formats/dgus2/wae.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/dgus2/container.h"

namespace panelc::dgus2 {
namespace {

constexpr std::size_t kWaeCodingAt = 0x0F;
constexpr std::size_t kWaeIndexAt = 0x10;
constexpr std::size_t kWaeEntryBytes = 8;
constexpr std::size_t kWaeAlignment = 4096;
/// The vendor's tool fades each clip in over 5 ms.
constexpr int kFadeSamples = 160;

constexpr std::uint8_t kNegativeCode = 0x80;
/// Thresholds count in sixteenths of a sample's magnitude.
constexpr int kThresholdUnit = 16;
/// The least magnitude of each code. It is close to A-law, but is not G.711.
constexpr std::array<int, 128> kThresholds = {
    0,    1,    2,    3,    4,    5,    6,    7,    8,    9,    10,   11,   12,   13,  14,  15,  16,   17,   18,
    19,   20,   21,   22,   23,   24,   25,   26,   27,   28,   29,   30,   31,   32,  33,  35,  37,   39,   41,
    43,   45,   47,   49,   51,   53,   55,   57,   60,   64,   67,   70,   73,   76,  79,  82,  86,   90,   94,
    98,   103,  107,  112,  117,  122,  128,  133,  139,  145,  152,  159,  166,  173, 180, 188, 196,  205,  214,
    224,  234,  244,  255,  267,  279,  291,  304,  317,  332,  346,  362,  378,  394, 412, 430, 449,  469,  490,
    511,  534,  558,  582,  608,  635,  663,  693,  723,  755,  789,  824,  860,  898, 938, 980, 1023, 1069, 1116,
    1165, 1217, 1271, 1327, 1386, 1447, 1511, 1578, 1648, 1721, 1798, 1877, 1960, 2047};

std::uint8_t compand(int sample) {
  const int magnitude = std::min(std::abs(sample), INT16_MAX) / kThresholdUnit;
  const auto code = std::ranges::upper_bound(kThresholds, magnitude) - kThresholds.begin() - 1;
  return static_cast<std::uint8_t>(code | (sample < 0 ? kNegativeCode : 0));
}

/// The middle of the samples that have this code; silence stays 0.
int expand(std::uint8_t code) {
  if (code == 0) return 0;
  const std::size_t step = code % kNegativeCode;
  const int next = step + 1 < kThresholds.size() ? kThresholds[step + 1] : kThresholds[step] + 1;
  const int magnitude = (kThresholds[step] + next) * kThresholdUnit / 2;
  return code >= kNegativeCode ? -magnitude : magnitude;
}

/// sample x numerator / denominator, with halves rounded away from zero.
int scale_sample(int sample, int numerator, int denominator) {
  return (2 * sample * numerator + (sample < 0 ? -denominator : denominator)) / (2 * denominator);
}

}  // namespace

Wae read_wae(ByteView file) {
  const std::optional<Container> container = read_container(file);
  if (!container || container->kind != ContainerKind::kAudio) throw FormatError("it is not a sound library");
  ByteReader reader(file, Endian::kBig);
  const int coding = reader.seek(kWaeCodingAt).u8();
  if (coding > static_cast<int>(WaeCoding::kCompanded))
    throw FormatError(fmt::format("its coding, {}, is unknown", coding));
  Wae wae{static_cast<WaeCoding>(coding)};
  // The header counts clips, not IDs, so the index runs up to the first clip.
  std::size_t index_end = std::min<std::uint64_t>(file.size(), container->size);
  std::size_t total = 0;
  for (int id = 0; id <= kLastClipId && reader.position() + kWaeEntryBytes <= index_end; ++id) {
    const std::size_t offset = reader.u32();
    const std::size_t length = reader.u32();
    if (offset == 0) continue;
    if (offset < reader.position()) throw FormatError(fmt::format("clip {} lies inside the index", id));
    if (offset + length > file.size()) throw FormatError(fmt::format("clip {} runs past the end of the file", id));
    total += length;
    if (total > file.size()) throw FormatError(fmt::format("clip {} overlaps another", id));
    index_end = std::min(index_end, offset);
    wae.clips[id] = to_bytes(reader.slice(offset, length));
  }
  return wae;
}

Bytes write_wae(const Wae& wae) {
  const int highest = wae.clips.empty() ? 0 : wae.clips.rbegin()->first;
  ByteWriter writer = begin_container(ContainerKind::kAudio);
  writer.u16(wae.clips.size()).u8(static_cast<int>(wae.coding));
  writer.fill(kWaeEntryBytes * (highest + 1)).align(kWaeAlignment);
  for (const auto& [id, clip] : wae.clips) {
    const std::size_t entry = kWaeIndexAt + kWaeEntryBytes * id;
    writer.patch(entry, writer.size(), 4);
    writer.patch(entry + 4, clip.size(), 4);
    writer.bytes(clip).align(kWaeAlignment);
  }
  return finish_container(writer);
}

Bytes encode_clip(const audio::Samples& samples) {
  Bytes clip(samples.size() + 1);
  for (std::size_t n = 0; n < samples.size(); ++n) {
    clip[n] = compand(n < kFadeSamples ? scale_sample(samples[n], static_cast<int>(n) + 1, kFadeSamples) : samples[n]);
  }
  return clip;
}

audio::Samples decode_clip(ByteView clip, WaeCoding coding) {
  audio::Samples samples;
  if (coding == WaeCoding::kPcm16) {
    for (ByteReader reader(clip, Endian::kLittle); reader.remaining() >= 2;)
      samples.push_back(static_cast<std::int16_t>(reader.u16()));
    return samples;
  }
  for (const std::uint8_t code : clip) samples.push_back(static_cast<std::int16_t>(expand(code)));
  if (clip.size() < 2 || clip.back() != 0) return samples;

  // Take out the fade and the silent sample, unless the clip turns out not to have been made with them.
  audio::Samples source(samples.begin(), samples.end() - 1);
  for (std::size_t n = 0; n < std::min<std::size_t>(source.size(), kFadeSamples); ++n) {
    const int unfaded = scale_sample(source[n], kFadeSamples, static_cast<int>(n) + 1);
    source[n] = static_cast<std::int16_t>(std::clamp(unfaded, INT16_MIN, INT16_MAX));
  }
  return std::ranges::equal(encode_clip(source), clip) ? source : samples;
}

}  // namespace panelc::dgus2
