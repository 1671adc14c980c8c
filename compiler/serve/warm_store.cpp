#include "compiler/serve/warm_store.h"

#include <algorithm>

#include "compiler/output/paths.h"

namespace panelc::serve {

void WarmStore::start_build(std::function<bool()> give_up) {
  give_up_ = std::move(give_up);
  gave_up_ = false;
  const int oldest = ++build_ - kBuildsRemembered;
  const auto is_old = [&](const auto& entry) { return entry.second.build < oldest; };
  std::erase_if(recipes_, is_old);
  std::erase_if(memos_, is_old);
  std::erase_if(blobs_, [&](const auto& blob) {
    return blob.second < oldest && system::remove_entry(folder_ / blob.first.hex());
  });
}

template <class Result>
std::optional<Result> WarmStore::recall(std::map<Digest, Entry<Result>>& entries, Digest recipe) {
  const std::scoped_lock lock(mutex_);
  gave_up_ = gave_up_ || give_up_();
  if (gave_up_) throw Error("interrupted", "the build is no longer wanted");
  const auto found = entries.find(recipe);
  if (found == entries.end()) return std::nullopt;
  found->second.build = build_;
  return found->second.result;
}

output::Blob WarmStore::produce(Digest recipe, const std::function<Bytes()>& make) {
  const std::optional<output::Blob> known = recall(recipes_, recipe);
  const output::Blob blob = known ? *known : put(make());
  const std::scoped_lock lock(mutex_);
  recipes_[recipe] = {blob, build_};
  blobs_[blob.digest] = build_;
  return blob;
}

Bytes WarmStore::remember(Digest recipe, const std::function<Bytes()>& make) {
  if (std::optional<Bytes> known = recall(memos_, recipe)) return std::move(*known);
  Bytes result = make();
  const std::scoped_lock lock(mutex_);
  memos_[recipe] = {result, build_};
  return result;
}

output::Blob WarmStore::put(ByteView bytes) {
  const output::Blob blob{Digest::of(bytes), bytes.size()};
  const std::scoped_lock lock(mutex_);
  if (!blobs_.contains(blob.digest)) system::write_file(folder_ / blob.digest.hex(), bytes);
  blobs_[blob.digest] = build_;
  return blob;
}

Bytes WarmStore::read(const output::Blob& blob) {
  return system::read_file(folder_ / blob.digest.hex());
}

void ScratchOutput::hold(const BuiltFiles& files, output::Manifest manifest, output::Store& store) {
  std::erase_if(held_, [&](const auto& held) {
    const auto wanted = files.find(held.first);
    if (wanted != files.end() && wanted->second.digest == held.second.digest) return false;
    // Folders go with their last file, since a family may be known by one.
    for (std::string path = held.first; !path.empty() && system::remove_entry(folder_ / path);)
      path = system::parent_of(path);
    return true;
  });
  for (const auto& [path, blob] : files) {
    manifest.files.push_back({path, blob.size, blob.digest});
    if (held_.contains(path)) continue;
    system::make_folders(system::parent_of(folder_ / path));
    system::create_file(folder_ / path, store.read(blob));
    held_[path] = blob;
  }
  compiled_ = {folder_.path(), folder_ / output::kDriveFolder, std::move(manifest)};
}

std::shared_ptr<const ScratchOutput> ScratchPool::hold(const BuiltFiles& files, output::Manifest manifest,
                                                       output::Store& store) {
  auto unused = std::ranges::find_if(folders_, [](const auto& folder) { return folder.use_count() == 1; });
  if (unused == folders_.end()) unused = folders_.insert(unused, std::make_shared<ScratchOutput>());
  (*unused)->hold(files, std::move(manifest), store);
  return *unused;
}

}  // namespace panelc::serve
