#include "compiler/targets/t5uic1/lower/picture_memory.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/system/files.h"
#include "compiler/targets/lock_file.h"
#include "compiler/targets/t5uic1/lower/libraries.h"
#include "compiler/targets/t5uic1/read/inspect.h"
#include "formats/t5uic1/frame.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"

namespace panelc::t5uic1 {
namespace {

constexpr const char* kSlotPool = "slots";

std::uint64_t stored_bytes(const Art& art, const Encodings& encodings) {
  return art.carried ? art.carried->size() : encodings.at(&art).blob.size;
}

/// How long a serial upload takes for pictures and libraries of these sizes: each byte is written and read back.
double upload_seconds(std::span<const std::uint64_t> file_sizes, int baud) {
  // The manual allows 2 s for a store.
  constexpr double kTypicalStoreSeconds = 1;
  // Head, command, memory, address and tail of a write; a read request and its reply have a length besides.
  constexpr double kOverheadPerChunk = 9 + 10 + 10;
  double seconds = 0;
  for (const std::uint64_t size : file_sizes) {
    const double on_wire = static_cast<double>(size) * (2 + kOverheadPerChunk / kMaxReadBytes);
    seconds += on_wire * 10 / baud + slots_for(size) * kTypicalStoreSeconds;
  }
  return seconds;
}

/// A picture or a library, as far as slots are concerned.
struct SlotFile {
  const Picture* picture = nullptr;
  Library* library = nullptr;
  std::string name;
  source::Place place;
  const source::Node* options = nullptr;
  std::optional<Slot> slot;
  Bytes bytes;

  FileKind kind() const { return picture ? FileKind::kPicture : FileKind::kLibrary; }
  int slots() const { return slots_for(bytes.size()); }
  std::string lock_name() const { return picture ? name : "library." + name; }

  /// Once it has a slot.
  std::string path() const {
    std::string plain = name;
    std::ranges::replace(plain, '.', '_');
    return card_path((*options)["file"], std::to_string(slot->value) + (picture ? "_" + plain + ".jpg" : ".ICO"));
  }
  std::string file_name() const { return system::name_of(path()); }
};

/// Hands out the sixteen slots. Libraries grow upwards from the start of the longest free run and pictures are taken
/// from the top, so that either can grow later without moving the other.
class SlotPlanner {
 public:
  SlotPlanner(targets::Build& build, std::vector<SlotFile>& files, Encodings& encodings)
      : build_(build), files_(files), encodings_(encodings) {}

  /// Returns false after an error.
  bool place_all() {
    for (SlotFile& file : files_) {
      if (file.library && !pack(file, UINT64_MAX)) return false;
    }
    if (!place_pinned() || !place_locked()) return false;
    for (SlotFile& file : files_) {
      if (!file.slot && file.picture && file.picture->shown_at_boot && !owners_[0]) take(file, 0, 1);
    }
    for (SlotFile& file : files_) {
      if (file.picture && !file.slot && !place_picture(file)) return false;
    }
    return std::ranges::all_of(
        files_, [&](SlotFile& file) { return !file.library || file.library->slot || place_library(file); });
  }

 private:
  struct Run {
    int first = 0;
    int count = 0;
  };

  void take(SlotFile& file, int first, int count) {
    file.slot = Slot(first);
    for (int slot = first; slot < std::min(first + count, kSlotCount); ++slot) owners_.at(slot) = &file;
  }

  bool pack(SlotFile& file, std::uint64_t room) {
    const bool packed = pack_library(build_, *file.library, encodings_, room);
    file.bytes = std::move(file.library->file);
    return packed;
  }

  /// Without slot 0, whose content the display shows at power-on.
  std::vector<Run> free_runs() const {
    std::vector<Run> runs;
    for (int slot = 1; slot < kSlotCount; ++slot) {
      if (owners_.at(slot)) continue;
      if (runs.empty() || runs.back().first + runs.back().count != slot) runs.push_back({slot, 0});
      ++runs.back().count;
    }
    return runs;
  }

  bool fail(std::string_view check, const SlotFile& file, std::string message, std::string_view hint = kReencodeHint) {
    build_.diagnostics.error(check, file.place, std::move(message), std::string(hint));
    return false;
  }

