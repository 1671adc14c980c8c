#include "compiler/targets/dgus2/lower/vp_uses.h"

#include "formats/dgus2/memory.h"

namespace panelc::dgus2 {
namespace {

using model::VariableType;
using VpUses = std::vector<VpUse>;

// Room for data of unknown length: some hundreds of items, a JPEG of 32 KiB, and the longest text of a QR code.
constexpr int kListGrowth = 0x800;
constexpr int kJpegGrowth = 0x4000;
constexpr int kTextGrowth = 0x100;

VpUse growing(VpUse use, int growth) {
  use.growth = growth;
  return use;
}

VpUse word_use(Address vp, std::string_view noun, int after = 0) {
  return {.field = "variable", .vp = vp, .noun = noun, .after = after};
}

VpUse block_use(std::string_view field, Address vp, std::string_view noun, int words) {
  return {field, vp, noun, VariableType::kU16, std::max(words, 1)};
}

VpUse number_use(Address vp, NumberType stored) {
  VariableType type = VariableType::kI16;
  if (stored == NumberType::kU16) type = VariableType::kU16;
  if (stored == NumberType::kI32 || stored == NumberType::kU32 || stored == NumberType::kFloat) {
    type = VariableType::kI32;
  }
  if (stored == NumberType::kI64 || stored == NumberType::kDouble) type = VariableType::kI64;
  return {"variable", vp, "number", type, model::width_of(type) / 2};
}

VpUse text_use(Address vp, int length, Encoding encoding = Encoding::kGbk, int before = 0) {
  return {"variable", vp, "text", VariableType::kString, string_words(length), length, before, 0, 0, encoding};
}

template <class Control>
VpUses vps_of(const Control& control) {
  if constexpr (requires { control.vp; }) {
    return {word_use(control.vp, "value")};
  } else {
    return {};
  }
}

VpUses vps_of(const NumberInput& c) {
  const bool wide = c.number_type == InputType::kI32 || c.number_type == InputType::kFloat;
  const NumberType narrow = wide ? NumberType::kI32 : NumberType::kI16;
  VpUses uses{number_use(c.vp, c.number_type == InputType::kI64 ? NumberType::kI64 : narrow)};
  if (c.mark_busy) uses.push_back(block_use("busy_variable", c.busy_vp, "busy", 1));
  return uses;
}

VpUses vps_of(const TouchStatus& c) {
  VpUses uses;
  const auto add = [&](const TouchStatus::Step& step, std::string_view source, std::string_view target) {
    if (step.mode == 0) return;
    uses.push_back(block_use(source, step.source, "source", step.bytes / 2));
    uses.push_back(block_use(target, step.target, "target", step.bytes / 2));
  };
  add(c.press, "press_source", "press_target");
  add(c.hold, "hold_source", "hold_target");
  add(c.release, "release_source", "release_target");
  return uses;
}

VpUses vps_of(const ReturnKey& c) {
  return {word_use(c.vp, "key")};
}
VpUses vps_of(const TextInput& c) {
  return {text_use(c.vp, 2 * c.max_words, Encoding::kGbk, c.status ? 1 : 0)};
}
VpUses vps_of(const ChineseInput& c) {
  return {text_use(c.vp, 2 * c.max_words, Encoding::kGbk, c.status ? 1 : 0)};
}
VpUses vps_of(const SwipeAdjust& c) {
  return {word_use(c.vp, "value", 1)};
}
VpUses vps_of(const BitButton& c) {
  return {block_use("variable", c.vp, "bits", 1)};
}

VpUses vps_of(const VariableIcon& c) {
  return {word_use(c.vp, "icon")};
}
VpUses vps_of(const IconAnimation& c) {
  return {word_use(c.vp, "animation", 1)};
}
VpUses vps_of(const ArtisticNumber& c) {
  return {number_use(c.vp, c.number_type)};
}
VpUses vps_of(const PanningIcon& c) {
  return {block_use("variable", c.vp, "pan", 4)};
}
VpUses vps_of(const RamJpeg& c) {
  return {growing(block_use("variable", c.vp, "jpeg", 1), kJpegGrowth)};
}
VpUses vps_of(const DataVariable& c) {
  return {number_use(c.vp, c.number_type)};
}
VpUses vps_of(const TextDisplay& c) {
  return {text_use(c.vp, c.length, c.style.encoding)};
}
VpUses vps_of(const HexDisplay& c) {
  return {block_use("variable", c.vp, "hex", (c.bytes + 1) / 2)};
}
VpUses vps_of(const NumberWheel& c) {
  return {word_use(c.vp, "number", 1)};
}
VpUses vps_of(const GreyText& c) {
  return {text_use(c.vp, c.length)};
}
VpUses vps_of(const Graphics& c) {
  return {growing(block_use("variable", c.vp, "drawing", 2), kListGrowth)};
}
VpUses vps_of(const QrCode& c) {
  return {growing(text_use(c.vp, 0), kTextGrowth)};
}
VpUses vps_of(const Video& c) {
  return {block_use("variable", c.vp, "video", 6)};
}

VpUses vps_of(const BitIcon& c) {
  VpUses uses{block_use("variable", c.vp, "bits", 1)};
  if (c.scratch != Address()) uses.push_back(block_use("scratch", c.scratch, "scratch", 2));
  return uses;
}

VpUses vps_of(const BatchIcons& c) {
  return {word_use(c.vp, "icons"), growing(block_use("positions", c.positions, "positions", 1), kListGrowth),
          growing(block_use("sources", c.sources, "sources", 1), kListGrowth)};
}

VpUses vps_of(const ScrollingText& c) {
  VpUse use = text_use(c.vp, 0, c.style.encoding, kScrollingTextHeadWords);
  use.skipped = kScrollingTextHeadWords;
  return {growing(use, kTextGrowth)};
}

VpUses vps_of(const ProgressBar& c) {
  VpUses uses{word_use(c.vp, "level")};
  if (c.store_percent) uses.push_back(block_use("percent_variable", c.percent_vp, "percent", 1));
  return uses;
}

}  // namespace

bool can_name(const VpUse& use) {
  return use.field != "sp" && use.vp >= kFirstUserVp && use.address().value + use.words <= kFirstHiddenVp.value;
}

bool suits(const VpUse& use, VariableType type) {
  if (use.type == VariableType::kString) return true;
  // Plain words are u16, and a string can serve as a buffer of them.
  if (type == VariableType::kString) return use.type == VariableType::kU16;
  return model::width_of(type) <= 2 * use.words;
}

std::vector<VpUse> uses_of(const TouchControl& control) {
  return std::visit([](const auto& kind) { return vps_of(kind); }, control.kind);
}

std::vector<VpUse> uses_of(const DisplayControl& control) {
  VpUses uses = std::visit([](const auto& kind) { return vps_of(kind); }, control.kind);
  if (control.sp != kNoSp) uses.push_back(block_use("sp", control.sp, "sp", control.words));
  return uses;
}

}  // namespace panelc::dgus2
