#include "compiler/targets/allocator.h"

#include <fmt/core.h>

#include <utility>

#include "compiler/targets/lock_file.h"

namespace panelc::targets {
namespace {

constexpr std::string_view kOverlapCheck = "variable-overlap";

/// Hands out the numbers of one pool.
class PoolAllocator {
 public:
  PoolAllocator(Build& build, const Pool& pool) : diagnostics_(build.diagnostics), pool_(pool) {}

  void pin(const Claim& claim) {
    const std::uint64_t first = *claim.pin;
    const source::Place place = claim.place;
    if (!within_pool(first, claim.size)) {
      diagnostics_.error("out-of-range", place,
                         fmt::format("'{}' takes {} {}, outside {} to {}", claim.name, pool_.noun,
                                     span(first, claim.size), number(pool_.first), number(pool_.last)));
    } else if (first % claim.alignment != 0) {
      diagnostics_.error("misaligned", place,
                         fmt::format("the {} of '{}' must be a multiple of {}, which {} is not", pool_.noun, claim.name,
                                     claim.alignment, number(first)));
    } else if (const Pool::Reserved* reserved = reserved_in(first, claim.size)) {
      diagnostics_.doubt("reserved-address", place,
                         fmt::format("'{}' takes {} {}, which is reserved for {}", claim.name, pool_.noun,
                                     span(first, claim.size), reserved->reason));
    }
    const Taken pinned{first, first + claim.size, claim.name, place};
    if (const Taken* other = taken_in(first, claim.size); other != nullptr && !pool_.overlap_loads) {
      diagnostics_.error("overlap", place, describe_overlap(pinned, *other), whereabouts(*other));
    } else if (other != nullptr && !diagnostics_.allows(kOverlapCheck, {})) {
      doubt_overlaps(pinned, *other);
    }
    if (pool_.overlap_loads && !diagnostics_.allows(kOverlapCheck, place)) strict_pins_.push_back(pinned);
    take(first, claim.size, claim.name, place);
  }

  void keep(const Claim& claim, const LockFile::Entry& entry) {
    const Taken* other = taken_in(entry.first, claim.size);
    if (other != nullptr || !within_pool(entry.first, claim.size) || entry.first % claim.alignment != 0) {
      diagnostics_.error(
          "lock-conflict", claim.place,
          fmt::format("panel.lock keeps '{}' at {} {}, where it {}", claim.name, pool_.noun, number(entry.first),
                      other != nullptr ? fmt::format("now overlaps '{}'", other->name) : "no longer fits"),
          fmt::format("if shipped firmware may lose it, delete the line at {}", source::describe(entry.place)));
    }
    take(entry.first, std::max(claim.size, entry.size), claim.name, claim.place);
  }

  /// Keeps numbers from being handed out.
  void take(std::uint64_t first, std::uint64_t size, const std::string& name, source::Place place) {
    // Only the parts that are still free are added, so that the runs never overlap.
    for (const std::uint64_t end = first + size; first < end;) {
      const Taken* other = taken_in(first, end - first);
      const std::uint64_t stop = other != nullptr ? std::max(first, other->first) : end;
      if (stop > first) taken_[stop] = {first, stop, name, place};
      first = other != nullptr ? other->end : end;
    }
  }

  std::uint32_t place_in_gap(Claim claim) {
    claim.size += claim.room_after;
    // Gaps only shrink, so the search for a claim of the same shape resumes where the last one ended.
    std::uint64_t& first = cursors_.try_emplace({claim.size, claim.alignment}, pool_.first).first->second;
    for (;;) {
      first = (first + claim.alignment - 1) / claim.alignment * claim.alignment;
      if (const Pool::Reserved* reserved = reserved_in(first, claim.size)) {
        first = std::uint64_t{reserved->last} + 1;
      } else if (const Taken* other = taken_in(first, claim.size)) {
        first = other->end;
      } else {
        break;
      }
    }
    if (within_pool(first, claim.size)) {
      take(first, claim.size, claim.name, claim.place);
      return static_cast<std::uint32_t>(first);
    }
    if (!std::exchange(full_, true)) {
      diagnostics_.error("no-room", claim.place,
                         fmt::format("no free {} is left for '{}'{} between {} and {}", pool_.noun, claim.name,
                                     claim.size > 1 ? fmt::format(", which takes {},", claim.size) : "",
                                     number(pool_.first), number(pool_.last)));
    }
    return pool_.first;
  }

 private:
  struct Taken {
    std::uint64_t first;
    std::uint64_t end;
    std::string name;
    source::Place place;
  };

  std::string number(std::uint64_t value) const {
    return pool_.hex_digits > 0 ? fmt::format("0x{:0{}X}", value, pool_.hex_digits) : std::to_string(value);
  }
  std::string span(std::uint64_t first, std::uint64_t size) const {
    return size > 1 ? fmt::format("{} to {}", number(first), number(first + size - 1)) : number(first);
  }
  static std::string whereabouts(const Taken& other) {
    return other.place.file == nullptr ? "" : fmt::format("'{}' is at {}", other.name, source::describe(other.place));
  }

  std::string describe_overlap(const Taken& blamed, const Taken& other) const {
    return fmt::format("'{}' and '{}' both take {} {}", blamed.name, other.name, pool_.noun,
                       number(std::max(blamed.first, other.first)));
  }

