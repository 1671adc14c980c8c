#pragma once

#include "formats/dgus2/config.h"
#include "formats/dgus2/slots.h"
#include "formats/image/geometry.h"

// A DWIN_SET folder, ours or a vendor's.

namespace panelc::dgus2 {

struct SetFile {
  std::string name;
  FileKind kind = FileKind::kStray;
  std::optional<Slot> slot;  ///< The first, if it lies in slots.
  std::uint64_t size = 0;
  Bytes bytes;  ///< Read only for slot files and the configuration.

  /// The first slot after it.
  int end_slot() const { return slot->value + slots_for(size); }
};

struct DwinSet {
  std::vector<SetFile> files;  ///< By slot, and then those without one by name.

  /// The first file of this kind, or null.
  const SetFile* find(FileKind kind) const;
  /// The file of this kind that starts at `slot`, or null.
  const SetFile* find(FileKind kind, Slot slot) const;
  /// Of the first file of this kind; empty without one.
  ByteView bytes_of(FileKind kind) const;
};

/// The DWIN_SET in `drive`, or else `drive` itself.
std::string set_folder(const std::string& drive);
/// `drive` holds DWIN_SET or is that folder. Sub-folders are ignored, as a display ignores them.
DwinSet read_set(const std::string& drive);
SetFile read_set_file(const std::string& path);

/// Nothing if the set has no configuration, or one that is not for a T5L.
std::optional<Config> config_of(const DwinSet& set);

/// As the display file has it; 0 without one.
PageId highest_page(const DwinSet& set);

/// What a module that has loaded a set shows.
struct Screen {
  Size size;  ///< As pages are drawn, after any rotation. Zero if nothing in the set tells.
  int rotation = 0;
  Slot backgrounds = kUsualBackgroundsSlot;  ///< The set need not have a library there.
};

/// From the configuration and the backgrounds. Without them it is inferred from the libraries and the controls.
/// Damaged files count as absent.
Screen screen_of(const DwinSet& set);

}  // namespace panelc::dgus2
