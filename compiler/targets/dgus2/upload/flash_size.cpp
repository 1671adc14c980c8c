#include "compiler/targets/dgus2/upload/flash_size.h"

#include <algorithm>

#include "formats/dgus2/slots.h"

namespace panelc::dgus2 {
namespace {

constexpr int kMostSurveys = 16;
/// How many must agree once any two have not, or where a lost request leaves the last sum in place unnoticed.
constexpr int kWitnessesOnBadLine = 4;

/// The fingerprints of a low slot, and of the high one that a small chip would take for it.
using SlotTwins = std::pair<Bytes, Bytes>;

std::vector<SlotTwins> survey_twins(RemoteFlash& flash, int slots, const std::set<Slot>& lows) {
  flash.forget_sums();
  std::vector<SlotTwins> twins;
  for (const Slot low : lows) {
    const std::optional<Bytes> below = flash.fingerprint(low);
    const std::optional<Bytes> above = below ? flash.fingerprint(Slot(low.value + slots)) : std::nullopt;
    if (below && above) twins.emplace_back(*below, *above);
  }
  return twins;
}

FlashReach judge_twins(const std::vector<SlotTwins>& twins) {
  if (twins.empty()) return FlashReach::kUnknown;
  if (std::ranges::all_of(twins, [](const SlotTwins& two) { return two.second.empty(); })) return FlashReach::kEnds;
  if (std::ranges::any_of(twins, [](const SlotTwins& two) { return two.first != two.second; }))
    return FlashReach::kBeyond;
  return std::ranges::count(twins, twins.front()) == std::ssize(twins) ? FlashReach::kBlank : FlashReach::kEnds;
}

}  // namespace

FlashReach flash_reach(RemoteFlash& flash, int slots, const std::set<Slot>& wanted) {
  // Those that a write would spoil, and those that hold something on nearly every module.
  std::set<Slot> lows{kFontZeroSlot, kTouchSlot, kDisplaySlot};
  for (const Slot slot : wanted) lows.emplace(slot.value % slots);
  // A request that was damaged or lost gives the fingerprint of another slot, so surveys must agree.
  std::vector<std::vector<SlotTwins>> seen;
  for (int attempt = 0; attempt < kMostSurveys; ++attempt) {
    std::vector<SlotTwins> twins = survey_twins(flash, slots, lows);
    const auto agreeing = std::ranges::count(seen, twins) + 1;
    if (agreeing >= (attempt == 1 && flash.acknowledges() ? 2 : kWitnessesOnBadLine)) return judge_twins(twins);
    seen.push_back(std::move(twins));
  }
  throw link_failed("the size of the flash cannot be checked");
}

}  // namespace panelc::dgus2
