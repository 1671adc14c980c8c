#pragma once

#include "formats/audio/wav.h"

namespace panelc::audio {

/// No display's flash holds a longer clip.
inline constexpr int kMaxSeconds = 600;

/// A WAV, AIFF, FLAC, Ogg or MP3 file of any rate, depth and number of channels, mixed down and converted to `rate`.
/// For a lossless file the result is the same on every processor. Throws FormatError if the file is damaged, cut short,
/// empty or of another format, and Error with the check `limit` if it lasts longer than kMaxSeconds.
Samples decode(ByteView file, int rate);

}  // namespace panelc::audio
