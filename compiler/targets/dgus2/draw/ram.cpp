#include "compiler/targets/dgus2/draw/ram.h"

#include <algorithm>
#include <bit>

namespace panelc::dgus2 {
namespace {

unsigned part_mask(Part which) {
  if (which >= Part::kBit0) return 1U << (static_cast<unsigned>(which) % 16);
  return which == Part::kHighByte ? 0xFF00 : which == Part::kLowByte ? 0x00FF : 0xFFFF;
}

}  // namespace

Bytes Ram::read(Address vp, std::size_t bytes) const {
  Bytes result;
  result.reserve(bytes);
  for (std::size_t at = 2 * std::size_t{vp.value} % bytes_.size(); result.size() < bytes; at = 0) {
    append(result, all().subspan(at, std::min(bytes - result.size(), bytes_.size() - at)));
  }
  return result;
}

void Ram::write(Address vp, ByteView bytes) {
  for (std::size_t at = 2 * std::size_t{vp.value} % bytes_.size(); !bytes.empty(); at = 0) {
    const std::size_t count = std::min(bytes.size(), bytes_.size() - at);
    std::ranges::copy(bytes.first(count), &bytes_[at]);
    bytes = bytes.subspan(count);
  }
}

std::int64_t Ram::number(Address vp, std::size_t bytes) const {
  const std::size_t spare = 64 - 8 * bytes;
  return static_cast<std::int64_t>(ByteReader(read(vp, bytes), Endian::kBig).number(bytes) << spare) >> spare;
}

void Ram::set_number(Address vp, std::int64_t value, std::size_t bytes) {
  write(vp, ByteWriter(Endian::kBig).number(value, bytes).view());
}

int Ram::part(Address vp, Part which) const {
  const unsigned mask = part_mask(which);
  return mask == UINT16_MAX ? static_cast<int>(number(vp, 2))
                            : static_cast<int>((word(vp) & mask) >> std::countr_zero(mask));
}

void Ram::set_part(Address vp, Part which, int value) {
  const unsigned mask = part_mask(which);
  set_word(vp, static_cast<int>((word(vp) & ~mask) | (static_cast<unsigned>(value) << std::countr_zero(mask) & mask)));
}

Bytes Ram::text(Address vp, std::size_t most, bool wide) const {
  Bytes bytes = read(vp, most + 1);
  std::size_t length = 0;
  for (; length < most; length += wide ? 2 : 1) {
    const bool zero = bytes[length] == 0 && (!wide || bytes[length + 1] == 0);
    if (zero || (bytes[length] == 0xFF && bytes[length + 1] == 0xFF)) break;
  }
  bytes.resize(std::min(length, most));
  return bytes;
}

void Ram::load_initial_values(ByteView file) {
  write(kFirstUserVp, ByteView(read_initial_values(file)).subspan(2 * std::size_t{kFirstUserVp.value}));
}

}  // namespace panelc::dgus2
