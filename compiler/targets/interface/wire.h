#pragma once

#include <functional>
#include <memory>

#include "compiler/output/compiled.h"
#include "compiler/targets/allocator.h"

namespace panelc::targets {

class Core;
struct Tables;

/// What the firmware interface must know of a family, for one project.
struct Wire {
  /// The embedded C that frames commands; see resources/link.inc.
  std::string_view source;
  /// For a family whose host draws the pages: an embedded template that brings in what draws them, and its state.
  std::string_view panel;
  /// The same C, compiled into panelc.
  std::function<std::unique_ptr<Core>(const output::Compiled&, const Tables&, std::function<bool(ByteView)>)> make_core;

  std::optional<Address> sentinel;  ///< None if the project leaves no word free.
  std::optional<Address> page;      ///< Where the page is read, if that is like reading a variable.
  std::optional<Address> stamp;     ///< The same for the stamp.
  std::optional<Address> key_word;
  Address touch_switch;  ///< Where the last such command is read back.

  int address_bytes = 1;  ///< From one address to the next.
  int longest_read = 0;   ///< The most bytes of a string that can be read back.
  fonts::CodePage code_page = fonts::CodePage::kAscii;
  std::int32_t lowest_sample = INT16_MIN;
  std::int32_t highest_sample = INT16_MAX;
  /// Where the count of a graph's samples is read, if it can be.
  std::function<Address(Address)> sample_count;
  /// Whether the display has a use of its own for this address.
  std::function<bool(Address)> is_system = [](Address /*any*/) { return false; };
};

/// Where the interface may keep its own values: `size` addresses from `first` to `last`, aligned to their size.
struct OwnPlace {
  std::string_view space;
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  std::uint32_t size = 1;
};

/// The highest that no region has.
std::optional<Address> highest_free(const output::MemoryMap& memory, const OwnPlace& place);

/// Lists as regions those addresses that controls give by number, and that highest_free() would otherwise take.
void keep_clear(output::MemoryMap& memory, const OwnPlace& place, std::vector<Pool::Reserved> by_number);

/// For `settings: {stamp: true}`: a hash of the pages, variables and keys that the manifest lists. It is never 0.
std::uint32_t stamp_of(const output::Manifest& manifest);

}  // namespace panelc::targets
