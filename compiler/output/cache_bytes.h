#pragma once

#include <algorithm>

#include "formats/bytes.h"

// Values to the cache's private bytes and back. A struct takes part through a function in its own
// namespace: `void cache_fields(auto& io, T& value) { io(value.a, value.b); }`. Structs without padding need none.

namespace panelc::output {

template <class T>
concept Packed = std::has_unique_object_representations_v<T> || std::is_arithmetic_v<T>;

class Saver {
 public:
  template <class... T>
  void operator()(T&... values) {
    (save(values), ...);
  }
  Bytes finish() { return writer_.finish(); }

 private:
  template <class T>
  void save(T& value) {
    if constexpr (Packed<T>) {
      writer_.bytes({reinterpret_cast<const std::uint8_t*>(&value), sizeof value});
    } else if constexpr (requires { value.has_value(); }) {
      writer_.u8(value.has_value());
      if (value) save(*value);
    } else if constexpr (requires { value.second; }) {
      auto key = value.first;
      (*this)(key, value.second);
    } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, Bytes>) {
      writer_.u32(value.size()).bytes({reinterpret_cast<const std::uint8_t*>(value.data()), value.size()});
    } else if constexpr (requires { value.begin(); }) {
      writer_.u32(value.size());
      for (auto& item : value) save(item);
    } else {
      cache_fields(*this, value);
    }
  }

  ByteWriter writer_{Endian::kLittle};
};

/// Throws FormatError if the bytes run out.
class Loader {
 public:
  explicit Loader(ByteView bytes) : reader_(bytes, Endian::kLittle) {}

  template <class... T>
  void operator()(T&... values) {
    (load(values), ...);
  }

 private:
  template <class T>
  void load(T& value) {
    if constexpr (std::is_same_v<T, bool>) {
      value = reader_.u8() != 0;
    } else if constexpr (Packed<T>) {
      const ByteView bytes = reader_.take(sizeof value);
      std::copy(bytes.begin(), bytes.end(), reinterpret_cast<std::uint8_t*>(&value));
    } else if constexpr (requires { value.has_value(); }) {
      if (reader_.u8() != 0) load(value.emplace());
    } else if constexpr (requires { value.second; }) {
      (*this)(value.first, value.second);
    } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, Bytes>) {
      const ByteView bytes = reader_.take(reader_.u32());
      value.assign(bytes.begin(), bytes.end());
    } else if constexpr (requires { typename T::mapped_type; }) {
      for (std::uint32_t left = reader_.u32(); left > 0; --left) {
        std::pair<typename T::key_type, typename T::mapped_type> entry;
        load(entry);
        value.insert(value.end(), std::move(entry));
      }
    } else if constexpr (requires { value.begin(); }) {
      for (std::uint32_t left = reader_.u32(); left > 0; --left) load(value.emplace_back());
    } else {
      cache_fields(*this, value);
    }
  }

  ByteReader reader_;
};

}  // namespace panelc::output
