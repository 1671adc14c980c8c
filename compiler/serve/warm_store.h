#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "compiler/output/compiled.h"
#include "compiler/output/store.h"
#include "compiler/system/files.h"

namespace panelc::serve {

using BuiltFiles = std::map<std::string, output::Blob>;

/// A Store in a temporary folder that serves many builds, so that languages and variants share what they can.
class WarmStore final : public output::Store {
 public:
  /// What so many builds in a row have not used is thrown away.
  static constexpr int kBuildsRemembered = 16;

  /// Once `give_up` returns true, the build fails at its next step. It is never called from two threads at once.
  void start_build(std::function<bool()> give_up);
  bool gave_up() const { return gave_up_; }

  output::Blob produce(Digest recipe, const std::function<Bytes()>& make) override;
  Bytes remember(Digest recipe, const std::function<Bytes()>& make) override;
  output::Blob put(ByteView bytes) override;
  Bytes read(const output::Blob& blob) override;

 private:
  template <class Result>
  struct Entry {
    Result result;
    int build = 0;  ///< The last that used it.
  };

  template <class Result>
  std::optional<Result> recall(std::map<Digest, Entry<Result>>& entries, Digest recipe);

  system::TempFolder folder_;
  std::mutex mutex_;
  std::map<Digest, Entry<output::Blob>> recipes_;
  std::map<Digest, Entry<Bytes>> memos_;
  std::map<Digest, int> blobs_;  ///< The last build that used each.
  int build_ = 0;
  std::function<bool()> give_up_;
  bool gave_up_ = false;
};

/// A temporary output folder, which is brought up to date by writing only the files that differ.
class ScratchOutput {
 public:
  /// The manifest is given its list of files, but is not written.
  void hold(const BuiltFiles& files, output::Manifest manifest, output::Store& store);
  const output::Compiled& compiled() const { return compiled_; }

 private:
  system::TempFolder folder_;
  BuiltFiles held_;
  output::Compiled compiled_;
};

/// Output folders that are used again once nobody else holds them.
class ScratchPool {
 public:
  std::shared_ptr<const ScratchOutput> hold(const BuiltFiles& files, output::Manifest manifest, output::Store& store);

 private:
  std::vector<std::shared_ptr<ScratchOutput>> folders_;
};

}  // namespace panelc::serve
