#pragma once

#include <memory>

#include "compiler/output/disk_store.h"
#include "compiler/output/manifest.h"
#include "compiler/output/ownership.h"

namespace panelc::output {

/// What a commit did to the files, the manifest aside.
struct Changes {
  std::vector<std::string> written;
  std::size_t unchanged = 0;
  std::size_t removed = 0;
  std::vector<std::string> left;  ///< No longer outputs, but not removed: they were edited, or are inputs now.
  std::vector<std::pair<std::string, std::string>> set_aside;  ///< Each edited output, and where its edits are now.
};

/// OUT during one build. It is locked against other builds, and stays as it was unless commit() is called.
class OutputFolder {
 public:
  explicit OutputFolder(std::string root);
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  const CacheIndex& last_build() const { return last_; }
  Store& store() { return *store_; }

  /// The number of the last build's files, if every one is still as that build left it.
  std::optional<std::size_t> count_intact_outputs();

  /// Makes the folder hold `files` and the manifest, which it completes with their list. Everything that takes space is
  /// written first; the manifest is then removed, the files are renamed into place, and the new manifest comes last. So
  /// a build that is killed leaves the old output, the new one, or a folder without a manifest. Throws Error, before
  /// any change, if one of `inputs` or a file of the user's is in the way.
  Changes commit(const std::map<std::string, Blob>& files, Manifest manifest, const source::InputRecords& inputs);

  /// Writes the index for the next build, after commit() or after count_intact_outputs() has given a count.
  void save_index(const source::InputRecords& inputs, Digest options, ByteView report);

 private:
  std::string at(std::string_view path) const { return system::join(root_, path); }
  void prepare();
  bool owns_cache() const;
  Ledger earlier_files() const;
  void check_inputs(const std::map<std::string, Blob>& outputs, const Ownership& ownership) const;
  Owner check_destination(const std::string& path, const Ownership& ownership) const;
  void remove_stale(const std::set<std::string>& paths, const Ownership& ownership, Changes& changes) const;

  std::string root_;
  std::vector<std::string> created_;  ///< Folders that this build made, the innermost first.
  std::unique_ptr<system::FolderLock> lock_;
  Bytes last_bytes_;
  CacheIndex last_;
  std::unique_ptr<DiskStore> store_;
  std::optional<CacheIndex> next_;
};

}  // namespace panelc::output
