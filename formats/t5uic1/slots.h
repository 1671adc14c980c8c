#pragma once

#include "formats/bytes.h"
#include "formats/strong.h"

// Picture memory, and the file names by which a card fills it.

namespace panelc::t5uic1 {

inline constexpr int kSlotCount = 16;
inline constexpr std::size_t kSlotBytes = 32768;
inline constexpr std::size_t kPictureMemoryBytes = kSlotCount * kSlotBytes;
/// The display shows this slot's picture at power-on.
inline constexpr Slot kBootSlot{0};

inline constexpr std::string_view kSetFolder = "DWIN_SET";
inline constexpr std::string_view kFontFileName = "0T5UIC1.HZK";
inline constexpr std::string_view kConfigFileName = "T5UIC1.CFG";

constexpr int slots_for(std::uint64_t bytes) {
  return static_cast<int>((bytes + kSlotBytes - 1) / kSlotBytes);
}

enum class FileKind { kPicture, kLibrary, kFont, kConfig, kKernel, kStray };

struct FileRole {
  FileKind kind = FileKind::kStray;
  int number = 0;  ///< What a picture's or library's name begins with. It may be past the last slot.
};

/// What the display takes a file in DWIN_SET for. Letter case does not matter.
FileRole role_of(std::string_view name);
/// Such as `icon library`.
std::string_view describe(FileKind kind);
/// `name` with its leading number changed, unless that is `slot` already.
std::string with_slot(std::string_view name, Slot slot);
/// `slot 3` or `slots 9 to 15`.
std::string describe_slots(int first, int count);

}  // namespace panelc::t5uic1
