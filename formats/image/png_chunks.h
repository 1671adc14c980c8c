#pragma once

#include "formats/image/codecs.h"

namespace panelc::image {

struct PngHeader {
  Size size;
  int depth = 0;
  int color_type = 0;
  bool interlaced = false;
};

/// The still picture, or the part of an animation that one frame changes.
struct PngFrame {
  Rect area;
  int delay_ms = 0;
  Disposal disposal = Disposal::kLeave;
  bool blends = false;
  std::vector<ByteView> data;

  std::size_t data_size() const;
};

/// The chunks that decide the pixels. One that is not there is empty.
struct PngChunks {
  PngHeader header;
  ByteView palette;
  ByteView transparency;
  ByteView profile;
  ByteView gamma;
  ByteView chromaticities;
  bool is_srgb = false;
  int orientation = 1;
  PngFrame still;
  std::vector<PngFrame> animation;  ///< The still picture may be its first frame, or no part of it.
};

enum class PngScan {
  kQuick,  ///< Leaves the CRCs, and a still picture that is cut short, to the decoder.
  kChecked,
};

PngChunks read_png_chunks(ByteView file, PngScan scan);
/// A frame as a file of its own. Its CRCs are zero.
Bytes png_of_frame(const PngChunks& png, const PngFrame& frame);

}  // namespace panelc::image