  bool fail_for_overlap(const SlotFile& owner, const SlotFile& file) {
    const bool spills = owner.slot != file.slot;
    const bool imported = (*owner.options)["keep"].boolean_or(false) || (*file.options)["keep"].boolean_or(false);
    std::string message =
        fmt::format("{} and {} both use slot {}", owner.file_name(), file.file_name(), file.slot->value);
    if (spills) {
      message += fmt::format(": the first is {} bytes too long",
                             owner.bytes.size() - (file.slot->value - owner.slot->value) * kSlotBytes);
      message += largest_icon(owner);
    }
    const std::string move = "give one of them another 'slot'";
    return fail("overlap", file, message,
                spills || (imported && owner.picture) ? fmt::format("{}, or {}", move, kReencodeHint) : move);
  }

  bool fail_for_room(const SlotFile& file) {
    int wanted = owners_[0] ? 0 : 1;
    const SlotFile* largest = &file;
    for (const SlotFile& each : files_) {
      wanted += each.slots();
      if (each.bytes.size() > largest->bytes.size()) largest = &each;
    }
    return fail(
        "no-room", file,
        fmt::format("no room is left for '{}' ({} bytes): the pictures and libraries want {} slots, and there are "
                    "{}; the largest is '{}', with {} bytes",
                    file.name, file.bytes.size(), wanted, kSlotCount, largest->name, largest->bytes.size()),
        "store fewer pictures or unpin slots; for JPEGs that are carried over, " + std::string(kReencodeHint));
  }

  /// A card cannot load two files into one slot. Re-encoding a set that tries also moves the picture out of the way.
  void unpin_displaced_pictures() {
    for (SlotFile& file : files_) {
      const model::ImageAsset* image = file.picture ? file.picture->art.asset : nullptr;
      if (!file.slot || !image || !image->reencode || !(*file.options)["keep"].boolean_or(false)) continue;
      const auto rival = std::ranges::find_if(files_, [&](const SlotFile& other) {
        return &other != &file && other.slot == file.slot && (other.library || &other < &file);
      });
      if (rival == files_.end()) continue;
      build_.diagnostics.warning(
          "moved-picture", file.place,
          fmt::format("'{}' moves out of slot {}, which {} has too", file.name, file.slot->value, rival->file_name()),
          "firmware that shows it needs its new slot; give it that 'slot' to say so");
      file.slot.reset();
    }
  }

  bool place_pinned() {
    unpin_displaced_pictures();
    std::vector<SlotFile*> pinned;
    for (SlotFile& file : files_) {
      if (file.slot) pinned.push_back(&file);
    }
    std::ranges::stable_sort(pinned, {}, [](const SlotFile* file) { return *file->slot; });
    bool fits = true;
    for (auto at = pinned.begin(); at != pinned.end(); ++at) {
      SlotFile& file = **at;
      const int first = file.slot->value;
      const auto next =
          std::find_if(at, pinned.end(), [&](const SlotFile* other) { return other->slot->value > first; });
      const std::uint64_t room = ((next == pinned.end() ? kSlotCount : (*next)->slot->value) - first) * kSlotBytes;
      if (file.library && file.bytes.size() > room && !pack(file, room)) return false;
      if (const SlotFile* owner = owners_.at(first)) {
        fits = fail_for_overlap(*owner, file);
      }
      if (first + file.slots() > kSlotCount) {
        fits = fail("no-room", file,
                    file.file_name() + " " + describe_overflow(file.kind(), first, file.bytes) + largest_icon(file));
      }
      take(file, first, file.slots());
    }
    return fits;
  }

  /// A library holds only its first slot for now.
  bool place_locked() {
    const targets::LockFile::Entries& locked = build_.lock.locked(kSlotPool);
    for (SlotFile& file : files_) {
      const auto entry = locked.find(file.lock_name());
      if (file.slot || entry == locked.end()) continue;
      const std::uint32_t slot = entry->second.first;
      if (slot >= kSlotCount || owners_.at(slot) || (file.library && slot == kBootSlot.value)) {
        return fail("lock-conflict", file,
                    fmt::format("panel.lock keeps '{}' in slot {}, which is not free", file.name, slot),
                    "if shipped firmware may lose it, delete the line at " + source::describe(entry->second.place));
      }
      take(file, static_cast<int>(slot), 1);
    }
    return true;
  }

  std::string largest_icon(const SlotFile& file) const {
    if (!file.library) return "";
    const auto bytes_of = [&](const auto& icon) { return stored_bytes(*icon.second, encodings_); };
    const auto largest = std::ranges::max_element(file.library->icons, {}, bytes_of);
    std::size_t metadata = 0;
    for (const auto& [id, art] : file.library->icons) {
      if (art->carried && is_kept(*art->asset))
        metadata += art->carried->size() - without_metadata(*art->carried).size();
    }
    return fmt::format("; the largest is icon {}, with {} bytes{}", largest->first.value, bytes_of(*largest),
                       metadata > 0 ? fmt::format("; 'keep' holds on to {} bytes of metadata", metadata) : "");
  }

