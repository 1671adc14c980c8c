#pragma once

#include <vector>

#include "formats/image/decode.h"
#include "formats/image/jpeg.h"

namespace panelc::test {

inline constexpr image::JpegStyle kFullFitted{image::Chroma::k444, image::Huffman::kFitted};
inline constexpr image::JpegStyle kHalvedStandard{image::Chroma::k420, image::Huffman::kStandard};

struct PlainJpeg {
  std::size_t bytes = 0;
  double psnr = 0;
};

/// libjpeg at each quality from 1.
inline std::vector<PlainJpeg> every_plain_jpeg(const Image& picture, image::JpegStyle style) {
  std::vector<PlainJpeg> all;
  for (int quality = 1; quality <= 100; ++quality) {
    const Bytes file = image::encode_jpeg(picture, style, quality);
    all.push_back({file.size(), image::psnr(picture, image::decode(file))});
  }
  return all;
}

}  // namespace panelc::test
