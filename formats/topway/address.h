#pragma once

#include <span>
#include <string>

#include "formats/bytes.h"
#include "formats/strong.h"

// The module's variable memory. The vendor calls an address in it a VP.

namespace panelc::topway {

inline constexpr Address kNoAddress{0xFFFFFFFF};
/// The string that keyboards type into, "BUFF".
inline constexpr Address kKeyboardBuffer{0};
inline constexpr std::uint32_t kStringStride = 128;
inline constexpr int kMaxStringBytes = 127;
/// Eight 32-bit timers lie here, above the numbers that a project may use.
inline constexpr Address kFirstTimer{0x02FFE0};
inline constexpr int kTimerCount = 8;

enum class Area { kString, kN32, kN64, kBitmap, kGraph, kN16, kRegister };

/// The addresses of one kind of variable.
struct Window {
  Area area = Area::kString;
  std::string_view name;  ///< `str`, `n32`, `n64`, `bp1`, `g16`, `n16` or `register`.
  std::uint32_t first = 0;
  std::uint32_t last = 0;         ///< The last byte that the protocol can address.
  std::uint32_t last_usable = 0;  ///< The last byte that the vendor's wiki gives to projects.
  std::uint32_t stride = 1;       ///< Bytes in one variable or sample; addresses are multiples of it.
};

std::span<const Window> all_windows();
const Window& window_of(Area area);
/// Null if the address lies in no window.
const Window* window_at(Address address);
/// Such as `0x080002`.
std::string to_text(Address address);

/// What a module's variables hold; all zero at power-on. Numbers are kept high byte first, as on the wire.
/// Bytes outside every window read as zero and ignore writes.
class Memory {
 public:
  Memory();

  Bytes read(Address address, std::size_t count) const;
  void write(Address address, ByteView bytes);

  /// Signed, of 1 to 8 bytes.
  std::int64_t number(Address address, std::size_t width) const;
  void set_number(Address address, std::size_t width, std::int64_t value);
  /// As wide as the variables of the address's window; 0 for a string.
  std::int64_t number(Address address) const;
  void set_number(Address address, std::int64_t value);

  /// Up to the terminator, in the module's code page.
  std::string text(Address address) const;
  /// Cut to kMaxStringBytes, and terminated.
  void set_text(Address address, std::string_view text);

 private:
  Bytes bytes_;
};

}  // namespace panelc::topway
