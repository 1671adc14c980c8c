#pragma once

#include "compiler/source/input_file.h"
#include "formats/topway/file_names.h"
#include "formats/topway/font_slots.h"

// Whether a file is whole. Building and inspecting share these rules.

namespace panelc::targets {
struct Build;
}

namespace panelc::topway {

/// Throws FormatError for what is plainly no file of this kind.
void require_genuine(FileKind kind, ByteView file);
/// Throws FormatError if a font file has fewer glyphs than its slot.
void require_all_glyphs(FileKind kind, std::uint64_t size, const FontSlot& slot);

/// Reports a file that is copied to the drive under `name`, and is not whole. A font of a fixed size needs no `slot`.
void check_copied_file(targets::Build& build, const source::InputFile& file, FileName name,
                       const FontSlot* slot = nullptr);

}  // namespace panelc::topway
