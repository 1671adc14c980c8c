#include "compiler/targets/interface/wire.h"

#include <algorithm>

namespace panelc::targets {

std::optional<Address> highest_free(const output::MemoryMap& memory, const OwnPlace& place) {
  const auto [space, first, last, size] = place;
  std::vector<const output::Region*> regions;
  for (const output::Region& region : memory.regions) {
    if (region.space == space) regions.push_back(&region);
  }
  std::ranges::sort(regions, std::greater(), [](const output::Region* region) { return region->start + region->size; });
  std::uint64_t end = (std::uint64_t{last} + 1) / size * size;
  for (const output::Region* region : regions) {
    if (region->start + region->size + size <= end) break;
    end = std::min(end, region->start / size * size);
  }
  return end >= first + size ? std::optional(Address(end - size)) : std::nullopt;
}

void keep_clear(output::MemoryMap& memory, const OwnPlace& place, std::vector<Pool::Reserved> by_number) {
  std::ranges::stable_sort(by_number, std::greater(), &Pool::Reserved::last);
  std::optional<Address> own = highest_free(memory, place);
  for (const Pool::Reserved& run : by_number) {
    if (!own || run.last < own->value || run.first >= own->value + place.size) continue;
    memory.regions.push_back({std::string(place.space), "(by number)", run.first, run.last + 1 - run.first});
    own = highest_free(memory, place);
  }
}

std::uint32_t stamp_of(const output::Manifest& manifest) {
  Recipe recipe("stamp");
  for (const auto& page : manifest.pages) recipe.add(page.name, page.id.value);
  for (const auto& variable : manifest.variables) {
    recipe.add(variable.name, model::name(variable.type), variable.address.value, variable.count, variable.length,
               variable.stride);
  }
  for (const auto& key : manifest.keys) recipe.add(key.name, key.page.value, key.id.value);
  const Bytes hash = from_hex(recipe.digest().hex()).value();
  return std::max<std::uint32_t>(ByteReader(hash, Endian::kBig).u32(), 1);
}

}  // namespace panelc::targets
