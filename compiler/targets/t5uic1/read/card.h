#pragma once

#include "compiler/source/node.h"
#include "formats/t5uic1/config.h"
#include "formats/t5uic1/slots.h"

namespace panelc::t5uic1 {

struct CardFile {
  std::string name;
  FileRole role;
  std::uint64_t size = 0;
  Bytes bytes;  ///< Not read for a kernel or a stray file.

  bool fills_slots() const { return role.kind == FileKind::kPicture || role.kind == FileKind::kLibrary; }
};

/// The files of a DWIN_SET folder: pictures and libraries by slot, then the others.
struct Card {
  std::vector<CardFile> files;

  /// The first file of a kind, or null.
  const CardFile* find(FileKind kind) const;
  /// Nothing if there is none, or it is damaged.
  std::optional<Config> config() const;
  /// From the configuration, else from the pictures, else the usual one.
  Size glass() const;
  /// The configuration's, else 0.
  int direction() const { return config().value_or(Config{}).direction; }
};

/// Whether `name` is UTF-8 and can be a file's in a folder.
bool is_plain_name(const std::string& name);
/// The output path of a file that is named by `name`, or else `usual`. Throws PlacedError if the display would not take
/// that name for the same kind of file.
std::string card_path(const source::Node& name, std::string_view usual);

/// Whether `path` is a T5UIC1 file, a DWIN_SET folder of such files, or a folder that holds one.
bool is_card(const std::string& path);
/// Of such a path. A folder that does not exist is an empty card.
Card read_card(const std::string& path);

}  // namespace panelc::t5uic1
