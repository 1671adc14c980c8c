#pragma once

#include <algorithm>
#include <type_traits>

#include "formats/bytes.h"

// A record's layout is declared once, as a function template that names each field's offset:
//
//   template <class Io> void layout(Io& io, Page& page) { io.field(16, page.picture); io.field(18, page.color); }
//
// RecordReader fills the struct from bytes and RecordWriter does the reverse. A field is an integer, a bool, an enum
// or a Strong, and is as wide as its type unless a width is given.

namespace panelc {

template <class T>
concept Wrapped = requires { typename T::Value; };

template <class T>
constexpr std::uint64_t field_bits(const T& field) {
  if constexpr (Wrapped<T>) {
    return static_cast<std::uint64_t>(field.value);
  } else {
    return static_cast<std::uint64_t>(field);
  }
}

template <class T>
constexpr T field_from_bits(std::uint64_t bits) {
  if constexpr (Wrapped<T>) {
    return T(static_cast<typename T::Value>(bits));
  } else {
    return static_cast<T>(bits);
  }
}

class RecordReader {
 public:
  RecordReader(ByteView record, Endian endian) : reader_(record, endian) {}

  std::size_t size() const { return reader_.size(); }

  template <class T>
  void field(std::size_t offset, T& value, std::size_t width = sizeof(T)) {
    value = field_from_bits<T>(reader_.seek(offset).number(width));
  }

  /// The bits of `mask` within the byte at `offset`, shifted down.
  template <class T>
  void bits(std::size_t offset, std::uint8_t mask, T& value) {
    value = field_from_bits<T>((reader_.seek(offset).u8() & mask) / (mask & -mask));
  }

  /// Text that ends at the first zero, or fills `width`.
  void text(std::size_t offset, std::string& value, std::size_t width) {
    const std::string_view all = as_text(reader_.slice(offset, width));
    value = all.substr(0, all.find('\0'));
  }

  /// Bytes that the writer always sets, and that carry nothing for the reader.
  void constant(std::size_t /*offset*/, std::uint64_t /*value*/, std::size_t /*width*/) {}

 private:
  ByteReader reader_;
};

/// Starts from `size` zeros.
class RecordWriter {
 public:
  RecordWriter(std::size_t size, Endian endian) : writer_(endian) { writer_.fill(size); }

  std::size_t size() const { return writer_.size(); }
  Bytes finish() { return writer_.finish(); }

  template <class T>
  void field(std::size_t offset, const T& value, std::size_t width = sizeof(T)) {
    writer_.patch(offset, field_bits(value), width);
  }

  template <class T>
  void bits(std::size_t offset, std::uint8_t mask, const T& value) {
    const std::uint8_t old = ByteReader(writer_.view(), Endian::kBig).seek(offset).u8();
    writer_.patch(offset, (old & ~mask) | (field_bits(value) * (mask & -mask) & mask), 1);
  }

  void text(std::size_t offset, const std::string& value, std::size_t width) {
    for (std::size_t i = 0; i < std::min(width, value.size()); ++i) writer_.patch(offset + i, value[i], 1);
  }

  void constant(std::size_t offset, std::uint64_t value, std::size_t width) { writer_.patch(offset, value, width); }

 private:
  ByteWriter writer_;
};

}  // namespace panelc
