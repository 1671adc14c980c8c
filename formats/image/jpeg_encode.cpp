#include "formats/image/jpeg.h"
#include "formats/image/libjpeg.h"

namespace panelc::image {
namespace {

/// Has libjpeg write to memory.
struct JpegDestination : jpeg_destination_mgr {
  JpegDestination() : jpeg_destination_mgr() {
    init_destination = [](j_compress_ptr codec) { grow(codec); };
    empty_output_buffer = grow;
    term_destination = [](j_compress_ptr) {};
  }

  static boolean grow(j_compress_ptr codec) {
    constexpr std::size_t kFirstSize = 4096;
    auto& to = *static_cast<JpegDestination*>(codec->dest);
    const std::size_t used = to.bytes.size();
    to.bytes.resize(std::max(2 * used, kFirstSize));
    to.next_output_byte = to.bytes.data() + used;
    to.free_in_buffer = to.bytes.size() - used;
    return TRUE;
  }

  Bytes bytes;
};

}  // namespace

Bytes encode_jpeg(const Image& picture, JpegStyle style, int quality) {
  JpegDestination file;
  JpegHandle<jpeg_compress_struct> jpeg;
  jpeg.errors.guard([&] {
    jpeg_compress_struct& codec = jpeg.codec;
    jpeg_create_compress(&codec);
    codec.dest = &file;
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
  file.bytes.resize(file.bytes.size() - file.free_in_buffer);
  return std::move(file.bytes);
}

}  // namespace panelc::image
