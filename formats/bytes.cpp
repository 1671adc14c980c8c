#include "formats/bytes.h"

#include <fmt/core.h>

#include <array>

namespace panelc {
namespace {

constexpr std::uint16_t kModbusPolynomial = 0xA001;

constexpr std::array<std::uint16_t, 256> kModbusTable = [] {
  std::array<std::uint16_t, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    unsigned crc = byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc & 1) != 0 ? (crc >> 1) ^ kModbusPolynomial : crc >> 1;
    table[byte] = static_cast<std::uint16_t>(crc);
  }
  return table;
}();

int hex_digit(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  if (c >= 'a' && c <= 'f') return c - 'a' + 10;
  if (c >= 'A' && c <= 'F') return c - 'A' + 10;
  return -1;
}

std::size_t shift_of(std::size_t index, std::size_t width, Endian endian) {
  return 8 * (endian == Endian::kLittle ? index : width - 1 - index);
}

}  // namespace

ByteView as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

std::string_view as_text(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

Bytes to_bytes(ByteView bytes) {
  return {bytes.begin(), bytes.end()};
}

Bytes to_bytes(std::string_view text) {
  return to_bytes(as_bytes(text));
}

void append(Bytes& to, ByteView bytes) {
  to.insert(to.end(), bytes.begin(), bytes.end());
}

std::string to_hex(ByteView bytes, std::string_view separator) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string text;
  for (const std::uint8_t byte : bytes) {
    if (!text.empty()) text += separator;
    text += kDigits[byte >> 4];
    text += kDigits[byte & 15];
  }
  return text;
}

std::optional<Bytes> from_hex(std::string_view text) {
  Bytes bytes;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (std::string_view(" \t\r\n").find(text[i]) != std::string_view::npos) continue;
    const int high = hex_digit(text[i]);
    const int low = ++i < text.size() ? hex_digit(text[i]) : -1;
    if (high < 0 || low < 0) return std::nullopt;
    bytes.push_back(static_cast<std::uint8_t>(high << 4 | low));
  }
  return bytes;
}

ByteView ByteReader::slice(std::size_t offset, std::size_t count) const {
  if (offset > bytes_.size() || count > bytes_.size() - offset) {
    throw FormatError(fmt::format("cut short: {} bytes are needed at offset {}, but the data ends at {}", count, offset,
                                  bytes_.size()));
  }
  return bytes_.subspan(offset, count);
}

ByteReader& ByteReader::seek(std::size_t offset) {
  if (offset > bytes_.size()) throw FormatError(fmt::format("offset {} is past the end, {}", offset, bytes_.size()));
  position_ = offset;
  return *this;
}

ByteView ByteReader::take(std::size_t count) {
  const ByteView taken = slice(position_, count);
  position_ += count;
  return taken;
}

std::uint64_t ByteReader::number(std::size_t width) {
  const ByteView taken = take(width);
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < width; ++i) value |= std::uint64_t{taken[i]} << shift_of(i, width, endian_);
  return value;
}

ByteWriter& ByteWriter::number(std::uint64_t value, std::size_t width) {
  fill(width);
  patch(size() - width, value, width);
  return *this;
}

ByteWriter& ByteWriter::bytes(ByteView more) {
  append(bytes_, more);
  return *this;
}

ByteWriter& ByteWriter::fill(std::size_t count, std::uint8_t value) {
  bytes_.resize(size() + count, value);
  return *this;
}

ByteWriter& ByteWriter::align(std::size_t multiple, std::uint8_t value) {
  return fill((multiple - size() % multiple) % multiple, value);
}

void ByteWriter::patch(std::size_t offset, std::uint64_t value, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) {
    bytes_.at(offset + i) = static_cast<std::uint8_t>(value >> shift_of(i, width, endian_));
  }
}

std::uint16_t crc16_modbus(ByteView bytes) {
  std::uint16_t crc = 0xFFFF;
  for (const std::uint8_t byte : bytes) crc = (crc >> 8) ^ kModbusTable[(crc ^ byte) & 0xFF];
  return crc;
}

}  // namespace panelc
