#include "formats/image/jpeg_blocks.h"
#include "formats/image/libjpeg.h"

namespace panelc::image {
namespace {

int luma_sampling(Chroma chroma) {
  return chroma == Chroma::k420 ? 2 : 1;
}

/// A compressor that is set up for one picture and writes to memory.
class JpegWriter : jpeg_destination_mgr {
 public:
  JpegWriter(Size size, JpegStyle style, int quality) : jpeg_destination_mgr() {
    init_destination = [](j_compress_ptr codec) { grow(codec); };
    empty_output_buffer = grow;
    term_destination = [](j_compress_ptr) {};
    run([&](jpeg_compress_struct& codec) {
      jpeg_create_compress(&codec);
      codec.dest = this;
      codec.image_width = size.width;
      codec.image_height = size.height;
      codec.input_components = sizeof(Color);
      codec.in_color_space = JCS_EXT_RGBX;
      jpeg_set_defaults(&codec);
      jpeg_set_quality(&codec, quality, TRUE);
      codec.optimize_coding = style.huffman == Huffman::kFitted ? TRUE : FALSE;
      codec.comp_info[0].h_samp_factor = codec.comp_info[0].v_samp_factor = luma_sampling(style.chroma);
    });
  }

  /// As JpegErrors::guard().
  template <class Calls>
  void run(Calls calls) {
    jpeg_.errors.guard([&] { calls(jpeg_.codec); });
  }

  Bytes finish() {
    run([](jpeg_compress_struct& codec) { jpeg_finish_compress(&codec); });
    bytes_.resize(bytes_.size() - free_in_buffer);
    return std::move(bytes_);
  }

 private:
  static boolean grow(j_compress_ptr codec) {
    constexpr std::size_t kFirstSize = 4096;
    auto& writer = *static_cast<JpegWriter*>(codec->dest);
    const std::size_t used = writer.bytes_.size();
    writer.bytes_.resize(std::max(2 * used, kFirstSize));
    writer.next_output_byte = writer.bytes_.data() + used;
    writer.free_in_buffer = writer.bytes_.size() - used;
    return TRUE;
  }

  JpegHandle<jpeg_compress_struct> jpeg_;
  Bytes bytes_;
};

/// Averages a block down into one quarter of another.
void shrink_into_quarter(const Block& from, Point quarter, Block& to) {
  for (int y = 0; y < kBlockSide / 2; ++y) {
    const Float4 left = from[4 * y] + from[4 * y + 2];
    const Float4 right = from[4 * y + 1] + from[4 * y + 3];
    to[2 * (4 * quarter.y + y) + quarter.x] =
        0.25F * Float4{left[0] + left[1], left[2] + left[3], right[0] + right[1], right[2] + right[3]};
  }
}

void store_levels(const Block& levels, JCOEF* to) {
  using Short4 = JCOEF __attribute__((vector_size(4 * sizeof(JCOEF))));
  for (const Float4 four : levels) {
    const auto narrow = __builtin_convertvector(to_int4(four), Short4);
    std::memcpy(to, &narrow, sizeof narrow);
    to += 4;
  }
}

}  // namespace

Bytes encode_jpeg(const Image& picture, JpegStyle style, int quality) {
  JpegWriter writer(picture.size(), style, quality);
  writer.run([&](jpeg_compress_struct& codec) {
    jpeg_start_compress(&codec, TRUE);
    for (int y = 0; y < picture.height(); ++y) {
      auto* row = reinterpret_cast<JSAMPROW>(const_cast<Color*>(picture.row(y).data()));
      jpeg_write_scanlines(&codec, &row, 1);
    }
  });
  return writer.finish();
}

JpegCoefficients::JpegCoefficients(const Image& picture, Chroma chroma) : size_(picture.size()), chroma_(chroma) {
  const int sampling = luma_sampling(chroma);
  const int unit = sampling * kBlockSide;
  const Size units{(size_.width + unit - 1) / unit, (size_.height + unit - 1) / unit};
  planes_[0] = Raster<Block>::uninitialized({units.width * sampling, units.height * sampling});
  for (int c = 1; c < kJpegComponents; ++c) planes_[c] = Raster<Block>::uninitialized(units);
  for (int y = 0; y < planes_[0].height(); ++y) {
    for (int x = 0; x < planes_[0].width(); ++x) {
      const ComponentBlocks samples = to_ycbcr(block_at(picture, {x * kBlockSide, y * kBlockSide}));
      for (int c = 0; c < kJpegComponents; ++c) {
        if (c == 0 || sampling == 1) {
          planes_[c].at(x, y) = samples[c];
        } else {
          shrink_into_quarter(samples[c], {x % 2, y % 2}, planes_[c].at(x / 2, y / 2));
        }
      }
    }
  }
  for (Raster<Block>& plane : planes_) {
    for (Block& block : plane.pixels()) block = forward_dct(block);
  }
}

Bytes JpegCoefficients::encode(Huffman huffman, int quality, float thrift) const {
  JpegWriter writer(size_, {chroma_, huffman}, quality);
  std::array<jvirt_barray_ptr, kJpegComponents> arrays{};
  writer.run([&](jpeg_compress_struct& codec) {
    auto* common = reinterpret_cast<j_common_ptr>(&codec);
    for (int c = 0; c < kJpegComponents; ++c) {
      arrays[c] = codec.mem->request_virt_barray(common, JPOOL_IMAGE, FALSE, planes_[c].width(), planes_[c].height(),
                                                 luma_sampling(chroma_));
    }
    jpeg_write_coefficients(&codec, arrays.data());
    for (int c = 0; c < kJpegComponents; ++c) {
      // An error in halved chroma shows in four pixels.
      const Quantiser quantiser(c, quality, c > 0 && chroma_ == Chroma::k420 ? thrift / 4 : thrift);
      for (int y = 0; y < planes_[c].height(); ++y) {
        JBLOCKROW to = *codec.mem->access_virt_barray(common, arrays[c], y, 1, TRUE);
        for (const Block& block : planes_[c].row(y)) store_levels(quantiser.levels(block), *to++);
      }
    }
  });
  return writer.finish();
}

}  // namespace panelc::image
