#include <fmt/core.h>
#include <webp/demux.h>

#include "formats/image/codecs.h"
#include "formats/image/orientation.h"
#include "formats/image/profile.h"

namespace panelc::image {
namespace {

/// A WebP file's chunks. It is whole, and within the limits.
class WebpFile {
 public:
  explicit WebpFile(ByteView file) : data_{file.data(), file.size()}, chunks_(WebPDemux(&data_), WebPDemuxDelete) {
    if (!chunks_ || frames() < 1) throw FormatError("it is cut short, or its chunks are damaged");
    size_ = checked_size(feature(WEBP_FF_CANVAS_WIDTH), feature(WEBP_FF_CANVAS_HEIGHT), frames());
  }

  const WebPData& data() const { return data_; }
  Size size() const { return size_; }
  int frames() const { return static_cast<int>(feature(WEBP_FF_FRAME_COUNT)); }
  int orientation() const { return exif_orientation(chunk("EXIF")).value_or(1); }

  ByteView chunk(const char* type) const {
    WebPChunkIterator found;
    if (WebPDemuxGetChunk(chunks_.get(), type, 1, &found) == 0) return {};
    const ByteView body(found.chunk.bytes, found.chunk.size);
    WebPDemuxReleaseChunkIterator(&found);
    return body;
  }

  int delay_ms(int frame) const {
    WebPIterator found;
    const int delay = WebPDemuxGetFrame(chunks_.get(), frame + 1, &found) != 0 ? found.duration : 0;
    WebPDemuxReleaseIterator(&found);
    return delay;
  }

 private:
  std::uint32_t feature(WebPFormatFeature which) const { return WebPDemuxGetI(chunks_.get(), which); }

  WebPData data_;
  std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)> chunks_;
  Size size_;
};

}  // namespace

Info probe_webp(ByteView file) {
  const WebpFile webp(file);
  Info info{Format::kWebp, upright(webp.size(), webp.orientation()), webp.frames()};
  for (int i = 0; info.frames > 1 && i < info.frames; ++i) info.delays_ms.push_back(shown_delay_ms(webp.delay_ms(i)));
  return info;
}

std::vector<Image> decode_webp(ByteView file, std::size_t most_frames) {
  const WebpFile webp(file);
  // By default it gives RGBA with straight alpha, and takes a still picture for an animation of one frame.
  const std::unique_ptr<WebPAnimDecoder, decltype(&WebPAnimDecoderDelete)> decoder(
      WebPAnimDecoderNew(&webp.data(), nullptr), WebPAnimDecoderDelete);
  const ToSrgb to_srgb(webp.chunk("ICCP"), Samples::kRgb);
  std::vector<Image> frames;
  while (frames.size() < std::min<std::size_t>(most_frames, webp.frames())) {
    std::uint8_t* pixels = nullptr;
    int ends_ms = 0;
    if (!decoder || WebPAnimDecoderGetNext(decoder.get(), &pixels, &ends_ms) == 0) {
      throw FormatError(fmt::format("the data of frame {} is damaged", frames.size() + 1));
    }
    Image frame = Image::uninitialized(webp.size());
    std::copy_n(pixels, frame.pixels().size_bytes(), reinterpret_cast<std::uint8_t*>(frame.pixels().data()));
    to_srgb.convert(frame);
    frames.push_back(upright(std::move(frame), webp.orientation()));
  }
  return frames;
}

}  // namespace panelc::image
