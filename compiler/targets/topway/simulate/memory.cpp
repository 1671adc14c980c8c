#include "compiler/targets/topway/simulate/memory.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/topway/upload/options.h"

namespace panelc::topway {
namespace {

std::size_t stride_at(Address address) {
  return window_at(address)->stride;
}

/// The area of a command that has one form for each width of number.
Area area_of_command(protocol::Command command) {
  using enum protocol::Command;
  if (command == kWriteN16 || command == kReadN16 || command == kFillN16) return Area::kN16;
  return command == kWriteN32 || command == kReadN32 || command == kFillN32 ? Area::kN32 : Area::kN64;
}

/// Reads a count of variables from `address`, and returns their size in bytes.
std::size_t counted_size(Arguments& in, std::size_t width, std::uint32_t most, Address address) {
  const std::size_t size = in.ranged(width, 1, most, "the count") * stride_at(address);
  require_room(address, size);
  return size;
}

void require_bytes(ByteView whole, std::uint64_t offset, std::size_t size, std::string_view what) {
  if (offset + size <= whole.size()) return;
  throw Refusal(fmt::format("{} bytes from offset {} pass the end of {}, at {}", size, offset, what, whole.size()));
}

void fill_variables(Arguments& in, Area area, Memory& memory) {
  const Address address = in.address({area});
  const std::size_t stride = stride_at(address);
  const std::size_t size = counted_size(in, 2, UINT16_MAX, address);
  Bytes value = area == Area::kString ? to_bytes(in.last_string()) : to_bytes(in.last(stride));
  value.resize(stride);
  for (std::size_t at = 0; at < size; at += stride) memory.write(Address(address.value + at), value);
}

std::optional<Bytes> run_batch(Arguments& in, const protocol::Packet& packet, Memory& memory) {
  const Address address = in.address({Area::kN16, Area::kN32, Area::kN64});
  const std::size_t size = counted_size(in, 1, protocol::kMostNumbers, address);
  if (packet.command == protocol::Command::kWriteNumbers) {
    memory.write(address, in.last(size));
    return std::nullopt;
  }
  in.end();
  return ByteWriter(Endian::kBig).bytes(packet.data).bytes(memory.read(address, size)).finish();
}

void write_samples(Arguments& in, bool rotate, Memory& memory) {
  const Address address = in.address({Area::kGraph});
  const std::size_t stride = stride_at(address);
  const std::size_t size = counted_size(in, 2, rotate ? UINT16_MAX : protocol::kMostSamples, address);
  Bytes samples = rotate ? memory.read(Address(address.value + stride), size - stride) : Bytes{};
  append(samples, in.last(size - samples.size()));
  memory.write(address, samples);
}

std::optional<Bytes> run_flash(Arguments& in, protocol::Command command, const SimulatedMemories& memories) {
  const bool of_file = command == protocol::Command::kReadUserData;
  const ByteView whole = of_file ? memories.user_data : ByteView(memories.flash);
  const std::uint32_t offset = in.u32();
  const std::size_t size = in.ranged(2, 1, protocol::kMostFlashBytes, "the length");
  require_bytes(whole, offset, size, of_file ? "usr.bin" : "the flash");
  if (command == protocol::Command::kWriteFlash) {
    std::ranges::copy(in.last(size), memories.flash.begin() + offset);
    return std::nullopt;
  }
  in.end();
  return to_bytes(whole.subspan(offset, size));
}

void run_copy(Arguments& in, bool preload, const SimulatedMemories& memories) {
  const std::uint32_t direction =
      in.ranged(1, preload ? protocol::kToVariables : protocol::kToFlash, protocol::kToVariables, "the direction");
  const std::uint32_t offset = in.u32();
  const Address address = in.address({Area::kString, Area::kN16, Area::kN32, Area::kN64});
  const std::size_t size = counted_size(in, 2, protocol::kMostCopied, address);
  in.end();
  const ByteView stored = preload ? memories.user_data : ByteView(memories.flash);
  require_bytes(stored, offset, size, preload ? "usr.bin" : "the flash");
  const bool reverse = memories.byte_order == Endian::kLittle && window_at(address)->area != Area::kString;
  const auto converted = [&](Bytes bytes) {
    return in_other_byte_order(std::move(bytes), reverse ? stride_at(address) : 1);
  };
  if (direction == protocol::kToFlash) {
    std::ranges::copy(converted(memories.variables.read(address, size)), memories.flash.begin() + offset);
  } else {
    memories.variables.write(address, converted(to_bytes(stored.subspan(offset, size))));
  }
}

}  // namespace

std::uint32_t Arguments::ranged(std::size_t width, std::uint32_t least, std::uint32_t most, std::string_view what) {
  const std::uint64_t value = number(width);
  if (value >= least && value <= most) return static_cast<std::uint32_t>(value);
  throw Refusal(fmt::format("{} is {}, and must be from {} to {}", what, value, least, most));
}

Address Arguments::address(std::initializer_list<Area> areas) {
  const Address found(u32());
  const Window* window = window_at(found);
  if (window == nullptr || std::ranges::find(areas, window->area) == areas.end()) {
    throw Refusal(fmt::format("{} is not an address for this command", to_text(found)));
  }
  if (found.value % window->stride != 0) {
    throw Refusal(fmt::format("{} is not a multiple of {}", to_text(found), window->stride));
  }
  return found;
}

ByteView Arguments::last(std::size_t count) {
  if (remaining() == count) return rest();
  throw Refusal(fmt::format("it has {} bytes of data instead of {}", size(), position() + count));
}

std::string_view Arguments::last_string() {
  const std::string_view text = as_text(rest());
  if (!text.ends_with('\0') || text.size() > kStringStride) {
    throw Refusal(fmt::format("a string is at most {} bytes and then a zero", kMaxStringBytes));
  }
  return text.substr(0, text.find('\0'));
}

void require_room(Address address, std::size_t size) {
  const Window& window = *window_at(address);
  if (address.value + size <= window.last + 1) return;
  throw Refusal(fmt::format("{} bytes from {} pass the end of the {} window", size, to_text(address), window.name));
}

std::optional<Bytes> run_memory_command(const protocol::Packet& packet, const SimulatedMemories& memories) {
  using enum protocol::Command;
  Arguments in(packet.data);
  Memory& memory = memories.variables;
  switch (packet.command) {
    case kWriteN16:
    case kWriteN32:
    case kWriteN64: {
      const Address address = in.address({area_of_command(packet.command)});
      memory.write(address, in.last(stride_at(address)));
      return std::nullopt;
    }
    case kReadN16:
    case kReadN32:
    case kReadN64: {
      const Address address = in.address({area_of_command(packet.command)});
      in.end();
      return memory.read(address, stride_at(address));
    }
    case kWriteString: {
      const Address address = in.address({Area::kString});
      memory.set_text(address, in.last_string());
      return std::nullopt;
    }
    case kReadString: {
      const Address address = in.address({Area::kString});
      in.end();
      return ByteWriter(Endian::kBig).text(memory.text(address)).u8(0).finish();
    }
    case kFillN16:
    case kFillN32:
    case kFillN64:
    case kFillStrings:
      fill_variables(in, packet.command == kFillStrings ? Area::kString : area_of_command(packet.command), memory);
      return std::nullopt;
    case kWriteNumbers:
    case kReadNumbers: return run_batch(in, packet, memory);
    case kWriteGraph:
    case kRotateGraph: write_samples(in, packet.command == kRotateGraph, memory); return std::nullopt;
    case kWriteFlash:
    case kReadFlash:
    case kReadUserData: return run_flash(in, packet.command, memories);
    case kBackup:
    case kPreload: run_copy(in, packet.command == kPreload, memories); return std::nullopt;
    default: throw Refusal("there is no such command");
  }
}

}  // namespace panelc::topway
