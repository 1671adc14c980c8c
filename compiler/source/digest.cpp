#include "compiler/source/digest.h"

#include <fmt/core.h>
#include <xxhash.h>

namespace panelc {

Digest Digest::of(ByteView bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

std::string Digest::hex() const {
  return fmt::format("{:016x}{:016x}", high, low);
}

std::optional<Digest> Digest::parse(std::string_view hex) {
  const std::optional<Bytes> bytes = from_hex(hex);
  if (!bytes || bytes->size() != sizeof(Digest)) return std::nullopt;
  ByteReader reader(*bytes, Endian::kBig);
  return Digest{reader.u64(), reader.u64()};
}

}  // namespace panelc
