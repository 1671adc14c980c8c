#pragma once

#include <variant>

#include "formats/dgus2/fields.h"

// What touch controls and display controls have in common. An enum read from a file may hold a value without a name.

namespace panelc::dgus2 {

/// The display file's index has room for this many pages.
inline constexpr int kPageCount = 4092;
/// Any page number with a high byte of FF means none.
inline constexpr PageId kNoPage{0xFF00};
constexpr bool is_page(PageId page) {
  return page < kNoPage;
}

inline constexpr Rgb565 kWhite565{0xFFFF};

/// One type of control.
struct ControlType {
  std::string_view name;  ///< Its `type` in a description.
  int code = 0;
  int size = 0;  ///< The bytes of a touch record; the words (N) of a display record's description.
};

/// A record whose layout is unknown.
struct RawRecord {
  static constexpr ControlType kType{"raw", -1};
  Bytes bytes;  ///< All of it, head included.
};

/// Which part of a word a control works on. kBit0 + n is bit n.
enum class Part : std::uint8_t { kWord, kHighByte, kLowByte, kBit0 = 0x10 };
enum class Axis : std::uint8_t { kHorizontal, kVertical };

inline constexpr Choice kPartChoices[] = {{"word", 0},     {"high_byte", 1}, {"low_byte", 2}, {"bit0", 0x10},
                                          {"bit1", 0x11},  {"bit2", 0x12},   {"bit3", 0x13},  {"bit4", 0x14},
                                          {"bit5", 0x15},  {"bit6", 0x16},   {"bit7", 0x17},  {"bit8", 0x18},
                                          {"bit9", 0x19},  {"bit10", 0x1A},  {"bit11", 0x1B}, {"bit12", 0x1C},
                                          {"bit13", 0x1D}, {"bit14", 0x1E},  {"bit15", 0x1F}};
/// For the controls that cannot work on a single bit.
inline constexpr std::span<const Choice> kBytePartChoices = std::span(kPartChoices).first(3);
inline constexpr Choice kAxisChoices[] = {{"horizontal", 0}, {"vertical", 1}};

template <class... Kinds>
const ControlType& type_of(const std::variant<Kinds...>& kind) {
  static constexpr const ControlType* kTypes[] = {&Kinds::kType...};
  return *kTypes[kind.index()];
}

/// One control of each type that a variant can hold, with the default values.
template <class... Kinds>
std::vector<std::variant<Kinds...>> one_of_each(const std::variant<Kinds...>& /*any*/) {
  return {Kinds{}...};
}

}  // namespace panelc::dgus2
