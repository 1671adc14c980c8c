#include "compiler/preview/folder.h"

#include <fmt/core.h>

namespace panelc::preview {
namespace {

/// A line is a hash, two spaces and a name, as `xxh128sum` prints.
constexpr std::string_view kLedgerName = ".panelc-preview";
constexpr std::string_view kLedgerGap = "  ";
constexpr std::string_view kStagingName = ".panelc-preview.new";

std::string created(std::string folder) {
  link::make_folders(folder);
  return folder;
}

bool lists(const std::set<std::pair<std::string, Digest>>& ledger, const std::string& name) {
  const auto found = ledger.lower_bound({name, Digest{}});
  return found != ledger.end() && found->first == name;
}

}  // namespace

PreviewFolder::PreviewFolder(const std::string& path)
    : path_(path), staging_(link::join(path, kStagingName)), lock_(created(path)), earlier_(read_ledger()) {
  link::remove_tree(staging_);
  link::make_folders(staging_);
}

PreviewFolder::~PreviewFolder() {
  for (const std::string& name : changed_) link::remove_entry(link::join(staging_, name));
  link::remove_entry(staging_);
}

void PreviewFolder::add(const std::string& name, ByteView bytes) {
  const Digest content = Digest::of(bytes);
  added_.emplace(name, content);
  if (holds(name, content)) return;
  const std::string path = link::join(path_, name);
  if (link::kind_of(path) != link::EntryKind::kMissing && !lists(earlier_, name)) {
    throw Error("foreign-file", fmt::format("'{}' is in the way, and no earlier preview wrote it", path),
                "give the preview a folder of its own with -o, or move that file");
  }
  changed_.push_back(name);
  link::create_file(link::join(staging_, name), bytes);
}

void PreviewFolder::commit() {
  // If the run is cut short from here on, the next one still knows both sets of files for its own.
  Ledger both = earlier_;
  both.insert(added_.begin(), added_.end());
  write_ledger(both);
  for (const std::string& name : changed_) link::rename_file(link::join(staging_, name), link::join(path_, name));
  for (const auto& [name, content] : earlier_) {
    if (name.ends_with(".png") && !lists(added_, name) && holds(name, content)) {
      link::remove_entry(link::join(path_, name));
    }
  }
  if (both != added_) write_ledger(added_);
}

PreviewFolder::Ledger PreviewFolder::read_ledger() const {
  const std::string path = link::join(path_, kLedgerName);
  if (link::kind_of(path) != link::EntryKind::kFile) return {};
  const Bytes file = link::read_file(path);
  Ledger ledger;
  for (std::string_view rest = as_text(file); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    const std::size_t gap = line.find(kLedgerGap);
    if (gap == std::string_view::npos) continue;
    const std::optional<Digest> content = Digest::parse(line.substr(0, gap));
    const std::string_view name = line.substr(gap + kLedgerGap.size());
    if (content && link::stays_inside(name) && name.find('/') == std::string_view::npos) ledger.emplace(name, *content);
  }
  return ledger;
}

void PreviewFolder::write_ledger(const Ledger& ledger) const {
  std::string text;
  for (const auto& [name, content] : ledger) text += fmt::format("{}{}{}\n", content.hex(), kLedgerGap, name);
  link::write_file(link::join(path_, kLedgerName), as_bytes(text));
}

bool PreviewFolder::holds(const std::string& name, Digest content) const {
  const std::string path = link::join(path_, name);
  return link::kind_of(path) == link::EntryKind::kFile && Digest::of(link::read_file(path)) == content;
}

}  // namespace panelc::preview
