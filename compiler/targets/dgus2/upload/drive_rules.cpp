#include "compiler/targets/dgus2/upload/drive_rules.h"

#include <algorithm>

#include "compiler/targets/dgus2/read/loaded_set.h"

namespace panelc::dgus2 {

link::DriveRules drive_rules(const output::Manifest& manifest) {
  link::DriveRules rules;
  rules.folder = kSetFolder;
  rules.needs_4k_clusters = true;
  rules.next_step =
      "with the display off, put the card in; switch it on, wait for the end message, switch it off and take the card "
      "out";
  bool has_config = false;
  bool has_low_slots = false;
  for (const std::string& name : set_file_names(manifest)) {
    const FileRole role = role_of(name);
    has_config = has_config || role.kind == FileKind::kConfig;
    has_low_slots = has_low_slots || (role.slot && *role.slot <= kDictionarySlot);
    if (role.kind == FileKind::kTouch || role.kind == FileKind::kDisplay) rules.last.push_back(name);
  }
  // The display loads every file whose name starts with a slot, and a long one runs on over the slots after it. So any
  // that is not ours could overwrite ours, except the factory's font and dictionary when we have nothing down there.
  // A number past the usual flash, and past this display's, is no slot.
  const int slots = std::max(kSlotCount, slots_for(manifest.display.flash_bytes));
  rules.is_stale = [has_config, has_low_slots, slots](const std::string& name) {
    const FileRole role = role_of(name);
    if (role.kind == FileKind::kConfig) return has_config;
    return role.slot && role.slot->value < slots &&
           (has_low_slots || (role.slot != kFontZeroSlot && role.kind != FileKind::kDictionary));
  };
  rules.is_program = [](const std::string& name) { return role_of(name).kind == FileKind::kProgram; };
  return rules;
}

}  // namespace panelc::dgus2
