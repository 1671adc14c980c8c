#pragma once

#include "compiler/targets/topway/lower/lowering.h"
#include "formats/topway/file_names.h"

namespace panelc::topway {

/// Files of one kind that need numbers in a row.
struct Series {
  FileKind kind = FileKind::kPicture;
  std::string name;
  source::Place place;
  std::vector<output::Blob> blobs;  ///< None for a missing image, which only holds its number.
  std::optional<std::uint32_t> pin;
  bool locked = false;  ///< Whether the host knows its number.
};

/// The pictures, icons and animations of a project. Equal content is stored once, unless it is pinned.
class ArtLibrary {
 public:
  using Handle = std::size_t;

  explicit ArtLibrary(Lowering& lowering) : lowering_(lowering) {}

  /// Add pinned series first, so that others can share them.
  Handle add(Series series);
  /// Numbers all series, and adds their files to the drive.
  void write();
  /// After write().
  ImageId first_id(Handle handle) const { return ids_.at(handle); }

 private:
  void write(FileKind kind);

  Lowering& lowering_;
  std::vector<Series> series_;
  std::map<Digest, Handle> by_content_;
  std::vector<ImageId> ids_;
};

/// How many icons a project can have.
int icon_room(const model::Project& project);

}  // namespace panelc::topway
