#pragma once

#include "formats/dgus2/control_parts.h"
#include "formats/dgus2/memory.h"

namespace panelc::dgus2 {

/// A display's variables. Addresses wrap round at the end, so no access can fail.
class Ram {
 public:
  Bytes read(Address vp, std::size_t bytes) const;
  void write(Address vp, ByteView bytes);

  /// A big-endian number of `bytes` bytes, sign-extended.
  std::int64_t number(Address vp, std::size_t bytes) const;
  void set_number(Address vp, std::int64_t value, std::size_t bytes);
  std::uint16_t word(Address vp) const { return static_cast<std::uint16_t>(number(vp, 2)); }
  void set_word(Address vp, int value) { set_number(vp, value, 2); }

  /// A whole word is signed; bytes and bits are not.
  int part(Address vp, Part which) const;
  void set_part(Address vp, Part which, int value);

  /// At most `most` bytes, up to a 00 or FF FF; or in `wide` text, up to a word of 0000 or FFFF.
  Bytes text(Address vp, std::size_t most, bool wide = false) const;

  /// Takes the user's variables from file 22.
  void load_initial_values(ByteView file);
  ByteView all() const { return bytes_; }

 private:
  Bytes bytes_ = Bytes(std::size_t{2} * kVpCount);
};

constexpr Address vp_plus(Address vp, std::size_t words) {
  return Address(static_cast<std::uint32_t>((vp.value + words) % kVpCount));
}

}  // namespace panelc::dgus2
