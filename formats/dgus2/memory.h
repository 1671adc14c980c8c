#pragma once

#include "formats/bytes.h"
#include "formats/strong.h"

// The display's variable RAM, whose addresses (VPs) count 16-bit words, and its picture in file 22.

namespace panelc::dgus2 {

inline constexpr std::uint32_t kVpCount = 0x10000;
/// Everything below belongs to the system, and is not loaded from file 22.
inline constexpr Address kFirstUserVp{0x1000};

inline constexpr int kCurveChannels = 8;
inline constexpr std::uint32_t kCurveWords = 0x800;

/// Where a curve channel keeps its samples. A graph variable has this for its address.
constexpr Address curve_buffer(int channel) {
  return Address(kFirstUserVp.value + kCurveWords * channel);
}
constexpr int curve_channel(Address buffer) {
  return static_cast<int>((buffer.value - kFirstUserVp.value) / kCurveWords);
}

/// The display keeps this many words at the VP of scrolling text; the text follows them.
inline constexpr int kScrollingTextHeadWords = 3;

/// The words that a string of at most `bytes` takes, with the FFFF that closes it.
constexpr int string_words(int bytes) {
  return (bytes + 1) / 2 + 1;
}

/// All of RAM, big-endian, VP v at byte 2v. A short file is taken to go on with zeros.
Bytes read_initial_values(ByteView file);
/// File 22 at the size that the vendor's editor writes: all of RAM and four zeros.
Bytes write_initial_values(ByteView ram);

}  // namespace panelc::dgus2
