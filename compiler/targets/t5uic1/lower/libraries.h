#pragma once

#include "compiler/targets/t5uic1/lower/picture_memory.h"

namespace panelc::t5uic1 {

/// One .ICO file on its way to picture memory.
struct Library {
  std::string name;  ///< For messages and panel.lock.
  source::Place place;
  std::optional<Slot> slot;
  const source::Node* options = &source::Node::absent();
  std::map<ImageId, const Art*> icons;
  std::vector<std::pair<std::size_t, ImageId>> strips;  ///< The index of each, and its first ID.
  Bytes file;
  bool lean = false;  ///< Whether the icons that are carried over, unless kept, lose their metadata.
};

/// One library for each pinned slot, then as many as the other strips need. Allocates the icons' IDs.
std::vector<Library> group_libraries(targets::Build& build, const Contents& contents);

/// Makes `library.file`. If that is larger than `room`, drops metadata, and then lowers the quality of the icons that
/// are not carried over; if they are too few to matter, the file stays too large. Returns false after an error.
bool pack_library(targets::Build& build, Library& library, Encodings& encodings, std::uint64_t room);

/// What to ask the JPEG planner for.
targets::JpegRequest jpeg_request(const model::Project& project, const Art& art, bool full_screen);

}  // namespace panelc::t5uic1
