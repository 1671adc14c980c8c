#pragma once

#include "compiler/source/place.h"
#include "formats/bytes.h"

namespace panelc::source {

/// Sets the file's text from bytes in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any line
/// ends. Throws PlacedError for any other encoding, for control characters and for indentation that is not spaces.
void decode_text(ByteView bytes, SourceFile& file);

/// Whether the bytes are UTF-16 or UTF-32, or start with a byte-order mark.
bool is_marked_unicode(ByteView bytes);
/// The first step of decode_text(), which checks nothing: other bytes than those stay as they are, but for line ends.
std::string unicode_text(ByteView bytes);

}  // namespace panelc::source
