#include "formats/dgus2/frame.h"

#include <algorithm>

namespace panelc::dgus2 {
namespace {

constexpr std::uint8_t kFrameFirst = 0x5A;
constexpr std::uint8_t kFrameSecond = 0xA5;
constexpr std::size_t kFrameHeadBytes = 3;
constexpr std::size_t kFrameCrcBytes = 2;

}  // namespace

Bytes encode_frame(const Frame& frame, bool crc) {
  // The CRC is the one little-endian number in a frame.
  ByteWriter out(Endian::kLittle);
  out.u8(kFrameFirst).u8(kFrameSecond).u8(1 + frame.data.size() + (crc ? kFrameCrcBytes : 0));
  out.u8(static_cast<std::uint8_t>(frame.command)).bytes(frame.data);
  if (crc) out.u16(crc16_modbus(out.view().subspan(kFrameHeadBytes)));
  return out.finish();
}

Frame write_request(Address vp, ByteView bytes) {
  return {Command::kWrite, ByteWriter(Endian::kBig).u16(vp.value).bytes(bytes).finish()};
}

Frame read_request(Address vp, std::size_t words) {
  return {Command::kRead, ByteWriter(Endian::kBig).u16(vp.value).u8(words).finish()};
}

Frame read_reply(Address vp, ByteView words) {
  Frame frame = read_request(vp, words.size() / 2);
  append(frame.data, words);
  return frame;
}

Frame acknowledgement() {
  return {Command::kWrite, to_bytes("OK")};
}

std::optional<Bytes> reply_words(const Frame& frame, Address vp, std::size_t words) {
  const Bytes echo = read_request(vp, words).data;
  if (frame.command != Command::kRead || frame.data.size() != echo.size() + 2 * words) return std::nullopt;
  ByteReader reader(frame.data, Endian::kBig);
  if (!std::ranges::equal(reader.take(echo.size()), echo)) return std::nullopt;
  return to_bytes(reader.rest());
}

FrameScan scan_frame(ByteView input, bool crc) {
  const auto noise = static_cast<std::size_t>(std::ranges::find(input, kFrameFirst) - input.begin());
  if (noise > 0 || input.size() < 2) return {noise};
  ByteReader reader(input, Endian::kLittle);
  if (reader.seek(1).u8() != kFrameSecond) return {1};
  if (reader.at_end()) return {};
  const std::size_t count = reader.u8();
  const std::size_t crc_bytes = crc ? kFrameCrcBytes : 0;
  if (count <= crc_bytes) return {kFrameHeadBytes};
  if (reader.remaining() < count) return {};

  const ByteView body = reader.take(count - crc_bytes);
  if (crc && reader.u16() != crc16_modbus(body)) return {reader.position(), std::nullopt, true};
  return {reader.position(), Frame{static_cast<Command>(body.front()), to_bytes(body.subspan(1))}};
}

}  // namespace panelc::dgus2
