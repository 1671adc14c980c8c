#include "compiler/preview/folder.h"

#include <fmt/core.h>

namespace panelc::preview {
namespace {

/// A line is a hash, two spaces and a name, as `xxh128sum` prints.
constexpr std::string_view kLedgerName = ".panelc-preview";
constexpr std::string_view kLedgerGap = "  ";
constexpr std::string_view kStagingName = ".panelc-preview.new";

std::string created(std::string folder) {
  system::make_folders(folder);
  return folder;
}

bool lists(const std::set<std::pair<std::string, Digest>>& ledger, const std::string& name) {
  const auto found = ledger.lower_bound({name, Digest{}});
  return found != ledger.end() && found->first == name;
}

}  // namespace

PreviewFolder::PreviewFolder(const std::string& path)
    : path_(path), staging_(system::join(path, kStagingName)), lock_(created(path)), earlier_(read_ledger()) {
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
  if (holds(name, content)) return;
  const std::string path = system::join(path_, name);
  if (system::kind_of(path) != system::EntryKind::kMissing && !lists(earlier_, name)) {
    throw Error("foreign-file", fmt::format("'{}' is in the way, and no earlier preview wrote it", path),
                "give the preview a folder of its own with -o, or move that file");
  }
  changed_.push_back(name);
  system::create_file(system::join(staging_, name), bytes);
}

void PreviewFolder::commit() {
  // If the run is cut short from here on, the next one still knows both sets of files for its own.
  Ledger both = earlier_;
  both.insert(added_.begin(), added_.end());
  write_ledger(both);
  for (const std::string& name : changed_) system::rename_file(system::join(staging_, name), system::join(path_, name));
  for (const auto& [name, content] : earlier_) {
    if (name.ends_with(".png") && !lists(added_, name) && holds(name, content)) {
      system::remove_entry(system::join(path_, name));
    }
  }
  if (both != added_) write_ledger(added_);
}

PreviewFolder::Ledger PreviewFolder::read_ledger() const {
  const std::string path = system::join(path_, kLedgerName);
  if (system::kind_of(path) != system::EntryKind::kFile) return {};
  const Bytes file = system::read_file(path);
  Ledger ledger;
  for (std::string_view rest = as_text(file); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    const std::size_t gap = line.find(kLedgerGap);
    if (gap == std::string_view::npos) continue;
    const std::optional<Digest> content = Digest::parse(line.substr(0, gap));
    const std::string_view name = line.substr(gap + kLedgerGap.size());
    if (content && system::stays_inside(name) && name.find('/') == std::string_view::npos)
      ledger.emplace(name, *content);
  }
  return ledger;
}

void PreviewFolder::write_ledger(const Ledger& ledger) const {
  std::string text;
  for (const auto& [name, content] : ledger) text += fmt::format("{}{}{}\n", content.hex(), kLedgerGap, name);
  system::write_file(system::join(path_, kLedgerName), as_bytes(text));
}

bool PreviewFolder::holds(const std::string& name, Digest content) const {
  const std::string path = system::join(path_, name);
  return system::kind_of(path) == system::EntryKind::kFile && Digest::of(system::read_file(path)) == content;
}

}  // namespace panelc::preview
