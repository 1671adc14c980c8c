#pragma once

#include "formats/dgus2/touch_controls.h"

// The touch file, in slot 13.

namespace panelc::dgus2 {

/// A record is one to four blocks, and each block after its first begins with the marker.
inline constexpr int kTouchBlockBytes = 16;
inline constexpr int kTouchBlockMarker = 0xFE;
inline constexpr int kMaxTouchRecordBytes = 64;

/// How a record's first word is shared; the value is the number of bits that the page has.
enum class SoundPacking {
  kNew = 12,  ///< Documented, and written by editor 8.2.
  kOld = 10,  ///< Written by editors 7.x.
};

struct TouchFile {
  SoundPacking packing = SoundPacking::kNew;
  std::vector<TouchControl> controls;  ///< Where two on a page overlap, the earlier one wins.
};

/// Reads up to the closing FF FF. The file does not say which packing it has, so that is inferred, with the help of the
/// highest page that other files know. Throws FormatError.
TouchFile read_touch_file(ByteView file, PageId highest_page = {});
Bytes write_touch_file(const TouchFile& file);

}  // namespace panelc::dgus2
