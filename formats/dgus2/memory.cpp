#include "formats/dgus2/memory.h"

#include <algorithm>

namespace panelc::dgus2 {
namespace {

constexpr std::size_t kVariableRamBytes = std::size_t{2} * kVpCount;
constexpr std::size_t kInitialValuesTrailer = 4;

}  // namespace

Bytes read_initial_values(ByteView file) {
  Bytes ram = to_bytes(file.first(std::min(file.size(), kVariableRamBytes)));
  ram.resize(kVariableRamBytes);
  return ram;
}

Bytes write_initial_values(ByteView ram) {
  Bytes file = read_initial_values(ram);
  file.resize(kVariableRamBytes + kInitialValuesTrailer);
  return file;
}

}  // namespace panelc::dgus2
