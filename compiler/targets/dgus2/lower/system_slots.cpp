#include "compiler/targets/dgus2/lower/system_slots.h"

#include <fmt/core.h>

namespace panelc::dgus2 {
namespace {

template <class Control>
bool names_font_zero(Control& control) {
  bool any = false;
  bool for_ascii = false;
  bool double_byte = false;
  Fields fields([&](const Field& field, FieldValue& value) {
    const std::int64_t number = value.numbers[0];
    if (field.role == Role::kFont && number == kFontZeroSlot.value)
      (field.name == "ascii_font" ? for_ascii : any) = true;
    if (field.name == "encoding") {
      double_byte = number != static_cast<int>(Encoding::k8Bit) && number != static_cast<int>(Encoding::kUtf16);
    }
  });
  layout(fields, control);
  return any || (for_ascii && double_byte);
}

}  // namespace

std::optional<SlotObjection> slot_objection(FileKind kind, Slot first, int count, FontZero font_zero,
                                            bool has_initial_values) {
  const auto covers = [&](Slot slot) { return first <= slot && slot.value < first.value + count; };
  const auto objection = [](bool fatal, std::string text) {
    return SlotObjection{fatal, fatal ? "system-slot" : "reserved-slot", std::move(text),
                         "slots 16 to 21, and those from 23 on, are free for any file"};
  };
  // The vendor's guide gives fonts all slots up to 47, and vendor sets use them so.
  const bool library = kind == FileKind::kImages || kind == FileKind::kSounds;
  for (const auto& [slot, owner] :
       {std::pair(kTouchSlot, FileKind::kTouch), std::pair(kDisplaySlot, FileKind::kDisplay),
        std::pair(kInitialValuesSlot, FileKind::kInitialValues)}) {
    if (!covers(slot) || kind == owner) continue;
    if (library && slot == kInitialValuesSlot && !has_initial_values) {
      return SlotObjection{false, "system-slot", "overwrites slot 22, from which the display may read initial values",
                           "this is safe if the display is configured with 'load_initial_values: false'"};
    }
    return objection(
        library || slot != kInitialValuesSlot,
        fmt::format("overwrites slot {}, from which the display reads its {}", slot.value, describe(owner)));
  }
  if (first < kDictionarySlot && font_zero != FontZero::kReplaced) {
    const bool used = font_zero == FontZero::kUsed;
    return objection(library && used, fmt::format("overwrites the module's own font 0 in slots 0 to 11{}",
                                                  used ? ", which a control uses" : ""));
  }
  if (covers(kDictionarySlot) && kind != FileKind::kDictionary) {
    return objection(false, "overwrites the input dictionary in slot 12");
  }
  if (kind == FileKind::kImages && first < kFirstLibrarySlot) {
    return objection(false, "lies below slot 16, the lowest that the vendor gives for images");
  }
  return std::nullopt;
}

bool crosses_chips(FileKind kind, int first, int count) {
  return kind == FileKind::kImages && first / kSlotCount != (first + count - 1) / kSlotCount;
}

bool uses_font_zero(TouchControl control) {
  return names_font_zero(control);
}

bool uses_font_zero(DisplayControl control) {
  return names_font_zero(control);
}

}  // namespace panelc::dgus2
