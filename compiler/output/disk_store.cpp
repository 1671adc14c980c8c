#include "compiler/output/disk_store.h"

#include <fmt/core.h>

#include "compiler/system/file_times.h"

namespace panelc::output {
namespace {

/// A file that was written a moment ago could be written again without a new stamp, so its stamp is not kept.
std::optional<system::Stamp> if_settled(const std::optional<system::Stamp>& stamp) {
  return stamp && system::is_settled(stamp->modified_ns) ? stamp : std::nullopt;
}

}  // namespace

bool DiskStore::is_blob_name(const std::string& name) {
  const std::size_t dash = name.find('-');
  return dash != std::string::npos && dash + 1 < name.size() && Digest::parse(name.substr(0, dash)) &&
         name.find_first_not_of("0123456789", dash + 1) == std::string::npos;
}

DiskStore::DiskStore(std::string root, const CacheIndex& known, std::string known_root)
    : root_(std::move(root)), known_(known), known_root_(std::move(known_root)) {
  for (const auto& [path, file] : known.files) candidates_.emplace(file.blob.digest, path);
}

std::string DiskStore::at(const std::string& path) const {
  return system::join(known_.files.contains(path) ? known_root_ : root_, path);
}

bool DiskStore::holds(const std::string& path, const Blob& blob) {
  if (const auto seen = used_.files.find(path); seen != used_.files.end())
    return seen->second.blob.digest == blob.digest;
  const std::string full = at(path);
  const std::optional<system::Stamp> stamp = system::stamp_of(full);
  if (!stamp || stamp->size != blob.size) return false;
  CacheIndex::File file{blob, if_settled(stamp)};
  if (const auto known = known_.files.find(path); known != known_.files.end() && known->second.stamp == stamp) {
    file = known->second;
  } else {
    try {
      file.blob.digest = Digest::of(system::read_file(full));
    } catch (const Error&) {
      return false;
    }
  }
  used_.files[path] = file;
  return file.blob.digest == blob.digest;
}

std::optional<std::string> DiskStore::locate(const Blob& blob) {
  const std::scoped_lock lock(mutex_);
  if (const auto found = located_.find(blob.digest); found != located_.end()) return found->second;
  for (auto [one, end] = candidates_.equal_range(blob.digest); one != end; ++one) {
    if (holds(one->second, blob)) return located_[blob.digest] = one->second;
  }
  return std::nullopt;
}

std::string DiskStore::write_blob(ByteView bytes, const Blob& blob) {
  std::string path;
  {
    // The count keeps apart two threads that made the same bytes.
    const std::scoped_lock lock(mutex_);
    do {
      path = fmt::format("{}/{}-{}", kBlobFolder, blob.digest.hex(), ++count_);
    } while (known_.files.contains(path) || system::stamp_of(system::join(root_, path)));
    written_.push_back(path);
  }
  system::create_file(system::join(root_, path), bytes);
  return path;
}

Blob DiskStore::put(ByteView bytes) {
  const Blob blob{Digest::of(bytes), bytes.size()};
  if (locate(blob)) return blob;
  const std::string path = write_blob(bytes, blob);
  const std::scoped_lock lock(mutex_);
  located_.emplace(blob.digest, path);
  return blob;
}

Blob DiskStore::produce(Digest recipe, const std::function<Bytes()>& make) {
  {
    const std::scoped_lock lock(mutex_);
    if (const auto done = used_.recipes.find(recipe); done != used_.recipes.end()) return done->second;
    const auto known = known_.recipes.find(recipe);
    if (known != known_.recipes.end() && locate(known->second)) return used_.recipes[recipe] = known->second;
  }
  const Blob blob = put(make());
  const std::scoped_lock lock(mutex_);
  return used_.recipes[recipe] = blob;
}

Bytes DiskStore::remember(Digest recipe, const std::function<Bytes()>& make) {
  {
    const std::scoped_lock lock(mutex_);
    if (const auto done = used_.memos.find(recipe); done != used_.memos.end()) return done->second;
    if (const auto known = known_.memos.find(recipe); known != known_.memos.end())
      return used_.memos[recipe] = known->second;
  }
  Bytes result = make();
  const std::scoped_lock lock(mutex_);
  return used_.memos[recipe] = std::move(result);
}

Bytes DiskStore::read(const Blob& blob) {
  const std::optional<std::string> path = locate(blob);
  Bytes bytes = path ? system::read_file(at(*path)) : Bytes();
  if (Digest::of(bytes) != blob.digest) {
    throw Error("io", fmt::format("something changed the files in '{}' during the build", root_),
                "run the build again");
  }
  return bytes;
}

std::string DiskStore::detach(const Blob& blob) {
  const std::optional<std::string> path = locate(blob);
  if (path && path->starts_with(kBlobFolder) && detached_.insert(*path).second) return *path;
  return write_blob(read(blob), blob);
}

void DiskStore::placed(const std::string& path, const Blob& blob) {
  used_.files[path] = {blob, if_settled(system::stamp_of(system::join(root_, path)))};
}

CacheIndex DiskStore::settle(const std::map<std::string, Blob>& outputs) {
  CacheIndex next{.recipes = std::move(used_.recipes), .memos = std::move(used_.memos)};
  std::set<Digest> kept;
  for (const auto& [path, blob] : outputs) {
    next.files[path] = used_.files.at(path);
    kept.insert(blob.digest);
  }
  for (const auto& [recipe, blob] : next.recipes) {
    const std::string& path = located_.at(blob.digest);
    if (!path.starts_with(kBlobFolder) || !kept.insert(blob.digest).second) continue;
    if (!used_.files.contains(path)) placed(path, blob);
    next.files[path] = used_.files.at(path);
  }
  for (const std::string& name : system::list_folder(system::join(root_, kBlobFolder))) {
    const std::string path = system::join(kBlobFolder, name);
    if (is_blob_name(name) && !next.files.contains(path)) system::remove_entry(system::join(root_, path));
  }
  written_.clear();
  return next;
}

void DiskStore::discard() {
  for (const std::string& path : written_) system::remove_entry(system::join(root_, path));
  written_.clear();
}

}  // namespace panelc::output
