#pragma once

#include "formats/bytes.h"

// The prefix that image libraries, sound libraries and grey fonts share.

namespace panelc::dgus2 {

enum class ContainerKind : std::uint8_t { kGreyFont = 1, kMultiSizeFont = 2, kAudio = 3, kImages = 4 };

/// Magic (6), checksum (2), length (4) and kind (1).
inline constexpr std::size_t kContainerPrefixBytes = 13;

struct Container {
  ContainerKind kind = ContainerKind::kImages;
  std::uint16_t checksum = 0;
  std::uint64_t size = 0;  ///< Of the whole file, as the prefix states it.
};

/// Nothing if the bytes do not start with a prefix.
std::optional<Container> read_container(ByteView file);
/// Whether the stated size is the file's, and the checksum is right.
bool is_intact_container(ByteView file);

/// A big-endian writer that holds a prefix whose checksum and length are still blank.
ByteWriter begin_container(ContainerKind kind);
/// Fills in the checksum and length.
Bytes finish_container(ByteWriter& writer);

}  // namespace panelc::dgus2
