#pragma once

#include "formats/bytes.h"
#include "formats/image/image.h"

namespace panelc::image {

enum class Chroma { k444, k420, kOther };
enum class Huffman { kStandard, kFitted };
/// Whether quantiser tables are chosen for each picture, or are those of one of libjpeg's qualities.
enum class Quantisers { kFitted, kLibjpeg };

inline constexpr int kFinestJpegQuality = 100;

/// One combination that a display is known to accept.
struct JpegStyle {
  Chroma chroma = Chroma::k444;
  Huffman huffman = Huffman::kFitted;
  friend bool operator==(JpegStyle, JpegStyle) = default;
};

struct JpegSegment {
  std::uint8_t marker = 0;  ///< The byte after FF.
  std::size_t offset = 0;   ///< Of the FF.
  std::size_t size = 0;     ///< Marker and length field included.
};

/// What a JPEG's headers say, up to and including its first SOS.
struct JpegStructure {
  Size size;  ///< As stored, whatever Exif says.
  bool baseline = false;
  bool progressive = false;
  int components = 0;
  JpegStyle style;
  int restart_interval = 0;
  int exif_orientation = 1;
  std::vector<JpegSegment> segments;
};

/// Throws FormatError if the headers are damaged.
JpegStructure analyse_jpeg(ByteView file);

/// The pixels as a display shows them: Exif rotation is ignored.
Image decode_jpeg_as_stored(ByteView file);

/// Baseline, with IJG quantisers at `quality` (1 to 100): SOI, APP0, two DQT, SOF0, four DHT, SOS, EOI.
Bytes encode_jpeg(const Image& picture, JpegStyle style, int quality);

/// Summed over red, green and blue. The pictures must be of one size.
std::uint64_t squared_error(const Image& a, const Image& b);
/// Over red, green and blue, in dB. Equal pictures give kLosslessPsnr.
double psnr(const Image& a, const Image& b);
double psnr(std::uint64_t squared_error, Size size);
inline constexpr double kLosslessPsnr = 99;

}  // namespace panelc::image
