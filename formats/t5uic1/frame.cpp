#include "formats/t5uic1/frame.h"

#include <algorithm>
#include <utility>

namespace panelc::t5uic1 {
namespace {

/// Head, command and tail.
constexpr std::size_t kFrameOverhead = 2 + kFrameTail.size();

std::size_t checksum_bytes(Checksum checksum) {
  return checksum == Checksum::kCrc ? 2 : 0;
}

}  // namespace

Bytes encode_frame(const Frame& frame, Checksum checksum) {
  ByteWriter writer(Endian::kLittle);
  writer.u8(kFrameHead).u8(static_cast<std::uint8_t>(frame.opcode)).bytes(frame.data);
  if (checksum == Checksum::kCrc) writer.u16(crc16_modbus(writer.view().subspan(1)));
  return writer.bytes(kFrameTail).finish();
}

bool arrives_whole(ByteView encoded) {
  return as_text(encoded).find(as_text(kFrameTail)) + kFrameTail.size() == encoded.size();
}

std::optional<FrameSplitter::Found> FrameSplitter::push(std::uint8_t byte) {
  if (pending_.empty() && byte != kFrameHead) return std::nullopt;
  pending_.push_back(byte);
  const std::size_t overhead = kFrameOverhead + checksum_bytes(checksum_);
  if (byte != kFrameTail.back() ||
      !std::ranges::equal(ByteView(pending_).last(std::min(pending_.size(), kFrameTail.size())), kFrameTail)) {
    if (pending_.size() < overhead + kMaxFrameData) return std::nullopt;
    reset();
    return Found{{}, Fault::kTooLong};
  }
  const Bytes whole = std::exchange(pending_, {});
  if (whole.size() < overhead) {
    return checksum_ == Checksum::kCrc ? std::optional(Found{{}, Fault::kBadCrc}) : std::nullopt;
  }
  ByteReader reader(whole, Endian::kBig);
  Found found;
  found.frame.opcode = static_cast<Opcode>(reader.seek(1).u8());
  found.frame.data = to_bytes(reader.take(whole.size() - overhead));
  if (checksum_ == Checksum::kCrc && encode_frame(found.frame, checksum_) != whole) found.fault = Fault::kBadCrc;
  return found;
}

}  // namespace panelc::t5uic1
