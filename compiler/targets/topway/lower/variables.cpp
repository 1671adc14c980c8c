#include "compiler/targets/topway/lower/variables.h"

#include <fmt/core.h>

#include "compiler/targets/allocator.h"
#include "compiler/targets/topway/host/wire.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/guesses.h"
#include "formats/image/pixels.h"
#include "formats/topway/bitmap.h"

namespace panelc::topway {
namespace {

/// The most that one command 0x4D carries.
constexpr int kMaxGraphSamples = 1024;
/// Unknown; this satisfies any likely rule.
constexpr std::uint32_t kBitmapAlignment = 4;

targets::Pool address_pool(const Window& window) {
  targets::Pool pool{std::string(window.name), "address", window.first, window.last, 6};
  pool.overlap_loads = true;
  if (window.area == Area::kString) {
    pool.reserved.push_back({kKeyboardBuffer.value, kStringStride - 1, "the keyboard's buffer"});
  }
  if (window.last_usable != window.last) {
    pool.reserved.push_back(
        {window.last_usable + 1, window.last,
         window.area == Area::kN32 ? "the module's timers and its own use" : "the module's own use"});
  }
  return pool;
}

std::vector<std::uint32_t> allocate_in(Lowering& lowering, const Window& window,
                                       const std::vector<targets::Claim>& claims) {
  if (claims.empty()) return {};
  targets::Build& build = lowering.build;
  targets::Pool pool = address_pool(window);
  pool.avoided = lowering.references.addresses;
  std::vector<std::uint32_t> addresses = targets::allocate(build, pool, claims);
  build.manifest.memory.spaces.push_back({pool.name, "byte", window.first, window.last - window.first + 1});
  for (std::size_t i = 0; i < claims.size(); ++i) {
    build.manifest.memory.regions.push_back({pool.name, claims[i].name, addresses[i], claims[i].size});
  }
  return addresses;
}

void check_variable_length(targets::Build& build, const model::Variable& variable) {
  if (variable.type == model::VariableType::kString && variable.length > kMaxStringBytes) {
    build.diagnostics.error("out-of-range", variable.place_of("length"),
                            fmt::format("a TOPWAY string holds at most {} bytes", kMaxStringBytes),
                            "split the text over several variables");
  }
  if (variable.type == model::VariableType::kGraph && variable.length > kMaxGraphSamples) {
    build.diagnostics.error("out-of-range", variable.place_of("length"),
                            fmt::format("a TOPWAY graph holds at most {} samples", kMaxGraphSamples));
  }
}

void list_variable(Lowering& lowering, const model::Variable& variable) {
  output::Manifest::Variable entry{variable.name,   variable.type,   lowering.addresses.at(&variable),
                                   variable.count,  variable.length, element_stride(variable),
                                   variable.numbers};
  for (std::size_t i = 0; i < variable.texts.size(); ++i) {
    entry.texts.push_back(lowering.build.lookup.initial_text(variable, static_cast<int>(i), lowering.code_page));
  }
  lowering.build.manifest.variables.push_back(std::move(entry));
}

void write_bitmap(targets::Build& build, const model::Bitmap& bitmap, Address address) {
  const Bytes raw = image::pack_bits(bitmap.ink);
  const Bytes stream = compress_bitmap(raw);
  // Whether a module pads rows is unknown; at whole bytes both layouts agree.
  if (bitmap.ink.width() % 8 != 0) {
    build.diagnostics.warning("bitmap-width", bitmap.place,
                              fmt::format("the bitmap '{}' is {} pixels wide, and is padded to {}", bitmap.name,
                                          bitmap.ink.width(), (bitmap.ink.width() + 7) / 8 * 8),
                              "give the bitmap variable of the editor's project that width");
  }
  if (stream.size() > kMaxBitmapTransfer) {
    build.diagnostics.error("no-room", bitmap.place,
                            fmt::format("the bitmap '{}' compresses to {} bytes, but command 0x4C carries at most {}",
                                        bitmap.name, stream.size(), kMaxBitmapTransfer),
                            "make it smaller, or do not dither it");
  }
  const std::string path = "serial/" + bitmap.name + ".bp1";
  build.add_file(path, stream);
  build.manifest.bitmaps.push_back(
      {bitmap.name, address, {(bitmap.ink.width() + 7) / 8 * 8, bitmap.ink.height()}, path});
}

}  // namespace

void lower_variables(Lowering& lowering) {
  for (const Window& window : all_windows()) {
    std::vector<const model::Variable*> variables;
    // Side by side, those with initial values load with one command.
    for (const bool initialised : {true, false}) {
      for (const model::Variable& variable : lowering.project.variables) {
        if (area_of(variable.type) == window.area && variable.has_initial == initialised)
          variables.push_back(&variable);
      }
    }
    std::vector<targets::Claim> claims;
    for (const model::Variable* variable : variables) {
      check_variable_length(lowering.build, *variable);
      const std::uint64_t size = std::uint64_t{1} * element_stride(*variable) * variable->count;
      claims.push_back({variable->name, variable->place_of("address"), targets::pin_of(variable->address),
                        static_cast<std::uint32_t>(std::min<std::uint64_t>(size, INT32_MAX)), window.stride});
    }
    const std::vector<std::uint32_t> addresses = allocate_in(lowering, window, claims);
    for (std::size_t i = 0; i < variables.size(); ++i) lowering.addresses.emplace(variables[i], addresses[i]);
  }
  for (const model::Variable& variable : lowering.project.variables) list_variable(lowering, variable);
  targets::lock_strides(lowering.build);
  targets::keep_clear(lowering.build.manifest.memory, sentinel_place(), lowering.references.addresses);
}

void lower_bitmaps(Lowering& lowering) {
  targets::Build& build = lowering.build;
  std::vector<targets::Claim> claims;
  for (const model::Bitmap& bitmap : lowering.project.bitmaps) {
    const std::size_t size = image::packed_size(bitmap.ink.size());
    if (size > kMaxBitmapTransfer) {
      build.diagnostics.error("no-room", bitmap.place,
                              fmt::format("the bitmap '{}' takes {} bytes, but the largest is {} (1024x768)",
                                          bitmap.name, size, kMaxBitmapTransfer));
      return;
    }
    claims.push_back({bitmap.name, bitmap.place_of("address"), targets::pin_of(bitmap.address),
                      static_cast<std::uint32_t>(size), bitmap.address ? 1 : kBitmapAlignment});
    assume(build, Guess::kBitmapLayout);
  }
  const std::vector<std::uint32_t> addresses = allocate_in(lowering, window_of(Area::kBitmap), claims);
  std::size_t index = 0;
  for (const model::Bitmap& bitmap : lowering.project.bitmaps) write_bitmap(build, bitmap, Address(addresses[index++]));
}

}  // namespace panelc::topway
