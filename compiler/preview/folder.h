#pragma once

#include "compiler/output/ownership.h"

namespace panelc::preview {

/// Replaces one preview by the next in a folder that may also hold the user's files. A hidden list in the folder
/// records what previews wrote there; nothing else is ever overwritten or removed.
class PreviewFolder {
 public:
  /// Creates the folder if need be, and waits for any other preview that is writing to it.
  explicit PreviewFolder(const std::string& path, output::Ownership ownership = {});
  ~PreviewFolder();

  /// Sets a file aside until commit(). Throws Error if that would overwrite one of the user's, or an edited one.
  void add(const std::string& name, ByteView bytes);
  /// Puts the new files in place, and removes the earlier ones that are left over and unaltered.
  void commit();

 private:
  std::string path_;
  std::string staging_;
  system::FolderLock lock_;
  output::Ledger earlier_;
  output::Ledger added_;
  output::Ownership ownership_;
  std::vector<std::string> changed_;
};

}  // namespace panelc::preview
