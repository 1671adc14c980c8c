#include "compiler/output/ownership.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/output/cache_index.h"
#include "compiler/system/files.h"

namespace panelc::output {
namespace {

constexpr std::string_view kLedgerGap = "  ";

bool is_vacant(const std::string& path) {
  return system::kind_of(path) == system::EntryKind::kMissing && !system::is_symlink(path);
}

}  // namespace

Bytes read_if_there(const std::string& path) {
  try {
    return system::read_file(path);
  } catch (const Error&) {
    return {};
  }
}

Ledger read_ledger(const std::string& path) {
  const Bytes file = read_if_there(path);
  Ledger ledger;
  for (std::string_view rest = as_text(file); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    const std::size_t gap = line.find(kLedgerGap);
    if (gap == std::string_view::npos) continue;
    const std::optional<Digest> content = Digest::parse(line.substr(0, gap));
    const std::string_view name = line.substr(gap + kLedgerGap.size());
    if (content && system::stays_inside(name)) ledger.emplace(name, *content);
  }
  return ledger;
}

void write_ledger(const std::string& path, const Ledger& ledger) {
  std::string text;
  for (const auto& [name, content] : ledger) text += fmt::format("{}{}{}\n", content.hex(), kLedgerGap, name);
  system::write_file(path, as_bytes(text));
}

Ownership Ownership::around_build(const std::string& folder) {
  Ownership ownership;
  const CacheIndex index = read_index(read_if_there(system::join(folder, kIndexPath)));
  for (const auto& entry : index.inputs) ownership.add_input(entry.first);
  for (const auto& entry : index.files) ownership.add_input(system::join(folder, entry.first));
  return ownership;
}

void Ownership::add_input(const std::string& path) {
  if (const auto id = system::id_of(path)) inputs_.insert(*id);
}

void Ownership::add_ledger(const std::string& folder, const Ledger& ledger) {
  for (const auto& [path, content] : ledger) {
    if (const auto id = system::id_of(system::join(folder, path))) written_[*id].insert(content);
  }
}

bool Ownership::is_input(const std::string& path) const {
  const auto id = system::id_of(path);
  return id && inputs_.contains(*id);
}

Owner Ownership::owner_of(const std::string& path) const {
  if (is_vacant(path)) return Owner::kNobody;
  if (is_input(path)) return Owner::kInput;
  if (system::is_symlink(path) || system::kind_of(path) != system::EntryKind::kFile) return Owner::kUser;
  const auto listed = written_.find(system::id_of(path).value_or(system::FileId{}));
  std::set<Digest> contents = listed == written_.end() ? std::set<Digest>() : listed->second;
  if (const std::optional<Digest> mark = Digest::parse(system::mark_of(path))) contents.insert(*mark);
  if (const auto content = contents.empty() ? std::nullopt : content_of(path); content && contents.contains(*content))
    return Owner::kPanelc;
  return listed == written_.end() ? Owner::kUser : Owner::kEdited;
}

std::string Ownership::claim(const std::string& path, std::string_view kind, const Recogniser& recognise) const {
  if (const auto found = system::kind_of(path);
      found == system::EntryKind::kFolder || found == system::EntryKind::kOther) {
    throw Error("io", fmt::format("cannot write '{}': it is not a regular file", path), "name a file");
  }
  std::string file = system::follow_links(path);
  if (is_vacant(file)) return file;
  if (is_input(file)) throw refusal(path, Owner::kInput, "name another file");
  // A mark is not enough here: it is also on results of other kinds, such as a build's files.
  try {
    if (system::stamp_of(file).value_or(system::Stamp{}).size == 0 || recognise(file)) return file;
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): what cannot be read is not shown to be ours.
  }
  throw Error("foreign-file", fmt::format("'{}' is in the way, and is not {} that panelc wrote", path, kind),
              "name another place, or delete that file if you do not need it");
}

Error refusal(const std::string& path, Owner owner, std::string hint) {
  if (owner == Owner::kInput) {
    return {"input-in-the-way", fmt::format("'{}' is an input, and a result would take its place", path),
            std::move(hint)};
  }
  std::string_view reason = "was not written by panelc, as far as can be told";
  if (owner == Owner::kEdited) reason = "has changed since panelc wrote it";
  if (system::is_symlink(path)) reason = "is a symbolic link";
  return {"foreign-file", fmt::format("'{}' is in the way, and {}", path, reason), std::move(hint)};
}

std::optional<Digest> content_of(const std::string& path) {
  try {
    return Digest::of(system::read_file(path));
  } catch (const Error&) {
    return std::nullopt;
  }
}

void mark_as_ours(const std::string& path, Digest content) {
  system::set_mark(path, content.hex());
}

std::string set_aside(const std::string& root, const std::string& path) {
  const std::string folder = system::join(root, kAsideFolder);
  if (system::is_symlink(folder)) throw refusal(folder, Owner::kUser, "move it away");
  system::make_folders(folder);
  std::string name = path;
  std::ranges::replace(name, '/', '-');
  std::string kept = system::join(folder, name);
  for (int copy = 2; !is_vacant(kept); ++copy) kept = system::join(folder, fmt::format("{}-{}", copy, name));
  system::rename_file(system::join(root, path), kept);
  return kept;
}

}  // namespace panelc::output
