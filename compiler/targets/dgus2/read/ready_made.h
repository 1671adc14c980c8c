#pragma once

#include <deque>

#include "compiler/targets/dgus2/lower/flash_plan.h"
#include "formats/dgus2/display_controls.h"

// Whether a file is whole. Building and inspecting share these rules.

namespace panelc::dgus2 {

/// Throws FormatError unless the bytes can be a file of this kind.
void require_whole(FileKind kind, ByteView file);

/// A control's need of a font.
struct FontUse {
  Slot slot;
  Size cell;
  Encoding encoding = Encoding::k8Bit;
};

/// Of a touch file and a display file. One that is empty or damaged counts as having no controls.
std::vector<FontUse> font_uses(ByteView touch, ByteView display);

struct FontShortfall {
  bool certain = false;  ///< If not, the controls may be wrong about the size of the characters.
  FormatError error;
};

/// How a dot-matrix font is too short for its slot or for the controls that use it.
std::optional<FontShortfall> font_shortfall(Slot slot, std::uint64_t size, const std::vector<FontUse>& uses);

/// Reports the files that are copied as they are, and are not whole. All have their slots and their content.
void check_copied_files(targets::Build& build, const std::deque<SlotFile>& files);

}  // namespace panelc::dgus2
