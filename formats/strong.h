#pragma once

#include <compare>
#include <cstdint>

namespace panelc {

/// A number with a meaning. Numbers with different tags do not convert to each other.
template <class Tag, class T>
struct Strong {
  using Value = T;
  T value{};

  constexpr Strong() = default;
  constexpr explicit Strong(T number) : value(number) {}
  friend constexpr auto operator<=>(Strong, Strong) = default;
};

/// Where a variable lives, in the family's own unit: bytes for TOPWAY, words for DGUS II.
using Address = Strong<struct AddressTag, std::uint32_t>;
using PageId = Strong<struct PageIdTag, std::uint16_t>;
using ImageId = Strong<struct ImageIdTag, std::uint16_t>;
using KeyId = Strong<struct KeyIdTag, std::uint16_t>;
/// A fixed-size division of a DWIN display's flash.
using Slot = Strong<struct SlotTag, std::uint8_t>;

}  // namespace panelc
