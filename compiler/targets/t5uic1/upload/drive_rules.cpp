#include "compiler/targets/t5uic1/upload/drive_rules.h"

#include "formats/t5uic1/slots.h"

namespace panelc::t5uic1 {

link::DriveRules drive_rules() {
  link::DriveRules rules;
  rules.folder = kSetFolder;
  rules.is_stale = [](const std::string& name) {
    const FileRole role = role_of(name);
    return role.kind != FileKind::kKernel && role.kind != FileKind::kStray && role.number < kSlotCount;
  };
  rules.is_program = [](const std::string& name) { return role_of(name).kind == FileKind::kKernel; };
  rules.needs_4k_clusters = true;
  rules.next_step =
      "with the power off, put the card in the slot on the display's own board and switch on; when the screen turns "
      "from blue to orange, switch off and take the card out";
  return rules;
}

}  // namespace panelc::t5uic1
