#include "formats/topway/address.h"

#include <fmt/core.h>

#include <array>

namespace panelc::topway {
namespace {

// In the order of Area. The wiki's two figures for N32 disagree; this is the lower.
constexpr std::array<Window, 7> kAllWindows{{
    {Area::kString, "str", 0x000000, 0x01FFFF, 0x01FFFF, kStringStride},
    {Area::kN32, "n32", 0x020000, 0x02FFFF, 0x02FBFF, 4},
    {Area::kN64, "n64", 0x030000, 0x03FFFF, 0x03F7FF, 8},
    {Area::kBitmap, "bp1", 0x040000, 0x05FFFF, 0x05FFFF, 1},
    {Area::kGraph, "g16", 0x060000, 0x07FFFF, 0x07FFFF, 2},
    {Area::kN16, "n16", 0x080000, 0x08FFFF, 0x08FDFF, 2},
    {Area::kRegister, "register", 0xFFFF00, 0xFFFFFF, 0xFFFFFF, 1},
}};

constexpr std::uint64_t kVariableBytes = kAllWindows[static_cast<int>(Area::kN16)].last + 1;
constexpr Window kRegisterWindow = kAllWindows[static_cast<int>(Area::kRegister)];

/// The registers are stored just after the variables.
std::optional<std::size_t> memory_index(std::uint64_t address) {
  if (address < kVariableBytes) return address;
  if (address < kRegisterWindow.first || address > kRegisterWindow.last) return std::nullopt;
  return kVariableBytes + address - kRegisterWindow.first;
}

std::size_t number_width_at(Address address) {
  const Window* window = window_at(address);
  return window && window->area != Area::kString ? window->stride : 0;
}

}  // namespace

std::span<const Window> all_windows() {
  return kAllWindows;
}

const Window& window_of(Area area) {
  return kAllWindows.at(static_cast<std::size_t>(area));
}

const Window* window_at(Address address) {
  for (const Window& window : kAllWindows) {
    if (address.value >= window.first && address.value <= window.last) return &window;
  }
  return nullptr;
}

std::string to_text(Address address) {
  return fmt::format("0x{:06X}", address.value);
}

Memory::Memory() : bytes_(*memory_index(kRegisterWindow.last) + 1) {}

Bytes Memory::read(Address address, std::size_t count) const {
  Bytes result(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (const auto index = memory_index(address.value + i)) result[i] = bytes_[*index];
  }
  return result;
}

void Memory::write(Address address, ByteView bytes) {
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (const auto index = memory_index(address.value + i)) bytes_[*index] = bytes[i];
  }
}

std::int64_t Memory::number(Address address, std::size_t width) const {
  if (width == 0) return 0;
  const std::size_t spare_bits = 64 - 8 * width;
  const Bytes bytes = read(address, width);
  return static_cast<std::int64_t>(ByteReader(bytes, Endian::kBig).number(width) << spare_bits) >> spare_bits;
}

void Memory::set_number(Address address, std::size_t width, std::int64_t value) {
  if (width > 0) write(address, ByteWriter(Endian::kBig).number(value, width).view());
}

std::int64_t Memory::number(Address address) const {
  return number(address, number_width_at(address));
}

void Memory::set_number(Address address, std::int64_t value) {
  set_number(address, number_width_at(address), value);
}

std::string Memory::text(Address address) const {
  const std::string all(as_text(read(address, kMaxStringBytes)));
  return all.substr(0, all.find('\0'));
}

void Memory::set_text(Address address, std::string_view text) {
  Bytes bytes = to_bytes(text.substr(0, kMaxStringBytes));
  bytes.push_back(0);
  write(address, bytes);
}

}  // namespace panelc::topway
