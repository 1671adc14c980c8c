#pragma once

#include <mutex>
#include <set>

#include "compiler/output/cache_index.h"

namespace panelc::output {

/// A Store in ROOT/.cache/blobs. An output file of the last build serves as a blob too, so nothing is kept twice.
class DiskStore final : public Store {
 public:
  static constexpr std::string_view kBlobFolder = ".cache/blobs";

  /// Whether a file in the blob folder is named as the store names its own: a hash, a dash and a count.
  static bool is_blob_name(const std::string& name);

  /// `known` must outlive the store.
  DiskStore(const std::string& root, const CacheIndex& known) : DiskStore(root, known, root) {}
  /// Borrows the files of `known` from another folder, which it only reads.
  DiskStore(std::string root, const CacheIndex& known, std::string known_root);

  Blob produce(Digest recipe, const std::function<Bytes()>& make) override;
  Bytes remember(Digest recipe, const std::function<Bytes()>& make) override;
  Blob put(ByteView bytes) override;
  Bytes read(const Blob& blob) override;

  // The rest is for the output folder, once the jobs have ended. Paths are from ROOT.

  /// Whether the file at `path` has this content.
  bool holds(const std::string& path, const Blob& blob);
  /// What holds() found of a file.
  const CacheIndex::File& seen(const std::string& path) const { return used_.files.at(path); }
  /// A file in the blob folder with this content, for the caller to move away.
  std::string detach(const Blob& blob);
  /// Records that the caller has just put `blob` at `path`.
  void placed(const std::string& path, const Blob& blob);

  /// Removes the blobs that this build did not use, and returns the files, recipes and memos for the next.
  CacheIndex settle(const std::map<std::string, Blob>& outputs);
  /// Removes the blobs that this build wrote.
  void discard();

 private:
  std::string at(const std::string& path) const;
  std::optional<std::string> locate(const Blob& blob);
  std::string write_blob(ByteView bytes, const Blob& blob);

  std::string root_;
  const CacheIndex& known_;
  std::string known_root_;
  std::recursive_mutex mutex_;
  std::multimap<Digest, std::string> candidates_;  ///< Where the last build left each blob.
  std::map<Digest, std::string> located_;
  CacheIndex used_;  ///< Its files are those seen to be intact.
  std::vector<std::string> written_;
  std::set<std::string> detached_;
  std::size_t count_ = 0;
};

}  // namespace panelc::output
