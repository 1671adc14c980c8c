#pragma once

#include "formats/topway/address.h"
#include "formats/topway/protocol.h"

// The requests that move data to a module and back, cut to the limits of the protocol and of the framing.

namespace panelc::topway::protocol {

// The vendor's wiki gives the first. The second is its neighbour in the editor's list.
inline constexpr Address kCodePageRegister{0xFFFF30};
inline constexpr Address kCountryRegister{0xFFFF31};

/// A request that has a reply.
struct Query {
  Packet request;
  std::optional<std::size_t> size;  ///< Of what is read. Nothing for a string.
  bool echoed = false;              ///< The reply's data begins with the request's.

  Expected expected() const;
};

/// Of the raw flash (kReadFlash) or of usr.bin (kReadUserData); at most kMostFlashBytes.
Query read_bytes(Command command, std::uint32_t offset, std::size_t size);
/// At most kMostNumbers.
Query read_numbers(Address address, std::size_t count);
Query read_string(Address address);
Query read_register(Address address);

std::vector<Packet> write_flash(std::uint32_t offset, ByteView bytes, Framing framing);
std::vector<Packet> write_graph(Address address, ByteView samples, Framing framing);

/// Neighbouring variables of one window, as memory holds them: strings take kStringStride bytes each. Equal neighbours
/// go by a fill command. A value that itself holds the tail cannot be cut, and gives a packet that fails can_carry().
std::vector<Packet> write_variables(Address address, ByteView values, Framing framing);

/// The packet that announces a bitmap, and the bytes that follow it without framing.
struct BitmapTransfer {
  Packet packet;
  Bytes payload;
};
/// Command 0x4C with `stream`, or 0x4B where the bitmap itself is shorter. Throws FormatError for a damaged stream.
BitmapTransfer write_bitmap(Address address, ByteView stream);

/// kBackup or kPreload: between `count` variables and the bytes at `offset`.
Packet copy_variables(Command command, std::uint8_t direction, std::uint32_t offset, Address address,
                      std::size_t count);

}  // namespace panelc::topway::protocol
