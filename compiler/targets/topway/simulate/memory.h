#pragma once

#include "formats/topway/address.h"
#include "formats/topway/protocol.h"

// The commands of a simulated module that work on its variables and its flash.

namespace panelc::topway {

/// What those commands can reach.
struct SimulatedMemories {
  Memory& variables;
  Bytes& flash;
  ByteView user_data;
  Endian byte_order;  ///< Of numbers in usr.bin and in backups.
};

/// Thrown for a command that the module answers with `!>`. The text says why.
using Refusal = FormatError;

/// Reads a packet's data, and refuses what is out of range or of the wrong length.
class Arguments : public ByteReader {
 public:
  explicit Arguments(ByteView data) : ByteReader(data, Endian::kBig) {}

  std::uint32_t ranged(std::size_t width, std::uint32_t least, std::uint32_t most, std::string_view what);
  /// An aligned address in one of the areas.
  Address address(std::initializer_list<Area> areas);
  /// All that is left, which must be `size` bytes.
  ByteView last(std::size_t size);
  /// All that is left, which must be one string and its zero.
  std::string_view last_string();
  void end() { last(0); }
};

/// Carries out a command, and returns its reply's data if it has one. Throws Refusal, having changed nothing, if the
/// command is wrong or is none of these.
std::optional<Bytes> run_memory_command(const protocol::Packet& packet, const SimulatedMemories& memories);

/// Refuses `size` bytes from `address` if they pass the end of its window.
void require_room(Address address, std::size_t size);

}  // namespace panelc::topway
