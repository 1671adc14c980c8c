#include <cmath>
#include <cstdlib>

#include "formats/image/jpeg.h"
#include "formats/image/libjpeg.h"

namespace panelc::image {

Bytes encode_jpeg(const Image& picture, JpegStyle style, int quality) {
  struct Output {
    unsigned char* data = nullptr;
    unsigned long size = 0;
    ~Output() { std::free(data); }
  } output;
  JpegHandle<jpeg_compress_struct> jpeg;
  jpeg_compress_struct& codec = jpeg.codec;
  jpeg.errors.guard([&] {
    jpeg_create_compress(&codec);
    jpeg_mem_dest(&codec, &output.data, &output.size);
    codec.image_width = picture.width();
    codec.image_height = picture.height();
    codec.input_components = sizeof(Color);
    codec.in_color_space = JCS_EXT_RGBX;
    jpeg_set_defaults(&codec);
    jpeg_set_quality(&codec, quality, TRUE);
    codec.optimize_coding = style.huffman == Huffman::kFitted ? TRUE : FALSE;
    codec.comp_info[0].h_samp_factor = codec.comp_info[0].v_samp_factor = style.chroma == Chroma::k420 ? 2 : 1;
    jpeg_start_compress(&codec, TRUE);
    for (int y = 0; y < picture.height(); ++y) {
      auto* row = reinterpret_cast<JSAMPROW>(const_cast<Color*>(picture.row(y).data()));
      jpeg_write_scanlines(&codec, &row, 1);
    }
    jpeg_finish_compress(&codec);
  });
  return {output.data, output.data + output.size};
}

double psnr(const Image& a, const Image& b) {
  if (a.size() != b.size()) throw std::invalid_argument("pictures of different sizes have no PSNR");
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < a.pixels().size(); ++i) {
    const Color p = a.pixels()[i];
    const Color q = b.pixels()[i];
    sum += (p.r - q.r) * (p.r - q.r) + (p.g - q.g) * (p.g - q.g) + (p.b - q.b) * (p.b - q.b);
  }
  return sum == 0 ? kLosslessPsnr : std::min(kLosslessPsnr, 10 * std::log10(255.0 * 255 * 3 * a.pixels().size() / sum));
}

}  // namespace panelc::image