  /// Each party to an overlap must allow it, or a new variable could hide behind an old one's allowance.
  void doubt_overlaps(const Taken& pinned, const Taken& first_met) {
    if (!diagnostics_.allows(kOverlapCheck, pinned.place)) {
      return diagnostics_.doubt(kOverlapCheck, pinned.place, describe_overlap(pinned, first_met),
                                whereabouts(first_met));
    }
    std::erase_if(strict_pins_, [&](const Taken& earlier) {
      if (earlier.first >= pinned.end || pinned.first >= earlier.end) return false;
      diagnostics_.doubt(kOverlapCheck, earlier.place, describe_overlap(earlier, pinned), whereabouts(pinned));
      return true;
    });
  }

  bool within_pool(std::uint64_t first, std::uint64_t size) const {
    return first >= pool_.first && first + size <= std::uint64_t{pool_.last} + 1;
  }

  const Pool::Reserved* reserved_in(std::uint64_t first, std::uint64_t size) const {
    for (const Pool::Reserved& reserved : pool_.reserved) {
      if (first <= reserved.last && first + size > reserved.first) return &reserved;
    }
    return nullptr;
  }

  const Taken* taken_in(std::uint64_t first, std::uint64_t size) const {
    const auto found = taken_.upper_bound(first);
    return found != taken_.end() && found->second.first < first + size ? &found->second : nullptr;
  }

  source::Diagnostics& diagnostics_;
  const Pool& pool_;
  std::map<std::uint64_t, Taken> taken_;  ///< By the number after each run.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint64_t> cursors_;
  std::vector<Taken> strict_pins_;  ///< Those that allow no overlap.
  bool full_ = false;
};

}  // namespace

std::vector<std::uint32_t> allocate(Build& build, const Pool& pool, const std::vector<Claim>& claims) {
  PoolAllocator allocator(build, pool);
  const LockFile::Entries& locked = build.lock.locked(pool.name);
  std::vector<std::optional<std::uint32_t>> found(claims.size());
  std::set<std::string_view> pinned;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (!claims[i].pin) continue;
    allocator.pin(claims[i]);
    found[i] = claims[i].pin;
    pinned.insert(claims[i].name);
  }
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const auto entry = locked.find(claims[i].name);
    if (found[i] || !claims[i].locked || entry == locked.end()) continue;
    allocator.keep(claims[i], entry->second);
    found[i] = entry->second.first;
  }
  for (const auto& [name, entry] : locked) {
    if (!pinned.contains(name)) allocator.take(entry.first, entry.size, name, entry.place);
  }
  for (const Pool::Reserved& run : pool.avoided)
    allocator.take(run.first, std::uint64_t{run.last} + 1 - run.first, {}, {});
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (const auto first = found[i])
      allocator.take(std::uint64_t{*first} + claims[i].size, claims[i].room_after, {}, {});
  }
  std::vector<std::uint32_t> numbers;
  numbers.reserve(claims.size());
  for (std::size_t i = 0; i < claims.size(); ++i) {
    Claim claim = claims[i];
    if (!found[i] && claim.locked) claim.size = std::max(claim.size, build.lock.room_for(pool.name, claim.name));
    numbers.push_back(found[i] ? *found[i] : allocator.place_in_gap(claim));
    if (claim.locked)
      build.lock.record(pool.name, claim.name,
                        {numbers.back(), claim.size, claim.place, pool.hex_digits, claim.incidental});
  }
  return numbers;
}

std::map<const model::Page*, PageId> allocate_pages(Build& build, PageId last, const std::vector<Claim>& generated,
                                                    std::vector<Pool::Reserved> avoided) {
  std::vector<Claim> claims;
  for (const model::Page& page : build.project.pages)
    claims.push_back({page.name, page.place_of("id"), pin_of(page.id)});
  claims.insert(claims.end(), generated.begin(), generated.end());
  const std::vector<std::uint32_t> numbers =
      allocate(build, {.name = "pages", .noun = "page ID", .last = last.value, .avoided = std::move(avoided)}, claims);
  std::map<const model::Page*, PageId> ids;
  for (const model::Page& page : build.project.pages) {
    const PageId id(numbers[ids.size()]);
    ids[&page] = id;
    build.manifest.pages.push_back({page.name, id});
    if (&page == build.project.start) build.manifest.start = id;
  }
  for (std::size_t i = ids.size(); i < claims.size(); ++i) {
    build.manifest.pages.push_back({claims[i].name, PageId(numbers[i])});
  }
  return ids;
}

void lock_strides(Build& build) {
  const std::string pool(LockFile::kStrides);
  const LockFile::Entries& locked = build.lock.locked(pool);
  for (const output::Manifest::Variable& variable : build.manifest.variables) {
    if (variable.count == 1) continue;
    const source::Place place = build.project.variables.find(variable.name)->place;
    const auto stride = static_cast<std::uint32_t>(variable.stride);
    build.lock.record(pool, variable.name, {stride, 1, place, 0, true});
    const auto entry = locked.find(variable.name);
    if (entry == locked.end() || entry->second.first == stride) continue;
    build.diagnostics.error(
        "lock-conflict", place,
        fmt::format("panel.lock keeps the elements of '{}' {} apart, but they are now {} apart", variable.name,
                    entry->second.first, stride),
        fmt::format("if shipped firmware may lose them, delete the line at {}", source::describe(entry->second.place)));
  }
}

}  // namespace panelc::targets
