#include "compiler/preview/folder.h"

namespace panelc::preview {
namespace {

using output::Owner;

constexpr std::string_view kLedgerName = ".panelc-preview";
constexpr std::string_view kStagingName = ".panelc-preview.new";

std::string created(std::string folder) {
  system::make_folders(folder);
  return folder;
}

}  // namespace

PreviewFolder::PreviewFolder(const std::string& path, output::Ownership ownership)
    : path_(path),
      staging_(system::join(path, kStagingName)),
      lock_(created(path)),
      earlier_(output::read_ledger(system::join(path, kLedgerName))),
      ownership_(std::move(ownership)) {
  std::erase_if(earlier_, [](const auto& entry) { return entry.first.find('/') != std::string::npos; });
  ownership_.add_ledger(path_, earlier_);
  system::remove_tree(staging_);
  system::make_folders(staging_);
}

PreviewFolder::~PreviewFolder() {
  for (const std::string& name : changed_) system::remove_entry(system::join(staging_, name));
  system::remove_entry(staging_);
}

void PreviewFolder::add(const std::string& name, ByteView bytes) {
  const Digest content = Digest::of(bytes);
  added_.emplace(name, content);
  const std::string path = system::join(path_, name);
  if (output::content_of(path) == content) return;
  if (const Owner owner = ownership_.owner_of(path); owner != Owner::kNobody && owner != Owner::kPanelc)
    throw output::refusal(path, owner, "give the preview a folder of its own with -o, or move that file");
  changed_.push_back(name);
  system::create_file(system::join(staging_, name), bytes);
  output::mark_as_ours(system::join(staging_, name), content);
}

void PreviewFolder::commit() {
  // If the run is cut short from here on, the next one still knows both sets of files for its own.
  const std::string ledger = system::join(path_, kLedgerName);
  output::Ledger both = earlier_;
  both.insert(added_.begin(), added_.end());
  output::write_ledger(ledger, both);
  for (const std::string& name : changed_) system::rename_file(system::join(staging_, name), system::join(path_, name));
  for (const auto& entry : earlier_) {
    const std::string path = system::join(path_, entry.first);
    if (path.ends_with(".png") && !output::is_among(path_, entry.first, added_) &&
        ownership_.owner_of(path) == Owner::kPanelc) {
      system::remove_entry(path);
    }
  }
  if (both != added_) output::write_ledger(ledger, added_);
}

}  // namespace panelc::preview
