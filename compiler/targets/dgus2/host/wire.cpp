#include "compiler/targets/dgus2/host/wire.h"

#include <algorithm>

#include "compiler/targets/interface/core.h"
#include "formats/dgus2/system_vps.h"

#define PUI_WIRE "compiler/targets/dgus2/host/resources/wire.inc"

namespace panelc::dgus2 {
namespace {

using Panel = targets::NoPanel;
#include "compiler/targets/interface/core.inc"

/// With its end and one word more, it fills the longest answer.
constexpr int kLongestReadText = 244;

std::optional<Address> stamp_vp(const output::Manifest& manifest) {
  const std::optional<Address> first = targets::highest_free(manifest.memory, kOwnVps);
  return first ? std::optional(Address(first->value + 2)) : std::nullopt;
}

}  // namespace

void add_stamp(output::Manifest& manifest, Bytes& ram) {
  const std::optional<Address> vp = stamp_vp(manifest);
  if (!vp) throw Error("no-room", "no VP is left for the stamp", "remove 'stamp' from the settings");
  manifest.stamp = targets::stamp_of(manifest);
  std::ranges::copy(ByteWriter(Endian::kBig).u32(*manifest.stamp).view(), &ram.at(std::size_t{2} * vp->value));
}

targets::Wire wire(const output::Manifest& manifest) {
  const auto keys = std::ranges::find(manifest.memory.regions, "(keys)", &output::Region::name);
  return {
      .source = PUI_WIRE,
      .make_core = HostedCore::make,
      .sentinel = targets::highest_free(manifest.memory, kOwnVps),
      .page = sys::kPageNow,
      .stamp = stamp_vp(manifest),
      .key_word = keys != manifest.memory.regions.end() ? std::optional(Address(keys->start)) : std::nullopt,
      .touch_switch = Address(sys::kTouchAccess.value + 1),
      .address_bytes = 2,
      .longest_read = kLongestReadText,
      .code_page = manifest.code_page.value_or(fonts::CodePage::kAscii),
      .lowest_sample = 0,
      .highest_sample = UINT16_MAX,
      .sample_count = [](Address buffer) { return Address(sys::kCurveState.value + 2 * curve_channel(buffer) + 1); },
      .is_system = [](Address vp) { return vp < kFirstUserVp; }};
}

}  // namespace panelc::dgus2