  bool place_picture(SlotFile& file) {
    std::vector<Run> runs = free_runs();
    std::erase_if(runs, [&](Run run) { return run.count < file.slots(); });
    if (runs.empty()) return fail_for_room(file);
    const Run run = *std::ranges::min_element(runs, {}, &Run::count);
    take(file, run.first + run.count - file.slots(), file.slots());
    return true;
  }

  /// Libraries that together want more than is free share it in proportion.
  bool place_library(SlotFile& file) {
    if (file.slot) owners_.at(file.slot->value) = nullptr;
    const std::vector<Run> runs = free_runs();
    if (runs.empty()) return fail_for_room(file);
    Run run = *std::ranges::max_element(runs, {}, &Run::count);
    int free = 0;
    for (const Run each : runs) {
      free += each.count;
      const int end = each.first + each.count;
      if (file.slot && file.slot->value >= each.first && file.slot->value < end)
        run = {file.slot->value, end - file.slot->value};
    }
    int wanted = file.slots();
    for (const SlotFile& later : files_) {
      if (&later > &file && later.library && !later.library->slot) wanted += later.slots() - (later.slot ? 1 : 0);
    }
    const int share = wanted <= free ? file.slots() : std::max(1, file.slots() * free / wanted);
    const std::uint64_t room = std::min(share, run.count) * kSlotBytes;
    if (file.bytes.size() > room && !pack(file, room)) return false;
    if (file.bytes.size() > room) return fail_for_room(file);
    take(file, run.first, file.slots());
    return true;
  }

