#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.h"

namespace panelc {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

enum class Endian { kLittle, kBig };

ByteView as_bytes(std::string_view text);
std::string_view as_text(ByteView bytes);
Bytes to_bytes(ByteView bytes);
Bytes to_bytes(std::string_view text);
void append(Bytes& to, ByteView bytes);

/// Upper-case pairs of digits with `separator` between them.
std::string to_hex(ByteView bytes, std::string_view separator = " ");
/// Pairs of digits, with any white space between pairs. Nothing if the text holds anything else.
std::optional<Bytes> from_hex(std::string_view text);

/// The one way to read foreign bytes. Every read past the end throws FormatError.
class ByteReader {
 public:
  ByteReader(ByteView bytes, Endian endian) : bytes_(bytes), endian_(endian) {}

  std::size_t position() const { return position_; }
  std::size_t size() const { return bytes_.size(); }
  std::size_t remaining() const { return bytes_.size() - position_; }
  bool at_end() const { return remaining() == 0; }

  ByteReader& seek(std::size_t offset);
  ByteView take(std::size_t count);
  ByteView rest() { return take(remaining()); }
  /// `count` bytes from `offset`, without moving.
  ByteView slice(std::size_t offset, std::size_t count) const;

  /// An unsigned number of 1 to 8 bytes.
  std::uint64_t number(std::size_t width);
  std::uint8_t u8() { return static_cast<std::uint8_t>(number(1)); }
  std::uint16_t u16() { return static_cast<std::uint16_t>(number(2)); }
  std::uint32_t u32() { return static_cast<std::uint32_t>(number(4)); }
  std::uint64_t u64() { return number(8); }

 private:
  ByteView bytes_;
  Endian endian_;
  std::size_t position_ = 0;
};

/// Appends numbers and bytes to a buffer that it owns.
class ByteWriter {
 public:
  explicit ByteWriter(Endian endian) : endian_(endian) {}

  std::size_t size() const { return bytes_.size(); }
  ByteView view() const { return bytes_; }
  Bytes finish() { return std::move(bytes_); }

  /// The low `width` bytes of `value`.
  ByteWriter& number(std::uint64_t value, std::size_t width);
  ByteWriter& u8(std::uint64_t value) { return number(value, 1); }
  ByteWriter& u16(std::uint64_t value) { return number(value, 2); }
  ByteWriter& u32(std::uint64_t value) { return number(value, 4); }
  ByteWriter& u64(std::uint64_t value) { return number(value, 8); }
  ByteWriter& bytes(ByteView more);
  ByteWriter& text(std::string_view more) { return bytes(as_bytes(more)); }
  ByteWriter& fill(std::size_t count, std::uint8_t value = 0);
  /// Fills up to the next multiple of `multiple`.
  ByteWriter& align(std::size_t multiple, std::uint8_t value = 0);
  /// Overwrites a number that was written earlier.
  void patch(std::size_t offset, std::uint64_t value, std::size_t width);

 private:
  Bytes bytes_;
  Endian endian_;
};

/// CRC-16/MODBUS, which all three families use.
std::uint16_t crc16_modbus(ByteView bytes);

}  // namespace panelc
