#pragma once

#include <deque>
#include <set>

#include "compiler/targets/build.h"
#include "formats/dgus2/slots.h"

namespace panelc::dgus2 {

/// The flash's name in a memory map.
inline constexpr std::string_view kFlashSpace = "flash";

/// The files that a description can list under `omit`.
inline constexpr std::pair<std::string_view, FileKind> kOmittableFiles[] = {
    {"cfg", FileKind::kConfig},
    {"touch", FileKind::kTouch},
    {"display", FileKind::kDisplay},
    {"initial_values", FileKind::kInitialValues}};

/// The entry of `omit` that names a kind of file, or an absent node.
const source::Node& omission(const model::Project& project, FileKind kind);

/// A file on its way to a slot.
struct SlotFile {
  FileKind kind = FileKind::kImages;
  std::string tail;  ///< Its name after the slot's number, such as `_icons.icl`. Unique among the unpinned files.
  source::Place place;
  std::optional<Slot> pin;
  bool locked = true;                      ///< Whether firmware or the configuration can depend on its slot.
  std::optional<output::Blob> blob;        ///< A file with neither this nor `input` is left out.
  std::optional<source::InputFile> input;  ///< Copied as it is.
  Slot slot;                               ///< Set by FlashPlan::allocate().

  std::uint64_t size() const { return blob ? blob->size : input ? input->size : 0; }
  std::string name() const { return std::to_string(slot.value) + tail; }
};

/// Which file goes in which slots.
class FlashPlan {
 public:
  explicit FlashPlan(targets::Build& build);

  /// Where the backgrounds start. They grow upward from there, and other files keep out of their way.
  Slot backgrounds() const { return backgrounds_; }
  /// The file stays where it is in memory. Its content may follow later.
  SlotFile& add(SlotFile file);
  /// Keeps allocated files out of slots that controls refer to.
  void avoid(std::set<Slot> slots) { avoided_ = std::move(slots); }

  using SlotCounts = std::map<const SlotFile*, int>;
  /// How many slots each library may take so that all files fit, given the `least` to which it can shrink.
  SlotCounts shares(SlotCounts least) const;
  /// Whether all files fit as they are, and this one runs into nothing.
  bool has_room_for(const SlotFile& file) const;
  /// Gives each file that has content its slot, and reports overlaps and overruns.
  void allocate();
  /// After allocate(): reports files that lie where the module has, or looks for, one of its own.
  void check_system_slots(bool uses_factory_font) const;
  /// Adds the files to the build, to its memory map and to its summary.
  void write();

 private:
  using Owners = std::vector<const SlotFile*>;  ///< Of each slot.

  void place(SlotFile& file, Slot slot, const std::string& hint);
  std::optional<Slot> fixed_slot(const SlotFile& file) const;
  std::optional<Slot> find_room(const SlotFile& file, int count, const Owners& owners) const;
  SlotCounts whole_counts() const;
  const SlotFile* first_misfit(const SlotCounts& counts, const SlotCounts& least) const;
  bool is_held_by_module(const SlotFile& file) const;

  targets::Build& build_;
  int slot_count_;
  Slot backgrounds_;
  std::deque<SlotFile> files_;
  Owners owners_;
  std::set<Slot> avoided_;
};

int slot_count_of(const model::Display& display);

/// The path of a file in the output folder.
std::string drive_path(std::string_view file_name);

/// Such as `slot 32` or `slots 32 to 35`.
std::string describe_slots(int first, int count);

}  // namespace panelc::dgus2
