#include "formats/topway/protocol_requests.h"

#include <algorithm>

#include "formats/topway/bitmap.h"

namespace panelc::topway::protocol {
namespace {

/// A shorter run costs less inside a batch than the two packets that cutting it out would add.
constexpr std::size_t kShortestFillBytes = 32;
constexpr std::size_t kSampleBytes = 2;

ByteWriter at_address(std::uint32_t address) {
  ByteWriter writer(Endian::kBig);
  writer.u32(address);
  return writer;
}

/// A command whose data is an address, a count of elements, and the elements.
struct Batch {
  Command command;
  std::size_t count_bytes;
  std::size_t element_bytes;
  std::size_t most;
};

/// Cuts inside every tail, be it in the elements or made with the address and the count.
void add_batches(std::vector<Packet>& packets, const Batch& batch, std::uint32_t address, ByteView bytes,
                 Framing framing) {
  while (!bytes.empty()) {
    std::size_t size = std::min(bytes.size(), batch.most * batch.element_bytes);
    if (framing == Framing::kBasic) size = std::min(size, find_tail(bytes.first(size)) + kTail.size() - 1);
    Packet packet{batch.command};
    for (std::size_t count = std::max<std::size_t>(size / batch.element_bytes, 1);; --count) {
      size = count * batch.element_bytes;
      packet.data = at_address(address).number(count, batch.count_bytes).bytes(bytes.first(size)).finish();
      if (count == 1 || can_carry(framing, packet)) break;
    }
    packets.push_back(std::move(packet));
    address += size;
    bytes = bytes.subspan(size);
  }
}

Command fill_command(Area area) {
  if (area == Area::kString) return Command::kFillStrings;
  if (area == Area::kN16) return Command::kFillN16;
  return area == Area::kN32 ? Command::kFillN32 : Command::kFillN64;
}

std::size_t equal_values(ByteView values, std::size_t width) {
  std::size_t count = 1;
  while ((count + 1) * width <= values.size() &&
         std::ranges::equal(values.first(width), values.subspan(count * width, width))) {
    ++count;
  }
  return count;
}

}  // namespace

Expected Query::expected() const {
  return {request.command, size && echoed ? *size + request.data.size() : size};
}

Query read_bytes(Command command, std::uint32_t offset, std::size_t size) {
  return {{command, at_address(offset).u16(size).finish()}, size};
}

Query read_numbers(Address address, std::size_t count) {
  return {
      {Command::kReadNumbers, at_address(address.value).u8(count).finish()}, count * window_at(address)->stride, true};
}

Query read_string(Address address) {
  return {{Command::kReadString, at_address(address.value).finish()}};
}

Query read_register(Address address) {
  return {{Command::kReadRegister, at_address(address.value).finish()}, 1, true};
}

std::vector<Packet> write_flash(std::uint32_t offset, ByteView bytes, Framing framing) {
  std::vector<Packet> packets;
  add_batches(packets, {Command::kWriteFlash, 2, 1, kMostFlashBytes}, offset, bytes, framing);
  return packets;
}

std::vector<Packet> write_graph(Address address, ByteView samples, Framing framing) {
  std::vector<Packet> packets;
  add_batches(packets, {Command::kWriteGraph, 2, kSampleBytes, kMostSamples}, address.value, samples, framing);
  return packets;
}

std::vector<Packet> write_variables(Address address, ByteView values, Framing framing) {
  const Window& window = *window_at(address);
  const bool strings = window.area == Area::kString;
  std::vector<Packet> packets;
  std::size_t batched = 0;  // The values from here to `at` wait for a batch.
  const auto flush = [&](std::size_t at) {
    add_batches(packets, {Command::kWriteNumbers, 1, window.stride, kMostNumbers}, address.value + batched,
                values.subspan(batched, at - batched), framing);
  };
  for (std::size_t at = 0; at < values.size();) {
    ByteView value = values.subspan(at, window.stride);
    if (strings) value = value.first(std::min(as_text(value).find('\0'), value.size() - 1) + 1);
    const std::size_t count = equal_values(values.subspan(at), window.stride);
    const std::size_t size = count * window.stride;
    const Packet fill{fill_command(window.area), at_address(address.value + at).u16(count).bytes(value).finish()};
    if (count > 1 && (size >= kShortestFillBytes || size == values.size()) && can_carry(framing, fill)) {
      flush(at);
      packets.push_back(fill);
      batched = at += size;
    } else if (strings) {
      packets.push_back({Command::kWriteString, at_address(address.value + at).bytes(value).finish()});
      batched = at += window.stride;
    } else {
      at += size;
    }
  }
  flush(values.size());
  return packets;
}

BitmapTransfer write_bitmap(Address address, ByteView stream) {
  Bytes raw = expand_bitmap(stream);
  const bool plain = raw.size() < stream.size();
  Bytes payload = plain ? std::move(raw) : to_bytes(stream);
  if (payload.empty() || payload.size() > kMaxBitmapTransfer) {
    throw FormatError("the bitmap is empty, or too long for one transfer");
  }
  return {{plain ? Command::kWriteBitmap : Command::kWriteCompressedBitmap,
           at_address(address.value).u32(payload.size()).finish()},
          std::move(payload)};
}

Packet copy_variables(Command command, std::uint8_t direction, std::uint32_t offset, Address address,
                      std::size_t count) {
  return {command, ByteWriter(Endian::kBig).u8(direction).u32(offset).u32(address.value).u16(count).finish()};
}

}  // namespace panelc::topway::protocol
