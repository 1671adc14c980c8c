#include "formats/audio/wav.h"

namespace panelc::audio {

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
