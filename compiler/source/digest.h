#pragma once

#include <compare>
#include <type_traits>

#include "formats/bytes.h"

namespace panelc {

/// XXH3-128 of some content.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  static Digest of(ByteView bytes);
  /// 32 lower-case digits, as `xxh128sum` prints them.
  std::string hex() const;
  static std::optional<Digest> parse(std::string_view hex);
  friend auto operator<=>(const Digest&, const Digest&) = default;
};

/// Builds a cache key from everything that a result depends on: `Recipe("jpeg").add(view, quality).digest()`.
class Recipe {
 public:
  explicit Recipe(std::string_view purpose) { add(purpose); }

  /// Takes text, bytes, numbers, enums and structs without padding (Digest, Rect, Size, Color, Strong).
  template <class... Parts>
  Recipe& add(const Parts&... parts) {
    (add_one(parts), ...);
    return *this;
  }

  Digest digest() const { return Digest::of(bytes_); }

 private:
  template <class T>
  void add_one(const T& part) {
    if constexpr (std::is_convertible_v<const T&, std::string_view>) {
      add_one(as_bytes(part));
    } else if constexpr (std::is_convertible_v<const T&, ByteView>) {
      add_one(ByteView(part).size());
      append(bytes_, part);
    } else {
      static_assert(!std::is_pointer_v<T>, "an address is not content");
      static_assert(std::is_floating_point_v<T> || std::has_unique_object_representations_v<T>,
                    "padding is not content");
      append(bytes_, {reinterpret_cast<const std::uint8_t*>(&part), sizeof part});
    }
  }

  Bytes bytes_;
};

}  // namespace panelc
