#include <libdeflate.h>

#include "formats/image/kernels.h"
#include "formats/image/png.h"

namespace panelc::image {
namespace {

constexpr std::uint8_t kPngRgb = 2;
constexpr std::uint8_t kPngRgba = 6;
constexpr int kPngDeflateLevel = 1;

/// One filter for all rows: choosing for each would take longer than compressing.
template <int kChannels>
Bytes filtered_png_rows(const Image& image) {
  const std::size_t width = image.width();
  Bytes rows((1 + width * kChannels) * image.height());
  const std::vector<Color> zeros(width, kClear);
  std::uint8_t* to = rows.data();
  for (int y = 0; y < image.height(); ++y) {
    const Color* row = image.row(y).data();
    const Color* above = y == 0 ? zeros.data() : image.row(y - 1).data();
    *to++ = kPngUp;
    // Flat art repeats most rows, and their differences are the zeros already there.
    const bool repeated = std::memcmp(row, above, width * sizeof(Color)) == 0;
    for (std::size_t x = 0; x < width && !repeated; ++x) {
      to[x * kChannels] = row[x].r - above[x].r;
      to[x * kChannels + 1] = row[x].g - above[x].g;
      to[x * kChannels + 2] = row[x].b - above[x].b;
      if constexpr (kChannels == 4) to[x * kChannels + 3] = row[x].a - above[x].a;
    }
    to += width * kChannels;
  }
  return rows;
}

void write_png_chunk(ByteWriter& file, std::string_view type, ByteView body) {
  file.u32(body.size()).text(type).bytes(body);
  const ByteView checked = file.view().last(type.size() + body.size());
  file.u32(libdeflate_crc32(0, checked.data(), checked.size()));
}

}  // namespace

Bytes encode_png(const Image& image) {
  if (image.pixels().empty()) throw Error("limit", "a PNG cannot hold a picture that has no pixels");
  const bool opaque = is_opaque(image);
  const Bytes rows = opaque ? filtered_png_rows<3>(image) : filtered_png_rows<4>(image);

  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(kPngDeflateLevel), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  const std::size_t room = libdeflate_zlib_compress_bound(compressor.get(), rows.size());
  const auto packed = std::make_unique_for_overwrite<std::uint8_t[]>(room);
  const std::size_t size = libdeflate_zlib_compress(compressor.get(), rows.data(), rows.size(), packed.get(), room);

  ByteWriter header(Endian::kBig);
  header.u32(image.width()).u32(image.height()).u8(8).u8(opaque ? kPngRgb : kPngRgba).fill(3);
  ByteWriter file(Endian::kBig);
  file.text("\x89PNG\r\n\x1A\n");
  write_png_chunk(file, "IHDR", header.view());
  write_png_chunk(file, "IDAT", {packed.get(), size});
  write_png_chunk(file, "IEND", {});
  return file.finish();
}

}  // namespace panelc::image
