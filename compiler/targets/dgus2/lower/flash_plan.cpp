#include "compiler/targets/dgus2/lower/flash_plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/lower/system_slots.h"
#include "compiler/targets/dgus2/read/ready_made.h"
#include "compiler/targets/lock_file.h"
#include "formats/dgus2/system_vps.h"
#include "formats/text.h"

namespace panelc::dgus2 {
namespace {

constexpr const char* kSlotPool = "slots";
/// A block travels in frames of 240 bytes with 6 more each, and each is answered by 6. A byte takes 10 bits.
constexpr double kSerialBitsPerFlashByte = 10.0 * (240 + 6 + 6) / 240;

constexpr std::string_view kImmovableHint =
    "the backgrounds cannot move without a configuration file, from which the display learns their slot: take 'cfg' "
    "off 'omit' before changing 'backgrounds_slot', or shrink them with 'reencode: true'. If the display loads no "
    "initial values, adding 'initial_values' to 'omit' frees slot 22";

/// Font 0 is in the slots below the dictionary's as a module leaves the factory.
bool is_system_slot(int slot) {
  return slot <= kDisplaySlot.value || slot == kInitialValuesSlot.value;
}

/// The configuration and firmware depend on the first ones, so growth in the others does not move them.
int allocation_order(const SlotFile* file) {
  if (file->kind == FileKind::kSounds) return 0;
  return file->locked ? 1 : file->kind == FileKind::kFont ? 2 : 3;
}

std::string describe_extent(const SlotFile& file) {
  return fmt::format("{} ({})", file.name(), describe_slots(file.slot.value, slots_for(file.size())));
}

}  // namespace

const source::Node& omission(const model::Project& project, FileKind kind) {
  const auto* named = std::ranges::find(kOmittableFiles, kind, &std::pair<std::string_view, FileKind>::second);
  for (const source::Node* item : (*project.settings.family)["omit"].items) {
    if (item->text == named->first) return *item;
  }
  return source::Node::absent();
}

int slot_count_of(const model::Display& display) {
  return display.flash_bytes == 0 ? kSlotCount
                                  : std::min(static_cast<int>(display.flash_bytes / kSlotBytes), UINT8_MAX + 1);
}

std::string drive_path(std::string_view file_name) {
  return fmt::format("drive/{}/{}", kSetFolder, file_name);
}

std::string describe_slots(int first, int count) {
  return count > 1 ? fmt::format("slots {} to {}", first, first + count - 1) : fmt::format("slot {}", first);
}

FlashPlan::FlashPlan(targets::Build& build)
    : build_(build), slot_count_(slot_count_of(build.project.display)), owners_(slot_count_) {
  const Slot usual = slot_count_ > kUsualBackgroundsSlot.value ? kUsualBackgroundsSlot : kSmallBackgroundsSlot;
  backgrounds_ =
      Slot(static_cast<std::uint8_t>((*build.project.settings.family)["backgrounds_slot"].int_or(usual.value)));
}

SlotFile& FlashPlan::add(SlotFile file) {
  file.slot = file.pin.value_or(Slot());
  return files_.emplace_back(std::move(file));
}

void FlashPlan::place(SlotFile& file, Slot slot, const std::string& hint) {
  file.slot = slot;
  const int end = slot.value + slots_for(file.size());
  if (end > slot_count_) {
    build_.diagnostics.error(
        "overrun", file.place,
        fmt::format("{} passes the end of the flash, whose last slot is {}", describe_extent(file), slot_count_ - 1),
        hint);
  } else if (crosses_chips(file.kind, slot.value, end - slot.value)) {
    build_.diagnostics.error(
        "chip-boundary", file.place,
        fmt::format("{} runs from one flash chip into the next; each has {} slots", describe_extent(file), kSlotCount),
        hint);
  }
  const SlotFile* reported = nullptr;
  for (int i = slot.value; i < std::min(end, slot_count_); ++i) {
    if (owners_[i] == nullptr) {
      owners_[i] = &file;
    } else if (owners_[i] != reported) {
      reported = owners_[i];
      // The files with fixed slots have no key to point at.
      build_.diagnostics.error("overlap", file.place.file != nullptr ? file.place : reported->place,
                               fmt::format("{} and {} overlap", describe_extent(*reported), describe_extent(file)),
                               hint);
    }
  }
}

/// Its pin, or what panel.lock has for it.
std::optional<Slot> FlashPlan::fixed_slot(const SlotFile& file) const {
  if (file.pin || !file.locked) return file.pin;
  const targets::LockFile::Entries& locked = build_.lock.locked(kSlotPool);
  const auto entry = locked.find(model::slug(file.tail));
  if (entry == locked.end() || entry->second.first > UINT8_MAX) return std::nullopt;
  return Slot(static_cast<std::uint8_t>(entry->second.first));
}

/// Whether it is the backgrounds, whose slot only a configuration that is not written could change.
bool FlashPlan::is_held_by_module(const SlotFile& file) const {
  return file.kind == FileKind::kImages && file.pin == backgrounds_ && omission(build_.project, FileKind::kConfig);
}

std::optional<Slot> FlashPlan::find_room(const SlotFile& file, int count, const Owners& owners) const {
  const int lowest = file.kind == FileKind::kFont ? 0 : kFirstLibrarySlot.value;
  const auto is_open = [&](int slot) {
    return slot < slot_count_ && owners[slot] == nullptr && !is_system_slot(slot) && slot != backgrounds_.value;
  };
  // What the display has in an avoided slot is of unknown length, so the slots after it are taken last.
  for (const bool cautious : {true, false}) {
    std::set<int> avoided;
    for (const Slot first : avoided_) {
      for (int slot = first.value; is_open(slot) && (cautious || slot == first.value); ++slot) avoided.insert(slot);
    }
    const auto is_free = [&](int first) {
      for (int i = first; i < first + count; ++i) {
        if (!is_open(i) || avoided.contains(i)) return false;
      }
      return !crosses_chips(file.kind, first, count);
    };
    // Below the backgrounds if there is room; otherwise as far above them as can be, so that they can grow.
    for (int first = lowest; first + count <= backgrounds_.value; ++first) {
      if (is_free(first)) return Slot(static_cast<std::uint8_t>(first));
    }
    for (const int highest : {file.kind == FileKind::kFont ? kLastFontSlot.value : 0, slot_count_ - count}) {
      for (int first = highest; first > std::max<int>(lowest, backgrounds_.value); --first) {
        if (is_free(first)) return Slot(static_cast<std::uint8_t>(first));
      }
    }
  }
  return std::nullopt;
}

/// A rehearsal of allocate() with other sizes. Of the files that have their slot, only those in `least` are judged.
const SlotFile* FlashPlan::first_misfit(const SlotCounts& counts, const SlotCounts& least) const {
  std::set<int> barriers{kDictionarySlot.value, kTouchSlot.value, kDisplaySlot.value, kInitialValuesSlot.value,
                         slot_count_};
  for (const Slot slot : avoided_) barriers.insert(slot.value);
  if (omission(build_.project, FileKind::kInitialValues) && build_.diagnostics.allows("system-slot", {}))
    barriers.erase(kInitialValuesSlot.value);
  std::vector<std::pair<const SlotFile*, int>> fixed;
  std::vector<const SlotFile*> waiting;
  for (const SlotFile& file : files_) {
    if (file.size() == 0) continue;
    if (const std::optional<Slot> slot = fixed_slot(file)) {
      fixed.emplace_back(&file, slot->value);
      barriers.insert(slot->value);
    } else {
      waiting.push_back(&file);
    }
  }
  Owners owners(slot_count_);
  const auto take = [&](const SlotFile* file, int first) {
    for (int slot = first; slot < std::min(first + counts.at(file), slot_count_); ++slot) owners[slot] = file;
  };
  for (const auto& [file, first] : fixed) {
    const auto next = barriers.upper_bound(first);
    const bool spills = next != barriers.end() && first + counts.at(file) > *next;
    if (least.contains(file) && (spills || crosses_chips(file->kind, first, counts.at(file)))) return file;
    take(file, first);
  }
  std::ranges::stable_sort(waiting, {}, allocation_order);
  for (const SlotFile* file : waiting) {
    const std::optional<Slot> slot = find_room(*file, counts.at(file), owners);
    if (!slot) return file;
    take(file, slot->value);
  }
  return nullptr;
}

FlashPlan::SlotCounts FlashPlan::whole_counts() const {
  SlotCounts whole;
  for (const SlotFile& file : files_) whole[&file] = slots_for(file.size());
  return whole;
}

bool FlashPlan::has_room_for(const SlotFile& file) const {
  // A project without backgrounds may rely on those that the display has.
  const Slot first = fixed_slot(file).value_or(backgrounds_);
  if (first < backgrounds_ && first.value + slots_for(file.size()) > backgrounds_.value) return false;
  return first_misfit(whole_counts(), {{&file, 0}}) == nullptr;
}

FlashPlan::SlotCounts FlashPlan::shares(SlotCounts least) const {
  SlotCounts whole = whole_counts();
  SlotCounts counts = whole;
  const auto slack = [&](const auto& library) { return counts.at(library.first) - library.second; };
  while (const SlotFile* misfit = first_misfit(counts, least)) {
    // A library that runs into something shrinks itself. For a file without room, the one with most to give does.
    const bool spills = fixed_slot(*misfit).has_value();
    const auto giver = spills ? least.find(misfit) : std::ranges::max_element(least, {}, [&](const auto& library) {
      return std::pair(slack(library), library.first->name());
    });
    if (giver != least.end() && slack(*giver) > 0) {
      --counts.at(giver->first);
    } else if (spills) {
      counts.at(misfit) = whole.at(misfit);
      least.erase(giver);
    } else {
      return whole;
    }
  }
  return counts;
}

void FlashPlan::check_system_slots(bool uses_factory_font) const {
  FontZero font_zero = uses_factory_font ? FontZero::kUsed : FontZero::kUnused;
  if (!owners_.empty() && owners_.front() != nullptr && owners_.front()->kind == FileKind::kFont) {
    font_zero = FontZero::kReplaced;
  }
  for (const SlotFile& file : files_) {
    if (std::ranges::find(owners_, &file) == owners_.end()) continue;
    std::optional<SlotObjection> found = slot_objection(file.kind, file.slot, slots_for(file.size()), font_zero,
                                                        !omission(build_.project, FileKind::kInitialValues));
    if (!found) continue;
    if (found->fatal && is_held_by_module(file)) found->hint = kImmovableHint;
    const std::string message = fmt::format("{} {}", describe_extent(file), found->text);
    if (found->fatal) {
      build_.diagnostics.error(found->check, file.place, message, found->hint);
    } else {
      build_.diagnostics.doubt(found->check, file.place, message, found->hint);
    }
  }
  // With a file there, that has been reported.
  if (backgrounds_ < kFirstLibrarySlot && std::ranges::none_of(
                                              files_,
                                              [&](const SlotFile& file) {
                                                return file.kind == FileKind::kImages && file.pin == backgrounds_ &&
                                                       file.size() > 0;
                                              })) {
    build_.diagnostics.doubt("reserved-slot", (*build_.project.settings.family)["backgrounds_slot"].place,
                             "the vendor gives no slot below 16 for the backgrounds");
  }
}

void FlashPlan::allocate() {
  const bool immovable =
      std::ranges::any_of(files_, [&](const SlotFile& file) { return file.size() > 0 && is_held_by_module(file); });
  const std::string shrink =
      immovable ? fmt::format("move another file with 'slot'; {}", kImmovableHint)
                : "move a file with 'slot' or 'backgrounds_slot', or shrink the images with 'flash_budget'";
  std::vector<SlotFile*> waiting;
  for (SlotFile& file : files_) {
    if (file.size() == 0) continue;
    if (file.pin) {
      place(file, *file.pin, shrink);
    } else {
      waiting.push_back(&file);
    }
  }
  const targets::LockFile::Entries& locked = build_.lock.locked(kSlotPool);
  std::ranges::stable_sort(waiting, {}, [&](const SlotFile* file) {
    return std::pair(!locked.contains(model::slug(file->tail)), allocation_order(file));
  });
  for (SlotFile* file : waiting) {
    const std::string key = model::slug(file->tail);
    if (const std::optional<Slot> kept = fixed_slot(*file)) {
      place(*file, *kept, fmt::format("panel.lock keeps it there, at {}", source::describe(locked.at(key).place)));
    } else if (const std::optional<Slot> slot = find_room(*file, slots_for(file->size()), owners_)) {
      place(*file, *slot, shrink);
    } else {
      const SlotFile& largest = *std::ranges::max_element(
          files_, {}, [&](const SlotFile& other) { return &other == file ? 0 : other.size(); });
      build_.diagnostics.error(
          "no-room", file->place,
          fmt::format("the flash has no {} free slots in a row for {}; the largest other file is {}, of {}",
                      slots_for(file->size()), file->tail.substr(1), largest.tail.substr(1),
                      byte_count_text(largest.size())),
          shrink);
    }
    if (file->locked) build_.lock.record(kSlotPool, key, {file->slot.value, 1, file->place});
  }
}

void FlashPlan::write() {
  check_copied_files(build_, files_);
  output::MemoryMap& memory = build_.manifest.memory;
  targets::Summary& summary = build_.summary;
  summary.flash_capacity = slot_count_ * kSlotBytes;
  memory.spaces.push_back({std::string(kFlashSpace), "byte", 0, summary.flash_capacity});
  if (owners_.empty() || owners_.front() == nullptr) {
    memory.regions.push_back(
        {std::string(kFlashSpace), "(font 0 from the factory)", 0, kDictionarySlot.value * kSlotBytes});
  }
  std::uint64_t blocks = 0;
  int used = 0;
  for (int slot = 0; slot < slot_count_; ++slot) {
    const SlotFile* file = owners_[slot];
    used += file != nullptr ? 1 : 0;
    if (file == nullptr || file->slot.value != slot) continue;
    if (file->blob) {
      build_.add_file(drive_path(file->name()), *file->blob);
    } else {
      build_.add_file(drive_path(file->name()), *file->input);
    }
    memory.regions.push_back({std::string(kFlashSpace), file->name(), slot * kSlotBytes, file->size()});
    if (slot < kDictionarySlot.value) {
      summary.rows.emplace_back("font 0", file->name() + " replaces the factory's; only the vendor's file restores it");
    }
    if (is_held_by_module(*file) || (file->kind == FileKind::kSounds && omission(build_.project, FileKind::kConfig))) {
      summary.rows.emplace_back("no cfg",
                                fmt::format("the display must already look in slot {} for {}", slot, file->name()));
    }
    summary.flash_used += file->size();
    blocks += (file->size() + sys::kBlockBytes - 1) / sys::kBlockBytes;
  }
  summary.serial_seconds =
      static_cast<double>(blocks * sys::kBlockBytes) * kSerialBitsPerFlashByte / build_.project.link.baud;
  summary.rows.emplace_back("slots", fmt::format("{} of {}", used, slot_count_));
}

}  // namespace panelc::dgus2
