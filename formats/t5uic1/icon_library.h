#pragma once

#include "formats/bytes.h"
#include "formats/image/geometry.h"
#include "formats/strong.h"

// An .ICO file: a directory of 256 entries, then whole JPEG files. It has nothing to do with the Windows format.

namespace panelc::t5uic1 {

inline constexpr int kIconsPerLibrary = 256;
inline constexpr std::size_t kIconEntryBytes = 16;
inline constexpr std::size_t kDirectoryBytes = kIconsPerLibrary * kIconEntryBytes;
/// The display decodes from a buffer of 32 KB, and an icon must stay below that.
inline constexpr std::size_t kMaxIconBytes = 32767;

struct IconEntry {
  ImageId id;
  Size size;
  std::uint32_t offset = 0;  ///< From the start of the library.
  std::uint32_t length = 0;

  std::uint64_t end() const { return std::uint64_t{offset} + length; }
};

/// The entries that are in use, by rising ID. Throws FormatError if the directory is cut short.
std::vector<IconEntry> read_directory(ByteView library);
/// One entry, in use or not. `id` is below kIconsPerLibrary.
IconEntry read_entry(ByteView library, ImageId id);
/// Throws FormatError if the entry points outside the library.
ByteView icon_data(ByteView library, const IconEntry& entry);

struct PackedIcon {
  ImageId id;
  Size size;
  Bytes data;
  friend bool operator==(const PackedIcon&, const PackedIcon&) = default;
};

/// The icons whose data is a picture of some kind, each with the size in its own header.
std::vector<PackedIcon> readable_icons(ByteView library);

enum class Packing {
  kTight,   ///< No padding, as in every published library.
  kSerial,  ///< No icon touches the last byte of a slot, which some displays may lose in a serial upload.
};

/// `icons` have rising IDs below kIconsPerLibrary. Equal images are stored again, as DWIN's tool does.
Bytes write_library(std::span<const PackedIcon> icons, Packing packing = Packing::kTight);

/// `icon 7`, `icons 253 and 254` or `icons 3, 5 and 9 to 12`, of rising IDs.
std::string describe_icons(std::span<const ImageId> ids);
/// The icons that reach past the first `room` bytes of the library.
std::vector<ImageId> icons_past(ByteView library, std::uint64_t room);

}  // namespace panelc::t5uic1
