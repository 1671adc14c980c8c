#pragma once

#include "compiler/targets/build.h"

namespace panelc::targets {

/// A run of numbers to hand out: addresses, IDs or slots.
struct Pool {
  /// Numbers that are never allocated.
  struct Reserved {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::string reason;  ///< Completes "... is reserved for ".
  };

  std::string name;  ///< Its section in panel.lock and its name in messages, such as `pages` or `n16`.
  std::string noun;  ///< One number in messages, such as `address` or `page ID`.
  std::uint32_t first = 0;
  std::uint32_t last = 0;  ///< Inclusive.
  int hex_digits = 0;      ///< 0 prints numbers in decimal.
  /// A pin on one of these is the doubt `reserved-address`.
  std::vector<Reserved> reserved;
  /// Whether overlapping pins are the doubt `variable-overlap` or the error `overlap`.
  bool overlap_loads = false;
  /// Numbers that controls refer to, or that are better left free. They are not handed out, but can be pinned.
  std::vector<Reserved> avoided;
};

/// One thing that needs `size` numbers in a row.
struct Claim {
  std::string name;  ///< Unique in the pool, and the same from one edit of the description to the next.
  source::Place place;
  std::optional<std::uint32_t> pin;
  std::uint32_t size = 1;
  std::uint32_t alignment = 1;   ///< The first number is a multiple of this.
  bool locked = true;            ///< Whether firmware can depend on it, so that panel.lock records it.
  std::uint32_t room_after = 0;  ///< Numbers after it that are not handed out, if its true size is unknown.
  bool incidental = false;       ///< It is of a generated page, and reports nothing, so `--locked` does not ask for it.
};

/// The first number of each claim. Pins come first, then what panel.lock records, then the rest in order, each in the
/// lowest gap. Numbers that panel.lock holds for names that have gone are not used again.
/// Reports `out-of-range`, `misaligned`, overlaps and `no-room`; a claim with an error still gets some number.
std::vector<std::uint32_t> allocate(Build& build, const Pool& pool, const std::vector<Claim>& claims);

/// Allocates the IDs of all pages, from 0 to `last`, and lists them and the start page in the manifest.
/// The pages that a family adds of its own, `generated`, are numbered and listed after them.
std::map<const model::Page*, PageId> allocate_pages(Build& build, PageId last, const std::vector<Claim>& generated = {},
                                                    std::vector<Pool::Reserved> avoided = {});

/// Records the stride of each array in the manifest. One that differs from panel.lock's is the error `lock-conflict`.
void lock_strides(Build& build);

/// A Strong number that a description pins, for Claim::pin.
template <class T>
std::optional<std::uint32_t> pin_of(const std::optional<T>& number) {
  return number ? std::optional<std::uint32_t>(number->value) : std::nullopt;
}

}  // namespace panelc::targets
