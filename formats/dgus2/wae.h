#pragma once

#include <map>

#include "formats/audio/wav.h"

// The sound library of a DGUS II display.

namespace panelc::dgus2 {

inline constexpr int kWaeRate = 32000;
/// The play command has one byte for the clip.
inline constexpr int kLastClipId = 255;

enum class WaeCoding : std::uint8_t { kPcm16 = 0, kCompanded = 1 };

struct Wae {
  WaeCoding coding = WaeCoding::kCompanded;
  std::map<int, Bytes> clips;  ///< By ID, as stored.
};

/// Takes the padded and the packed form. Throws FormatError.
Wae read_wae(ByteView file);
/// Writes the padded form.
Bytes write_wae(const Wae& wae);

/// A companded clip as the vendor's tool stores samples at kWaeRate: faded in, and one silent sample longer.
Bytes encode_clip(const audio::Samples& samples);
/// Samples at kWaeRate. For a clip that encode_clip() or the vendor's tool made, encode_clip() gives it back exactly.
audio::Samples decode_clip(ByteView clip, WaeCoding coding);

}  // namespace panelc::dgus2
