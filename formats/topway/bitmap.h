#pragma once

#include "formats/bytes.h"

// The run-length code in which command 0x4C carries a 1-bit bitmap (VP_BP1).

namespace panelc::topway {

/// The most bytes that may follow command 0x4B or 0x4C.
inline constexpr std::size_t kMaxBitmapTransfer = 98304;

/// Runs of 00 and of FF become the byte and a count; other bytes stand for themselves.
Bytes compress_bitmap(ByteView raw);
/// Throws FormatError for a count that is zero or missing, or if the result would be larger than the BP1 window.
Bytes expand_bitmap(ByteView stream);

}  // namespace panelc::topway
