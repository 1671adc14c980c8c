#pragma once

#include "formats/bytes.h"

namespace panelc::audio {

/// Mono, 16 bits.
using Samples = std::vector<std::int16_t>;

/// No display's flash holds a longer clip.
inline constexpr int kMaxSeconds = 600;

/// A WAV file of any rate, depth and number of channels, mixed down and converted to `rate`. The result is the same on
/// every processor. Throws FormatError if the file is damaged, cut short or empty, and Error with the check `limit` if
/// it lasts longer than kMaxSeconds.
Samples decode_wav(ByteView file, int rate);

Bytes encode_wav(const Samples& samples, int rate);

}  // namespace panelc::audio
