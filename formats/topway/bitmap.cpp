#include "formats/topway/bitmap.h"

#include <fmt/core.h>

#include "formats/topway/address.h"

namespace panelc::topway {
namespace {

constexpr std::size_t kLongestBitmapRun = 255;

bool forms_runs(std::uint8_t byte) {
  return byte == 0x00 || byte == 0xFF;
}

}  // namespace

Bytes compress_bitmap(ByteView raw) {
  Bytes stream;
  for (std::size_t at = 0; at < raw.size();) {
    const std::uint8_t byte = raw[at];
    std::size_t run = 1;
    stream.push_back(byte);
    if (forms_runs(byte)) {
      while (run < kLongestBitmapRun && at + run < raw.size() && raw[at + run] == byte) ++run;
      stream.push_back(static_cast<std::uint8_t>(run));
    }
    at += run;
  }
  return stream;
}

Bytes expand_bitmap(ByteView stream) {
  const Window& window = window_of(Area::kBitmap);
  Bytes raw;
  for (ByteReader reader(stream, Endian::kBig); !reader.at_end();) {
    const std::size_t start = reader.position();
    const std::uint8_t byte = reader.u8();
    std::size_t run = 1;
    if (forms_runs(byte)) run = reader.at_end() ? 0 : reader.u8();
    if (run == 0) throw FormatError(fmt::format("the run at offset {} has no length", start));
    raw.insert(raw.end(), run, byte);
    if (raw.size() > window.last - window.first + 1) throw FormatError("it expands past the end of bitmap memory");
  }
  return raw;
}

}  // namespace panelc::topway
