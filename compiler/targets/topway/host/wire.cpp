#include "compiler/targets/topway/host/wire.h"

#include "compiler/targets/interface/core.h"
#include "formats/topway/address.h"

#define PUI_WIRE "compiler/targets/topway/host/resources/wire.inc"

namespace panelc::topway {
namespace {

using Panel = targets::NoPanel;
#include "compiler/targets/interface/core.inc"

}  // namespace

targets::OwnPlace sentinel_place() {
  const Window& words = window_of(Area::kN16);
  return {words.name, words.first, words.last_usable, words.stride};
}

targets::Wire wire(const output::Manifest& manifest) {
  return {.source = PUI_WIRE,
          .make_core = HostedCore::make,
          .sentinel = targets::highest_free(manifest.memory, sentinel_place()),
          .longest_read = kMaxStringBytes,
          .code_page = manifest.code_page.value_or(fonts::CodePage::kAscii),
          .is_system = [](Address address) {
            const Window* window = window_at(address);
            return window == nullptr || address == kKeyboardBuffer || address.value > window->last_usable;
          }};
}

}  // namespace panelc::topway
