#include "compiler/output/output_folder.h"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/output/paths.h"

namespace panelc::output {
namespace {

using system::EntryKind;

/// While the manifest is gone, this is the ledger of the files that builds have written.
constexpr std::string_view kJournalPath = ".cache/journal";
constexpr std::string_view kOwnFolderHint = "move it away, or build into a folder of its own";

/// True even of one that is damaged further on, or is from a later panelc.
bool has_manifest_heading(ByteView bytes) {
  constexpr std::size_t kHeadingBytes = 48;
  return as_text(bytes).substr(0, kHeadingBytes).find(",\n  \"tool\": \"panelc ") != std::string_view::npos;
}

}  // namespace

OutputFolder::OutputFolder(std::string root) : root_(std::move(root)) {
  // A failed first build removes the folder again, perhaps while this one waits for its lock.
  for (std::optional<system::Stamp> locked;
       !locked || system::stamp_of(root_).value_or(system::Stamp{}).inode != locked->inode;) {
    lock_.reset();
    for (std::string folder = root_;
         system::kind_of(folder) == EntryKind::kMissing && folder != system::root_of(folder);
         folder = system::parent_of(folder)) {
      created_.push_back(folder);
    }
    system::make_folders(root_);
    locked = system::stamp_of(root_);
    lock_ = std::make_unique<system::FolderLock>(root_);
  }
  last_bytes_ = read_if_there(at(kIndexPath));
  last_ = read_index(last_bytes_);
  prepare();
  store_ = std::make_unique<DiskStore>(root_, last_);
}

/// Other tools keep a `.cache` too.
bool OutputFolder::owns_cache() const {
  if (!last_.files.empty() || !files_of_any_index(last_bytes_).empty()) return true;
  if (has_manifest_heading(read_if_there(at(kManifestName)))) return true;
  return system::kind_of(at(DiskStore::kBlobFolder)) == EntryKind::kFolder &&
         std::ranges::all_of(system::list_folder(at(DiskStore::kBlobFolder)), DiskStore::is_blob_name);
}

void OutputFolder::prepare() {
  const auto require = [&](std::string_view path, bool usable) {
    if (system::is_symlink(at(path)) || (!usable && system::kind_of(at(path)) != EntryKind::kMissing))
      throw refusal(at(path), Owner::kUser, std::string(kOwnFolderHint));
  };
  const auto folders = {kCacheFolder, DiskStore::kBlobFolder};
  for (const std::string_view folder : folders) require(folder, system::kind_of(at(folder)) == EntryKind::kFolder);
  const bool is_ours = owns_cache();
  for (const std::string_view file : {kIndexPath, kJournalPath})
    require(file, is_ours && system::kind_of(at(file)) == EntryKind::kFile);
  for (const std::string_view folder : folders) {
    if (system::kind_of(at(folder)) == EntryKind::kMissing) created_.insert(created_.begin(), at(folder));
    system::make_folders(at(folder));
  }
}

OutputFolder::~OutputFolder() {
  store_->discard();
  if (next_) return;
  for (const std::string& folder : created_) system::remove_entry(folder);
}

std::optional<std::size_t> OutputFolder::count_intact_outputs() {
  if (!last_.files.contains(std::string(kManifestName)) || system::kind_of(at(kJournalPath)) != EntryKind::kMissing)
    return std::nullopt;
  CacheIndex same = last_;
  std::size_t count = 0;
  for (auto& [path, file] : same.files) {
    if (path.starts_with(kCacheFolder)) continue;
    if (!store_->holds(path, file.blob)) return std::nullopt;
    file = store_->seen(path);
    ++count;
  }
  next_ = std::move(same);
  return count - 1;
}

Ledger OutputFolder::earlier_files() const {
  Ledger ledger = read_ledger(at(kJournalPath));
  for (const auto& [path, file] : last_.files.empty() ? files_of_any_index(last_bytes_) : last_.files)
    ledger.emplace(path, file.blob.digest);
  const auto known = last_.files.find(std::string(kManifestName));
  if (known == last_.files.end() || !store_->holds(known->first, known->second.blob)) {
    const Bytes manifest = read_if_there(at(kManifestName));
    if (has_manifest_heading(manifest)) ledger.emplace(kManifestName, Digest::of(manifest));
    try {
      for (const auto& file : parse_manifest(as_text(manifest)).files) ledger.emplace(file.path, file.hash);
      ledger.emplace(kManifestName, Digest::of(manifest));
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): without a manifest there is less to clear away.
    }
  }
  std::erase_if(ledger, [](const auto& entry) { return !is_output_path(entry.first) && entry.first != kManifestName; });
  return ledger;
}

