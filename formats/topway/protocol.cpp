#include "formats/topway/protocol.h"

#include <algorithm>

#include "formats/topway/address.h"

namespace panelc::topway::protocol {
namespace {

using TokenKind = Token::Kind;

constexpr std::size_t kCountedHeadBytes = 3;
constexpr std::size_t kBasicHeadBytes = 2;
constexpr std::size_t kAddressBytes = 4;
constexpr std::size_t kCoordinateReportBytes = 4;
constexpr std::size_t kKeyReportBytes = 3;

Token noise(std::size_t size) {
  return {TokenKind::kNoise, size};
}

Token packet_token(ByteView whole, std::size_t command_at) {
  ByteReader reader(whole, Endian::kBig);
  const auto command = static_cast<Command>(reader.seek(command_at).u8());
  return {TokenKind::kPacket, whole.size(), {command, to_bytes(reader.take(reader.remaining() - kTail.size()))}};
}

/// `bytes` begin with the header.
Token read_counted(ByteView bytes, Framing framing) {
  if (bytes.size() < kCountedHeadBytes) return {};
  const std::size_t count = ByteReader(bytes, Endian::kBig).seek(1).u16();
  const std::size_t size = kCountedHeadBytes + count;
  if (count <= kTail.size() || size > kLongestPacket) return noise(1);
  if (bytes.size() < size) return {};
  Token token = packet_token(bytes.first(size), kCountedHeadBytes);
  return std::ranges::equal(encode(token.packet, framing), bytes.first(size)) ? token : noise(size);
}

/// A basic packet with `size` bytes of data.
Token read_sized(ByteView bytes, std::size_t size) {
  const std::size_t whole = kBasicHeadBytes + size + kTail.size();
  if (bytes.size() < whole) return {};
  const ByteView packet = bytes.first(whole);
  return std::ranges::equal(packet.last(kTail.size()), kTail) ? packet_token(packet, 1) : noise(1);
}

/// A basic packet whose data is `skip` bytes and then a string.
Token read_string_packet(ByteView bytes, std::size_t skip) {
  const ByteView text = bytes.subspan(kBasicHeadBytes + skip);
  const std::size_t length = std::ranges::find(text, 0) - text.begin();
  return length > kMaxStringBytes ? noise(1) : read_sized(bytes, skip + length + 1);
}

Token read_variable_report(ByteView bytes) {
  if (bytes.size() < kBasicHeadBytes + kAddressBytes) return {};
  const Window* window = window_at(Address(ByteReader(bytes, Endian::kBig).seek(kBasicHeadBytes).u32()));
  if (window == nullptr) return noise(1);
  if (window->area == Area::kString) return read_string_packet(bytes, kAddressBytes);
  return read_sized(bytes, kAddressBytes + window->stride);
}

Token read_basic_reply(ByteView bytes, const std::optional<Expected>& expected) {
  if (bytes.size() < kBasicHeadBytes) return {};
  const auto command = static_cast<Command>(ByteReader(bytes, Endian::kBig).seek(1).u8());
  if (expected && command == expected->command) {
    return expected->size ? read_sized(bytes, *expected->size) : read_string_packet(bytes, 0);
  }
  switch (command) {
    case Command::kPressedAt:
    case Command::kReleasedAt: return read_sized(bytes, kCoordinateReportBytes);
    case Command::kKeyPressed:
    case Command::kKeyReleased: return read_sized(bytes, kKeyReportBytes);
    case Command::kVariableChanged: return read_variable_report(bytes);
    default: return noise(1);
  }
}

}  // namespace

Bytes encode(const Packet& packet, Framing framing) {
  ByteWriter writer(Endian::kBig);
  writer.u8(kHeader);
  if (framing != Framing::kBasic) writer.u16(1 + packet.data.size() + kTail.size());
  writer.u8(static_cast<std::uint8_t>(packet.command)).bytes(packet.data);
  if (framing != Framing::kCrc) return writer.bytes(kTail).finish();
  writer.bytes(ByteView(kTail).first(2));
  const std::uint16_t crc = crc16_modbus(writer.view().subspan(kCountedHeadBytes));
  return writer.u8(crc).u8(crc >> 8).finish();
}

bool can_carry(Framing framing, const Packet& packet) {
  return framing != Framing::kBasic || find_tail(packet.data) == packet.data.size();
}

std::size_t find_tail(ByteView bytes) {
  return std::min(as_text(bytes).find(as_text(kTail)), bytes.size());
}

Token read_request(ByteView bytes, Framing framing) {
  if (bytes.empty()) return {};
  if (bytes.front() != kHeader) return noise(std::ranges::find(bytes, kHeader) - bytes.begin());
  if (framing != Framing::kBasic) return read_counted(bytes, framing);
  const ByteView most = bytes.first(std::min(bytes.size(), kLongestPacket));
  const std::size_t tail = find_tail(most);
  if (tail == most.size()) return most.size() == kLongestPacket ? noise(kLongestPacket) : Token{};
  const std::size_t size = tail + kTail.size();
  return tail < kBasicHeadBytes ? noise(size) : packet_token(bytes.first(size), 1);
}

Token read_reply(ByteView bytes, Framing framing, const std::optional<Expected>& expected) {
  const std::string_view text = as_text(bytes);
  if (text.starts_with(kDoneText)) return {TokenKind::kDone, kDoneText.size()};
  if (text.starts_with(kRefusedText)) return {TokenKind::kRefused, kRefusedText.size()};
  if (kDoneText.starts_with(text) || kRefusedText.starts_with(text)) return {};
  if (bytes.front() != kHeader) return noise(1);
  return framing == Framing::kBasic ? read_basic_reply(bytes, expected) : read_counted(bytes, framing);
}

}  // namespace panelc::topway::protocol
