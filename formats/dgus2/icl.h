#pragma once

#include <map>

#include "formats/bytes.h"
#include "formats/image/geometry.h"
#include "formats/strong.h"

// Image libraries (.icl), which hold both page backgrounds and icons.

namespace panelc::dgus2 {

/// The largest JPEG that the vendor's packer accepts for each chip.
inline constexpr std::uint64_t kMaxJpegBytesT5l1 = 253'942;
inline constexpr std::uint64_t kMaxJpegBytesT5l2 = 778'230;

/// One image, as views into the library's bytes.
struct IclImage {
  Size size;
  std::size_t offset = 0;  ///< Of its record.
  ByteView head;           ///< The JPEG up to the end of its SOS segment, with any filler.
  ByteView body;           ///< The rest, with any closing zeros.
};

struct Icl {
  std::map<ImageId, IclImage> images;
  bool aligned = true;  ///< Whether every record and body starts on a multiple of 4, as kernels from 3.6 on need.
};

/// Reads every variant. `file` must outlive the result, and may go on past the library's end, as flash does.
/// Throws FormatError.
Icl read_icl(ByteView file);

/// The JPEG that was packed, without the library's filler. Throws FormatError.
Bytes to_jpeg(const IclImage& image);

/// Why a display may not take this JPEG, such as `it is progressive`. Empty if its headers are like those in vendor
/// files. Throws FormatError if they are damaged.
std::string jpeg_objection(ByteView jpeg);

enum class IclSpacing {
  kTight,
  kGaps,  ///< Zeros follow each record, up to a quarter of its length, so that a small change rarely moves the next.
};

/// The aligned variant. With `share_records`, equal JPEGs are stored once, which no vendor file does.
Bytes write_icl(const std::map<ImageId, Bytes>& jpegs, bool share_records = false,
                IclSpacing spacing = IclSpacing::kTight);

}  // namespace panelc::dgus2
