#pragma once

#include "formats/image/jpeg.h"

namespace panelc::t5uic1 {

/// Why the display is not known to show this file, as words that follow "is": `a progressive JPEG`. Nothing if it is a
/// whole baseline colour JPEG in 4:4:4 or 4:2:0. No pixel is decoded, and the size is not judged.
std::optional<std::string> jpeg_fault(ByteView file);

/// The same picture without Exif data, colour profiles and comments, which the display skips. A file that is not a
/// sound JPEG comes back as it is.
Bytes without_metadata(ByteView file);

/// Whether the headers are those of a picture in any format that panelc reads.
bool is_picture(ByteView file);

/// The size in the file's own header, whatever Exif says. Throws Error if it is no picture at all.
Size stored_size(ByteView file);

}  // namespace panelc::t5uic1