  targets::Build& build_;
  std::vector<SlotFile>& files_;
  Encodings& encodings_;
  std::array<const SlotFile*, kSlotCount> owners_{};
};

/// What the icons could have if no picture but that in slot 0 took any room. Encoding them larger would be in vain.
/// Anything pinned or carried over, and more than two libraries, are left to the SlotPlanner.
targets::JpegBudget most_for_icons(const model::Project& project, const Contents& contents) {
  const auto is_fixed = [&](const Art& art) { return art.carried || jpeg_request(project, art, false).psnr_required; };
  std::uint64_t icons = 0;
  for (const Strip& strip : contents.strips()) {
    if (strip.slot || std::ranges::any_of(strip.frames, is_fixed)) return {};
    icons += strip.frames.size();
  }
  // A second library can leave most of a slot empty.
  const std::uint64_t libraries = 1 + icons / kIconsPerLibrary;
  return {libraries > 2 ? UINT64_MAX : kPictureMemoryBytes - libraries * (kSlotBytes + kDirectoryBytes)};
}

void summarise_quality(targets::Build& build, const Contents& contents, const Encodings& encodings) {
  const auto add_row = [&](const char* heading, const std::vector<const Art*>& images) {
    std::vector<targets::JpegResult> results;
    for (const Art* art : images) {
      if (!art->carried) results.push_back(encodings.at(art));
      build.page_bytes[art->page] += art->carried ? art->carried->size() : results.back().blob.size;
    }
    std::string text = results.empty() ? "" : targets::describe(results);
    if (results.size() < images.size()) {
      text += fmt::format("{}{} carried over unchanged", text.empty() ? "" : "; ", images.size() - results.size());
    }
    if (!text.empty()) build.summary.rows.emplace_back(heading, text);
  };
  std::vector<const Art*> images;
  images.reserve(contents.pictures().size());
  for (const Picture& picture : contents.pictures()) images.push_back(&picture.art);
  add_row("pictures", images);
  images.clear();
  for (const Strip& strip : contents.strips()) {
    for (const Art& art : strip.frames) images.push_back(&art);
  }
  add_row("icons", images);
}

void write_slot_files(targets::Build& build, const std::vector<SlotFile>& files) {
  std::vector<std::uint64_t> sizes;
  build.manifest.memory.spaces.push_back(picture_space());
  build.summary.flash_capacity = kPictureMemoryBytes;
  std::string boot = "slot 0 is left as it is";
  for (const SlotFile& file : files) {
    build.add_file(file.path(), file.bytes);
    build.lock.record(kSlotPool, file.lock_name(), {file.slot->value, 1, file.place});
    build.manifest.memory.regions.push_back(picture_region(file.file_name(), file.slot->value, file.bytes.size()));
    build.summary.flash_used += file.slots() * kSlotBytes;
    sizes.push_back(file.bytes.size());
    if (file.slot == kBootSlot) boot = file.file_name();
  }
  build.summary.rows.emplace_back("at power-on", boot);
  for (const model::FlashChunk& chunk : build.project.flash) sizes.push_back(chunk.file.size);
  build.summary.serial_seconds += upload_seconds(sizes, build.project.link.baud);
}

}  // namespace

std::optional<Encodings> encode_contents(targets::Build& build, const Contents& contents) {
  std::vector<const Art*> encoded;
  std::vector<targets::JpegRequest> requests;
  std::uint64_t carried = 0;
  std::uint64_t metadata = 0;
  const auto add = [&](const Art& art, bool full_screen) {
    carried += art.carried ? art.carried->size() : 0;
    metadata += art.carried ? art.carried->size() - without_metadata(*art.carried).size() : 0;
    if (art.carried) return;
    encoded.push_back(&art);
    requests.push_back(jpeg_request(build.project, art, full_screen));
  };
  for (const Picture& picture : contents.pictures()) add(picture.art, true);
  const std::ptrdiff_t pictures = std::ssize(requests);
  for (const Strip& strip : contents.strips()) {
    for (const Art& art : strip.frames) add(art, false);
  }
  Encodings encodings;
  const auto plan = [&](std::ptrdiff_t first, std::ptrdiff_t end, targets::JpegBudget budget) {
    const auto results = targets::plan_jpegs(build, {requests.begin() + first, requests.begin() + end}, budget);
    for (std::ptrdiff_t i = first; results && i < end; ++i) encodings.emplace(encoded[i], (*results)[i - first]);
    return results.has_value();
  };
  const auto bytes = build.project.settings.flash_budget;
  if (bytes && carried > *bytes) {
    build.diagnostics.error(
        "no-room", (*build.project.settings.node)["flash_budget"].place,
        fmt::format("the JPEGs that are carried over pass the budget by {} bytes", carried - *bytes),
        std::string(kReencodeHint));
    return std::nullopt;
  }
  const bool planned =
      bytes ? plan(0, std::ssize(requests), {*bytes - carried})
            : plan(0, pictures, {}) && plan(pictures, std::ssize(requests), most_for_icons(build.project, contents));
  if (!planned) return std::nullopt;
  return encodings;
}

int slots_wanted(const Contents& contents, const Encodings& encodings) {
  int slots = contents.boot_slot_taken() ? 0 : 1;
  for (const Picture& picture : contents.pictures()) slots += slots_for(stored_bytes(picture.art, encodings));
  std::map<std::optional<Slot>, std::pair<int, std::uint64_t>> libraries;
  for (const Strip& strip : contents.strips()) {
    auto& [count, bytes] = libraries[strip.slot];
    for (const Art& art : strip.frames)
      bytes += stored_bytes(art, encodings) + (count++ % kIconsPerLibrary == 0 ? kDirectoryBytes : 0);
  }
  for (const auto& [slot, library] : libraries)
    slots += slots_for(library.second) + (library.first - 1) / kIconsPerLibrary;
  return slots;
}

std::optional<Placement> fill_picture_memory(targets::Build& build, const Contents& contents, Encodings encodings) {
  std::vector<Library> libraries = group_libraries(build, contents);
  std::vector<SlotFile> files;
  files.reserve(contents.pictures().size() + libraries.size());
  for (const Picture& picture : contents.pictures()) {
    const Art& art = picture.art;
    files.push_back({&picture, nullptr, art.name, art.place, picture.options, picture.slot,
                     art.carried ? *art.carried : build.store.read(encodings.at(&art).blob)});
  }
  for (Library& library : libraries) {
    const std::string name = library.slot ? fmt::format("icons_{}", library.slot->value) : library.name;
    files.push_back({nullptr, &library, name, library.place, library.options, library.slot});
  }
  if (!SlotPlanner(build, files, encodings).place_all()) return std::nullopt;
  write_slot_files(build, files);
  summarise_quality(build, contents, encodings);

  Placement placement;
  placement.strips.resize(contents.strips().size());
  for (const SlotFile& file : files) {
    if (file.picture) {
      placement.pictures.push_back(*file.slot);
      continue;
    }
    for (const auto& [index, id] : file.library->strips)
      placement.strips[index] = file.slot->value * kIconsPerLibrary + id.value;
  }
  return placement;
}

}  // namespace panelc::t5uic1
