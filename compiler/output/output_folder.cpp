#include "compiler/output/output_folder.h"

#include <fmt/core.h>

#include "compiler/output/paths.h"

namespace panelc::output {
namespace {

using system::EntryKind;

constexpr std::string_view kIndexPath = ".cache/index";
/// While the manifest is gone, this lists the files that builds have written, one to a line.
constexpr std::string_view kJournalPath = ".cache/journal";

Bytes read_if_there(const std::string& path) {
  try {
    return system::read_file(path);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace

OutputFolder::OutputFolder(std::string root) : root_(std::move(root)) {
  // A failed first build removes the folder again, perhaps while this one waits for its lock.
  for (std::optional<system::Stamp> locked;
       !locked || system::stamp_of(root_).value_or(system::Stamp{}).inode != locked->inode;) {
    lock_.reset();
    for (std::string folder = root_; system::kind_of(folder) == EntryKind::kMissing;
         folder = system::parent_of(folder)) {
      created_.push_back(folder);
    }
    system::make_folders(root_);
    locked = system::stamp_of(root_);
    lock_ = std::make_unique<system::FolderLock>(root_);
  }
  prepare();
  last_bytes_ = read_if_there(at(kIndexPath));
  last_ = read_index(last_bytes_);
  store_ = std::make_unique<DiskStore>(root_, last_);
}

void OutputFolder::prepare() {
  const bool is_ours = system::kind_of(at(kCacheFolder)) != EntryKind::kMissing ||
                       system::kind_of(at(kDriveFolder)) != EntryKind::kMissing;
  if (!is_ours && system::kind_of(at(kManifestName)) != EntryKind::kMissing &&
      as_text(read_if_there(at(kManifestName))).find("\"panelc ") == std::string_view::npos) {
    throw Error("foreign-file", fmt::format("'{}' was not written by panelc", at(kManifestName)),
                "build into a folder of its own");
  }
  for (const std::string_view folder : {kCacheFolder, DiskStore::kBlobFolder}) {
    // The cache holds nothing that cannot be made again, so a link or a file in its place can go.
    if (system::is_symlink(at(folder)) || system::kind_of(at(folder)) == EntryKind::kFile)
      system::remove_entry(at(folder));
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

std::set<std::string> OutputFolder::earlier_files() const {
  std::set<std::string> paths;
  for (const auto& entry : last_.files) paths.insert(entry.first);
  const auto known = last_.files.find(std::string(kManifestName));
  if (known == last_.files.end() || !store_->holds(known->first, known->second.blob)) {
    try {
      for (const auto& file : parse_manifest(as_text(system::read_file(at(kManifestName)))).files)
        paths.insert(file.path);
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): without a manifest there is less to clear away.
    }
  }
  const Bytes journal = read_if_there(at(kJournalPath));
  for (std::string_view rest = as_text(journal); rest.find('\n') != std::string_view::npos;) {
    paths.emplace(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(rest.find('\n') + 1);
  }
  std::erase_if(paths, [](const std::string& path) { return !is_output_path(path); });
  return paths;
}

void OutputFolder::check_destination(const std::string& path) const {
  if (passes_link(root_, path)) {
    throw Error("foreign-file", fmt::format("a folder on the way to '{}' is a symbolic link", at(path)),
                "panelc writes only inside the output folder; remove the link");
  }
  if (system::kind_of(at(path)) == EntryKind::kFolder && !system::is_symlink(at(path))) {
    throw Error("foreign-file", fmt::format("'{}' is a folder, where a file must go", at(path)), "move it away");
  }
}

bool OutputFolder::remove_stale(const std::string& path) const {
  if (passes_link(root_, path) || !system::remove_entry(at(path))) return false;
  // Only an empty folder can be removed.
  std::string folder = system::parent_of(path);
  while (!folder.empty() && system::remove_entry(at(folder))) folder = system::parent_of(folder);
  return true;
}

Changes OutputFolder::commit(const std::map<std::string, Blob>& files, Manifest manifest) {
  for (const auto& [path, blob] : files) manifest.files.push_back({path, blob.size, blob.digest});
  const std::string manifest_path(kManifestName);
  std::map<std::string, Blob> outputs = files;
  outputs[manifest_path] = store_->put(as_bytes(to_json(manifest)));

  std::set<std::string> ever = earlier_files();
  Changes changes;
  for (const auto& [path, blob] : files) {
    ever.insert(path);
    if (!store_->holds(path, blob)) changes.written.push_back(path);
  }
  changes.unchanged = files.size() - changes.written.size();

  if (!changes.written.empty() || ever.size() > files.size() || !store_->holds(manifest_path, outputs[manifest_path])) {
    std::vector<std::pair<std::string, std::string>> moves;
    moves.reserve(changes.written.size() + 1);
    for (const std::string& path : changes.written) moves.emplace_back("", path);
    moves.emplace_back("", manifest_path);
    for (auto& [from, to] : moves) {
      check_destination(to);
      from = store_->detach(outputs[to]);
    }
    std::string journal;
    for (const std::string& path : ever) journal += path + "\n";
    system::write_file(at(kJournalPath), as_bytes(journal));

    system::remove_entry(at(manifest_path));
    for (const std::string& path : ever) changes.removed += !files.contains(path) && remove_stale(path) ? 1 : 0;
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
