#pragma once

#include "formats/bytes.h"
#include "formats/strong.h"

// The display's flash, and how the names of the files in DWIN_SET say where in it they go.

namespace panelc::dgus2 {

inline constexpr std::string_view kSetFolder = "DWIN_SET";

inline constexpr std::uint64_t kSlotBytes = 0x40000;
/// Of a 16 MiB module. One of 8 MiB has half as many.
inline constexpr int kSlotCount = 64;

inline constexpr Slot kFontZeroSlot{0};
inline constexpr Slot kDictionarySlot{12};
inline constexpr Slot kTouchSlot{13};
inline constexpr Slot kDisplaySlot{14};
inline constexpr Slot kInitialValuesSlot{22};
/// The vendor's guide gives no lower slot for an image library, and no higher one for a font.
inline constexpr Slot kFirstLibrarySlot{16};
inline constexpr Slot kLastFontSlot{47};
/// Where modules of 16 and of 8 MiB look for the backgrounds as they leave the factory.
inline constexpr Slot kUsualBackgroundsSlot{32};
inline constexpr Slot kSmallBackgroundsSlot{23};

// The names that the vendor's editor gives.
inline constexpr std::string_view kTouchFileName = "13TouchFile.bin";
inline constexpr std::string_view kDisplayFileName = "14ShowFile.bin";
inline constexpr std::string_view kInitialValuesFileName = "22_Config.bin";
inline constexpr std::string_view kConfigFileName = "T5LCFG.CFG";

constexpr int slots_for(std::uint64_t bytes) {
  return static_cast<int>((bytes + kSlotBytes - 1) / kSlotBytes);
}

enum class FileKind {
  // These lie in slots.
  kTouch,
  kDisplay,
  kInitialValues,
  kImages,
  kSounds,
  kFont,
  kDictionary,
  // These do not.
  kConfig,
  kProgram,   ///< A kernel, or code for the OS core.
  kDatabase,  ///< `.LIB` and `.UIC`, whose numbers count other units than slots.
  kStray,     ///< The display ignores it.
};

struct FileRole {
  FileKind kind = FileKind::kStray;
  std::optional<Slot> slot;  ///< The first one, for the kinds that lie in slots.
};

/// What a display makes of a file with this name, in any letter case.
FileRole role_of(std::string_view file_name);

/// Such as `image library`.
std::string_view describe(FileKind kind);

}  // namespace panelc::dgus2
