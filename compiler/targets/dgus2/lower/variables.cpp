#include "compiler/targets/dgus2/lower/variables.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/host/wire.h"
#include "compiler/targets/widget_checks.h"
#include "formats/dgus2/display_controls.h"
#include "formats/dgus2/memory.h"

namespace panelc::dgus2 {
namespace {

using targets::Claim;
using targets::Pool;

/// A serial upload passes each block of flash through these VPs.
constexpr std::uint32_t kUploadBufferFirst = 0x8000;
constexpr std::uint32_t kUploadBufferLast = 0xBFFF;

int element_words(const model::Variable& variable) {
  return variable.is_number() ? model::width_of(variable.type) / 2 : string_words(variable.length);
}

/// Allocation keeps out of the curve buffers, so that a graph can be added without moving anything, and out of the
/// upload buffer, for as long as the rest has room.
std::vector<Pool::Reserved> spared_vps(const std::vector<Claim>& claims, const std::vector<Pool::Reserved>& avoided) {
  const Pool::Reserved curves{kFirstUserVp.value, curve_buffer(kCurveChannels).value - 1};
  const Pool::Reserved upload{kUploadBufferFirst, kUploadBufferLast};
  std::uint64_t total = 0;
  std::uint64_t largest = 0;
  for (const Claim& claim : claims) {
    if (claim.pin && *claim.pin <= curves.last) continue;
    total += claim.size + claim.room_after + claim.alignment - 1;
    if (!claim.pin) largest = std::max<std::uint64_t>(largest, claim.size + claim.room_after);
  }
  std::vector<bool> is_avoided(kVpCount);
  for (const Pool::Reserved& run : avoided) {
    std::fill(is_avoided.begin() + run.first, is_avoided.begin() + run.last + 1, true);
  }
  total += std::count(is_avoided.begin() + curves.last + 1, is_avoided.end(), true);
  // A claim that does not fit before the upload buffer can waste up to its own size there.
  const std::uint64_t above_curves = kFirstHiddenVp.value - curves.last - 1;
  if (total + largest <= above_curves - (upload.last + 1 - upload.first)) return {curves, upload};
  if (total <= above_curves) return {curves};
  return {};
}

}  // namespace

Late Variables::address(model::VariableRef element, int offset) {
  return [&entry = entries_[element.variable], index = element.index, offset] {
    return std::int64_t{entry.address.value} + index * entry.stride + offset;
  };
}

Late Variables::low_word(model::VariableRef element) {
  return address(element, element_words(*element.variable) - 1);
}

Late Variables::channel(const model::Variable& graph) {
  return [&entry = entries_[&graph]] { return curve_channel(entry.address); };
}

void Variables::need(model::VariableRef element, Room room) {
  Entry& entry = entries_[element.variable];
  entry.room.before = std::max(entry.room.before, room.before);
  entry.room.after = std::max(entry.room.after, room.after);
  // An allocated array or string is as long as its author says; a pinned one may be an import's guess.
  if (element->address || (element->is_number() && element->count == 1))
    entry.room.growth = std::max(entry.room.growth, room.growth);
  if (room.span <= element_words(*element.variable)) return;
  entry.room.span = std::max(entry.room.span, room.span);
  entry.last_spanned = std::max(entry.last_spanned, element.index);
}

Late Variables::scratch(source::Place place, int words, Bytes initial) {
  const Claim claim{.name = fmt::format("(display's own {})", blocks_.size() + 1),
                    .place = place,
                    .size = static_cast<std::uint32_t>(words),
                    .alignment = words > 1 ? 2U : 1U,
                    .locked = false};
  return [&block = blocks_.emplace_back(Block{claim, std::move(initial)})] { return block.address.value; };
}

Late Variables::key_word(source::Place place) {
  if (keys_ == nullptr) {
    const source::Node& pin = (*build_.project.settings.family)["key_address"];
    Claim claim{.name = "(keys)", .place = pin.place_or(place)};
    if (pin) claim.pin = pin.int_or(0);
    keys_ = &blocks_.emplace_back(Block{claim});
  }
  return [block = keys_] { return block->address.value; };
}

void Variables::avoid(source::Place place, Address vp, int words, int growth) {
  const std::uint32_t end = vp.value + words;
  // The system's own buffers do not run on into the user's VPs.
  const std::uint32_t reach = std::min<std::uint32_t>(end + (vp < kFirstUserVp ? 0 : growth), kVpCount);
  if (reach > kFirstUserVp.value) avoided_.push_back({{vp.value, reach - 1}, end, place});
}

void Variables::use_as_sp(model::VariableRef element, int words, std::string owner, const model::Widget& widget,
                          source::Place place) {
  const bool own = widget.variable.variable == element.variable && widget.variable.index >= element.index &&
                   (widget.variable.index - element.index) * element_words(*element.variable) < words;
  if (own || element->type == model::VariableType::kGraph) {
    build_.diagnostics.doubt(
        "variable-overlap", place,
        fmt::format("the copy of this widget's record overwrites the value of '{}'", element->name),
        "give 'sp' a variable of its own");
  }
  named_sps_.push_back({address(element), words, std::move(owner), place});
}

void Variables::occupy(const std::string& what, source::Place place, Address vp, int words, const std::string& owner) {
  Block*& block = occupied_[{vp, owner}];
  if (block == nullptr) block = &blocks_.emplace_back(Block{{.name = what, .place = place, .pin = vp.value}});
  block->claim.size = std::max(block->claim.size, std::min<std::uint32_t>(words, kVpCount - vp.value));
  block->claim.locked = false;
}

fonts::CodePage Variables::code_page(const model::Variable& variable, const model::Font* shown_in) {
  std::optional<fonts::CodePage>& page = entries_[&variable].code_page;
  if (!page) page = fonts::parse_code_page((*variable.family)["encoding"].text);
  if (!page && shown_in != nullptr) page = shown_in->grey ? fonts::CodePage::kAscii : shown_in->encoding;
  if (!page) page = build_.project.settings.code_page.value_or(fonts::CodePage::kAscii);
  return *page;
}

std::vector<Pool::Reserved> Variables::channels_in_other_use() {
  std::vector<Pool::Reserved> channels;
  const auto spare = [&](std::uint64_t first, std::uint64_t words) {
    for (int channel = 0; channel < kCurveChannels; ++channel) {
      const std::uint32_t start = curve_buffer(channel).value;
      const auto number = static_cast<std::uint32_t>(channel);
      if (first < start + kCurveWords && first + words > start) channels.push_back({number, number});
    }
  };
  for (const Avoided& avoided : avoided_) spare(avoided.run.first, avoided.run.last + 1 - avoided.run.first);
  for (const Block& block : blocks_) {
    if (block.claim.pin) spare(*block.claim.pin, block.claim.size);
  }
  for (const model::Variable& variable : build_.project.variables) {
    if (variable.type == model::VariableType::kGraph || !variable.address) continue;
    const Claim claim = claim_for(variable);
    spare(claim.pin.value_or(0), claim.size + claim.room_after);
  }
  return channels;
}

/// A VP by number may be another name for a variable or for part of an SP, but not for a curve's samples.
void Variables::check_curve_buffers() const {
  for (const auto& [key, block] : occupied_) {
    if (!key.second.empty()) continue;
    const std::uint32_t start = key.first.value;
    for (const auto& [run, end, place] : avoided_) {
      if (run.first >= start + kCurveWords || end <= std::max(start, run.first)) continue;
      targets::doubt_of_pair(
          build_, "variable-overlap", place, block->claim.place,
          fmt::format("a control and '{}' both take address 0x{:04X}", block->claim.name, std::max(run.first, start)),
          "a curve keeps its samples there");
    }
  }
}

void Variables::check_named_sps() {
  std::ranges::stable_sort(named_sps_, {}, [](const NamedSp& sp) { return sp.address(); });
  for (auto before = named_sps_.begin(); before != named_sps_.end(); ++before) {
    for (auto sp = before + 1; sp != named_sps_.end() && sp->address() < before->address() + before->words; ++sp) {
      if (sp->address() == before->address() && sp->owner == before->owner) continue;
      targets::doubt_of_pair(build_, "variable-overlap", sp->place, before->place,
                             fmt::format("this 'sp' and another both take address 0x{:04X}", sp->address()),
                             fmt::format("the other is at {}", source::describe(before->place)));
    }
  }
}

void Variables::allocate_channels() {
  std::vector<const model::Variable*> graphs;
  std::vector<Claim> claims;
  const std::vector<Pool::Reserved> in_use = channels_in_other_use();
  for (const model::Variable& variable : build_.project.variables) {
    if (variable.type != model::VariableType::kGraph) continue;
    Claim claim{.name = variable.name, .place = variable.place_of("address")};
    for (int channel = 0; channel < kCurveChannels; ++channel) {
      if (variable.address == curve_buffer(channel)) claim.pin = channel;
    }
    if (variable.address && !claim.pin) {
      build_.diagnostics.error("misaligned", claim.place, "a graph must lie at the start of a curve buffer",
                               "channel n, from 0 to 7, has the address 0x1000 + 0x800 * n");
    }
    if (variable.count > 1) targets::unsupported(build_, variable.place_of("count"), "an array of graphs");
    if (variable.length > static_cast<int>(kCurveWords)) {
      build_.diagnostics.error("out-of-range", variable.place_of("length"),
                               fmt::format("a curve channel holds at most {} samples", kCurveWords));
    }
    graphs.push_back(&variable);
    claims.push_back(claim);
  }
  const Pool pool{.name = "curves", .noun = "curve channel", .last = kCurveChannels - 1, .avoided = in_use};
  const std::vector<std::uint32_t> channels = targets::allocate(build_, pool, claims);
  for (std::size_t i = 0; i < graphs.size(); ++i) {
    Entry& entry = entries_[graphs[i]];
    entry.address = curve_buffer(static_cast<int>(channels[i] % kCurveChannels));
    occupy(graphs[i]->name, claims[i].place, entry.address, kCurveWords);
  }
}

Claim Variables::claim_for(const model::Variable& variable) {
  Entry& entry = entries_[&variable];
  const Room& room = entry.room;
  entry.stride = room.before + element_words(variable) + room.after;
  const std::int64_t words = std::max(std::int64_t{entry.stride} * variable.count,
                                      std::int64_t{entry.stride} * entry.last_spanned + room.before + room.span);
  Claim claim{.name = variable.name,
              .place = variable.place_of("address"),
              .size = static_cast<std::uint32_t>(std::min<std::int64_t>(words, kVpCount + 1)),
              .room_after = static_cast<std::uint32_t>(room.growth)};
  if (variable.address && variable.count > 1 && entry.stride != element_words(variable)) {
    build_.diagnostics.error(
        "conflict", claim.place,
        fmt::format("a widget needs words of its own beside an element of '{}', which would move the other elements",
                    variable.name),
        "give the animation, scrolling text or such a variable of its own, or remove 'address'");
  }
  if (variable.address) {
    claim.pin = variable.address->value - std::min<std::uint32_t>(variable.address->value, room.before);
  } else if (variable.is_number() && element_words(variable) > 1) {
    claim.alignment = 2;  // The OS core reads RAM in pairs of words.
  }
  return claim;
}

void Variables::record(const model::Variable& variable) {
  const Entry& entry = entries_[&variable];
  output::Manifest::Variable listed{variable.name,   variable.type, entry.address,   variable.count,
                                    variable.length, entry.stride,  variable.numbers};
  const auto store = [&](std::size_t index, ByteView bytes) {
    const std::size_t at = 2 * (entry.address.value + index * entry.stride);
    if (at + bytes.size() <= ram_.size()) std::ranges::copy(bytes, ram_.begin() + static_cast<std::ptrdiff_t>(at));
  };
  for (std::size_t i = 0; variable.is_number() && i < variable.numbers.size(); ++i) {
    store(i, ByteWriter(Endian::kBig).number(variable.numbers[i], model::width_of(variable.type)).view());
  }
  for (std::size_t i = 0; i < variable.texts.size(); ++i) {
    store(i, listed.texts.emplace_back(build_.lookup.initial_text(variable, static_cast<int>(i), code_page(variable))));
  }
  if (variable.type == model::VariableType::kGraph && variable.has_initial) {
    build_.diagnostics.warning("graph-initial", variable.place_of("initial"),
                               "a DGUS II display starts with its graphs empty", "have the host send these samples");
  }
  const fonts::CodePage usual = build_.project.settings.code_page.value_or(fonts::CodePage::kAscii);
  if (variable.type == model::VariableType::kString && code_page(variable) != usual)
    listed.code_page = code_page(variable);
  build_.manifest.variables.push_back(std::move(listed));
}

void Variables::allocate() {
  allocate_channels();
  check_curve_buffers();
  std::vector<const model::Variable*> plain;
  std::vector<Claim> claims;
  for (const model::Variable& variable : build_.project.variables) {
    if (variable.type == model::VariableType::kGraph) continue;
    plain.push_back(&variable);
    claims.push_back(claim_for(variable));
  }
  for (const Block& block : blocks_) claims.push_back(block.claim);

  Pool pool{std::string(kOwnVps.space), "address", 0, kVpCount - 1, 4, {}, true};
  for (const Avoided& avoided : avoided_) pool.avoided.push_back(avoided.run);
  const std::vector<Pool::Reserved> by_number = pool.avoided;
  std::ranges::copy(spared_vps(claims, by_number), std::back_inserter(pool.avoided));
  pool.reserved.push_back({0, kFirstUserVp.value - 1, "the display's system variables"});
  pool.reserved.push_back({kFirstHiddenVp.value, kVpCount - 1, "hiding controls"});
  const std::vector<std::uint32_t> firsts = targets::allocate(build_, pool, claims);

  ram_.assign(std::size_t{2} * kVpCount, 0);
  for (std::size_t i = 0; i < plain.size(); ++i) {
    Entry& entry = entries_[plain[i]];
    entry.address = plain[i]->address.value_or(Address(firsts[i] + entry.room.before));
  }
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    Block& block = blocks_[i];
    block.address = Address(firsts[plain.size() + i]);
    const std::size_t at = std::size_t{2} * block.address.value;
    if (at + block.initial.size() > ram_.size()) continue;
    std::ranges::copy(block.initial, ram_.begin() + static_cast<std::ptrdiff_t>(at));
  }
  for (const model::Variable& variable : build_.project.variables) record(variable);
  targets::lock_strides(build_);
  if (!build_.diagnostics.failed()) check_named_sps();

  output::MemoryMap& memory = build_.manifest.memory;
  memory.spaces.push_back({pool.name, "word", 0, kVpCount});
  memory.regions.push_back({pool.name, "(system)", 0, kFirstUserVp.value});
  for (std::size_t i = 0; i < claims.size(); ++i) {
    memory.regions.push_back({pool.name, claims[i].name, firsts[i], claims[i].size});
  }
  targets::keep_clear(memory, kOwnVps, by_number);
}

std::optional<Address> Variables::key_address() const {
  return keys_ != nullptr ? std::optional(keys_->address) : std::nullopt;
}

std::map<std::string, int> Variables::channels() const {
  std::map<std::string, int> channels;
  for (const auto& [variable, entry] : entries_) {
    if (variable->type == model::VariableType::kGraph) channels[variable->name] = curve_channel(entry.address);
  }
  return channels;
}

std::vector<source::Place> Variables::initialised_scratch() const {
  std::vector<source::Place> places;
  for (const Block& block : blocks_) {
    if (as_text(block.initial).find_first_not_of('\0') != std::string_view::npos) places.push_back(block.claim.place);
  }
  return places;
}

}  // namespace panelc::dgus2
