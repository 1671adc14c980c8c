#include "formats/topway/ymodem.h"

#include <algorithm>
#include <charconv>

namespace panelc::topway::ymodem {
namespace {

constexpr std::uint8_t kPadding = 0x1A;
constexpr std::size_t kDataAt = 3;

std::uint16_t crc16_xmodem(ByteView bytes) {
  unsigned crc = 0;
  for (const std::uint8_t byte : bytes) {
    crc ^= byte << 8;
    for (int bit = 0; bit < 8; ++bit) crc = (crc << 1 ^ ((crc & 0x8000) != 0 ? 0x1021 : 0)) & 0xFFFF;
  }
  return static_cast<std::uint16_t>(crc);
}

}  // namespace

Bytes encode_block(std::uint8_t number, ByteView data) {
  const bool is_short = data.size() <= kShortBytes;
  ByteWriter writer(Endian::kBig);
  writer.u8(is_short ? kShortBlock : kLongBlock).u8(number).u8(UINT8_MAX - number).bytes(data);
  writer.fill((is_short ? kShortBytes : kLongBytes) - data.size(), kPadding);
  return writer.u16(crc16_xmodem(writer.view().subspan(kDataAt))).finish();
}

Bytes encode_head(const FileHead& head) {
  ByteWriter writer(Endian::kBig);
  writer.text(head.name).u8(0);
  if (!head.name.empty()) writer.text(std::to_string(head.size) + " ");
  return encode_block(0, writer.align(kShortBytes).view());
}

std::size_t block_size(std::uint8_t first) {
  if (first != kShortBlock && first != kLongBlock) return 0;
  return kBlockOverhead + (first == kShortBlock ? kShortBytes : kLongBytes);
}

std::optional<Block> decode_block(ByteView bytes) {
  ByteReader reader(bytes, Endian::kBig);
  Block block{reader.seek(1).u8()};
  block.data = to_bytes(reader.slice(kDataAt, bytes.size() - kBlockOverhead));
  return std::ranges::equal(encode_block(block.number, block.data), bytes) ? std::optional(block) : std::nullopt;
}

FileHead decode_head(const Block& block) {
  const std::string_view text = as_text(block.data);
  FileHead head{std::string(text.substr(0, text.find('\0')))};
  const std::string_view digits = text.substr(std::min(head.name.size() + 1, text.size()));
  std::from_chars(digits.data(), digits.data() + digits.size(), head.size);
  return head;
}

}  // namespace panelc::topway::ymodem
