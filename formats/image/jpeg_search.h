#pragma once

#include <array>

#include "formats/image/jpeg.h"

namespace panelc::image {

/// Each rung takes a bit to be worth a sixteenth of an octave more error than the rung before: about 0.15 dB, and 1%
/// of the bytes.
inline constexpr int kRungsPerOctave = 16;
inline constexpr int kOctaves = 22;
inline constexpr int kCoarsestRung = kOctaves * kRungsPerOctave;

/// What one encoding measured, by encoding and decoding it.
struct JpegTrial {
  JpegStyle style;
  int quality = 0;  ///< libjpeg's, or 0 if the quantiser tables are fitted.
  /// The rung of jpeg_at_rung() that it is most like.
  int rung = 0;
  std::uint64_t bytes = 0;
  std::uint64_t error = 0;                    ///< As squared_error().
  std::array<float, kOctaves + 1> outlook{};  ///< For foreseen_bytes().
};

struct FoundJpeg {
  JpegTrial trial;
  Bytes file;
};

struct JpegAim {
  double psnr = 0;
  /// An exact aim gets the smallest file that a long search finds, and libjpeg makes none smaller at any quality.
  /// Another gets a short search, and no steps so coarse that text would suffer, however much of the picture is empty.
  bool exact = true;
  Quantisers quantisers = Quantisers::kFitted;
};

/// The smallest encoding found that reaches the aim. If that is out of reach, the aim becomes the best that is not, or
/// 0.1 dB less if it is not exact.
FoundJpeg smallest_jpeg(const Image& picture, std::span<const JpegStyle> styles, JpegAim aim);

/// The encoding on a rung from 0 to kCoarsestRung. Pictures on one rung share their bytes with the least error in all.
FoundJpeg jpeg_at_rung(const Image& picture, JpegStyle style, Quantisers quantisers, int rung);

/// What jpeg_at_rung() will take, to a few percent, on a rung past that of `aim`, which smallest_jpeg() found. `known`
/// is `aim` or a trial past it, the nearer to `rung` the better.
double foreseen_bytes(const JpegTrial& aim, const JpegTrial& known, int rung);

}  // namespace panelc::image