/// An input that already has its output's bytes is refused too, or a later build would take it for its own.
void OutputFolder::check_inputs(const std::map<std::string, Blob>& outputs, const Ownership& ownership) const {
  const auto check = [&](std::string_view path) {
    if (ownership.is_input(at(path))) throw refusal(at(path), Owner::kInput, std::string(kOwnFolderHint));
  };
  for (const auto& entry : outputs) check(entry.first);
  for (const std::string_view path : {kIndexPath, kJournalPath}) check(path);
  for (const std::string& name : system::list_folder(at(DiskStore::kBlobFolder))) {
    if (DiskStore::is_blob_name(name)) check(system::join(DiskStore::kBlobFolder, name));
  }
}

Owner OutputFolder::check_destination(const std::string& path, const Ownership& ownership) const {
  if (passes_link(root_, path)) {
    throw Error("foreign-file", fmt::format("a folder on the way to '{}' is a symbolic link", at(path)),
                "panelc writes only inside the output folder; remove the link");
  }
  if (system::kind_of(at(path)) == EntryKind::kFolder && !system::is_symlink(at(path))) {
    throw Error("foreign-file", fmt::format("'{}' is a folder, where a file must go", at(path)), "move it away");
  }
  for (std::string folder = system::parent_of(path); !folder.empty(); folder = system::parent_of(folder)) {
    if (system::kind_of(at(folder)) == EntryKind::kFile)
      throw Error("foreign-file", fmt::format("'{}' is a file, where a folder must go", at(folder)), "move it away");
  }
  const Owner owner = ownership.owner_of(at(path));
  if (owner == Owner::kUser) throw refusal(at(path), owner, std::string(kOwnFolderHint));
  return owner;
}

void OutputFolder::remove_stale(const std::set<std::string>& paths, const Ownership& ownership,
                                Changes& changes) const {
  for (const std::string& path : paths) {
    const Owner owner = passes_link(root_, path) ? Owner::kNobody : ownership.owner_of(at(path));
    if (owner != Owner::kPanelc && owner != Owner::kNobody) changes.left.push_back(at(path));
    if (owner != Owner::kPanelc || !system::remove_entry(at(path))) continue;
    ++changes.removed;
    // Only an empty folder can be removed.
    std::string folder = system::parent_of(path);
    while (!folder.empty() && system::remove_entry(at(folder))) folder = system::parent_of(folder);
  }
}

Changes OutputFolder::commit(const std::map<std::string, Blob>& files, Manifest manifest,
                             const source::InputRecords& inputs) {
  for (const auto& [path, blob] : files) manifest.files.push_back({path, blob.size, blob.digest});
  const std::string manifest_path(kManifestName);
  std::map<std::string, Blob> outputs = files;
  outputs[manifest_path] = store_->put(as_bytes(to_json(manifest)));

  Ledger ever = earlier_files();
  Ownership ownership;
  ownership.add_ledger(root_, ever);
  for (const auto& entry : inputs) ownership.add_input(entry.first);
  check_inputs(outputs, ownership);

  std::set<std::string> stale;
  for (const auto& entry : ever) {
    if (!outputs.contains(entry.first) && !is_among(root_, entry.first, outputs)) stale.insert(entry.first);
  }
  Changes changes;
  for (const auto& [path, blob] : files) {
    if (!store_->holds(path, blob)) changes.written.push_back(path);
  }
  changes.unchanged = files.size() - changes.written.size();

  if (!changes.written.empty() || !stale.empty() || !store_->holds(manifest_path, outputs[manifest_path])) {
    std::vector<std::pair<std::string, std::string>> moves;
    moves.reserve(changes.written.size() + 1);
    for (const std::string& path : changes.written) moves.emplace_back("", path);
    moves.emplace_back("", manifest_path);
    std::vector<std::string> edited;
    for (auto& [from, to] : moves) {
      if (check_destination(to, ownership) == Owner::kEdited) edited.push_back(to);
      from = store_->detach(outputs[to]);
      mark_as_ours(at(from), outputs[to].digest);
    }
    for (const auto& [path, blob] : outputs) ever.emplace(path, blob.digest);
    write_ledger(at(kJournalPath), ever);

    for (const std::string& path : edited) changes.set_aside.emplace_back(at(path), set_aside(root_, path));
    system::remove_entry(at(manifest_path));
    remove_stale(stale, ownership, changes);
    system::make_folders(at(kDriveFolder));
    for (const auto& [from, to] : moves) {
      system::make_folders(system::parent_of(at(to)));
      system::rename_file(at(from), at(to));
      store_->placed(to, outputs[to]);
    }
  }
  system::remove_entry(at(kJournalPath));
  next_ = store_->settle(outputs);
  return changes;
}

void OutputFolder::save_index(const source::InputRecords& inputs, Digest options, ByteView report) {
  next_->inputs = inputs;
  next_->options = options;
  next_->report = to_bytes(report);
  const Bytes bytes = write_index(*next_);
  if (bytes == last_bytes_) return;
  // The index checks itself, so it needs no rename; and the output is whole without it.
  system::remove_entry(at(kIndexPath));
  try {
    system::create_file(at(kIndexPath), bytes);
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the next build is only slower.
  }
}

}  // namespace panelc::output
