#include "compiler/targets/lock_file.h"

#include <utility>

#include <fmt/core.h>

#include "compiler/source/limits.h"
#include "compiler/source/schema.h"
#include "compiler/source/yaml_writer.h"

namespace panelc::targets {
namespace {

using source::Node;
using source::Yaml;

constexpr int kLockFormat = 1;
constexpr std::string_view kLockHeading =
    "# Written by 'panelc lock'; keep it under version control. Each name has a number, or [first, how many].\n"
    "# A name that the description no longer has keeps its numbers from being used again, until its line is deleted.\n";

LockFile::Entry lock_entry(const Node::Entry& entry) {
  const Node& first = entry.value->is_list() ? entry.value->at(0) : *entry.value;
  return {static_cast<std::uint32_t>(first.integer_or(0)),
          static_cast<std::uint32_t>(std::max<std::int64_t>(1, entry.value->at(1).integer_or(1))), entry.key->place,
          first.text.starts_with("0x") ? static_cast<int>(first.text.size()) - 2 : 0};
}

Yaml lock_yaml(const LockFile::Entry& entry) {
  const Yaml first = entry.hex_digits > 0 ? Yaml::hex(entry.first, entry.hex_digits) : Yaml(entry.first);
  return entry.size == 1 ? first : Yaml::flow_list().push(first).push(entry.size);
}

struct LockLine {
  std::string path;  ///< The keys that lead to its own. Empty if it has none.
  std::string_view code;
  std::string_view comment;  ///< With the space before it.
};

std::vector<LockLine> lock_lines(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  std::vector<LockLine> lines;
  std::map<std::size_t, std::string> paths;  // Of the open maps, by indent.
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    // No name has a '#'.
    std::string_view code = line.substr(0, line.find('#'));
    const bool commented = code.size() < line.size();
    code = code.substr(0, code.find_last_not_of(" \t") + 1);
    lines.push_back({{}, code, commented ? line.substr(code.size()) : ""});
    if (code.empty()) continue;
    const std::size_t indent = code.find_first_not_of(' ');
    paths.erase(paths.lower_bound(indent), paths.end());
    lines.back().path =
        fmt::format("{}/{}", paths.empty() ? "" : paths.rbegin()->second, code.substr(indent, code.find(':') - indent));
    paths[indent] = lines.back().path;
  }
  return lines;
}

/// `text` with the comments of `old`, each above or beside its key. Those whose key is not found come last.
std::string with_lock_comments(std::string_view text, std::string_view old) {
  struct Comments {
    std::string above;
    std::string beside;
  };
  std::map<std::string, Comments> by_path;
  std::string waiting;
  for (const LockLine& line : lock_lines(old)) {
    if (!line.path.empty()) {
      by_path[line.path].above += std::exchange(waiting, {});
      by_path[line.path].beside += line.comment;
    } else if (const std::string whole = fmt::format("{}\n", line.comment);
               !line.comment.empty() && kLockHeading.find(whole) == std::string_view::npos) {
      waiting += whole;
    }
  }
  std::string merged;
  for (const LockLine& line : lock_lines(text)) {
    const Comments comments = std::exchange(by_path[line.path], {});
    merged += fmt::format("{}{}{}\n", comments.above, line.code, comments.beside);
  }
  for (const auto& [path, left] : by_path) merged += left.above + left.beside + (left.beside.empty() ? "" : "\n");
  return merged + waiting;
}

}  // namespace

void LockFile::load(const std::string& path, const std::string& family, source::Inputs& inputs,
                    source::Diagnostics& diagnostics) {
  family_ = family;
  exists_ = inputs.exists(path);
  if (!exists_) return;
  try {
    const Node& root =
        source::parse_yaml(document_, path, inputs.read(path, {}, source::kMaxDescriptionBytes), diagnostics);
    if (root.place.file != nullptr) text_ = root.place.file->text;
    if (root["format"].integer_or(kLockFormat) > kLockFormat) {
      throw source::PlacedError(root["format"].place,
                                Error("newer-format", "a later panelc wrote this file", "install a later panelc"));
    }
    source::validate(root, source::RuleBook().find("lock.schema.json#"), document_, diagnostics);
    for (const Node::Entry& of_family : document_.checked(root).entries) {
      for (const Node::Entry& pool : of_family.value->entries) {
        Entries& entries = families_[of_family.key->text][pool.key->text];
        for (const Node::Entry& entry : pool.value->entries) entries[entry.key->text] = lock_entry(entry);
      }
    }
  } catch (const Error& error) {
    diagnostics.error(error, {});
  }
}

void LockFile::follow(const LockFile& earlier, bool sizes_only) {
  rooms_ = earlier.rooms_;
  for (const auto& [family, pools] : earlier.updated()) {
    for (const auto& [pool, entries] : pools) {
      for (const auto& [name, entry] : entries) {
        rooms_[family][pool][name].size = std::max(rooms_[family][pool][name].size, entry.size);
        if (sizes_only) continue;
        // Its places are in a description that has gone.
        Entry& own = families_[family][pool][name];
        own = {entry.first, entry.size, own.place, entry.hex_digits};
      }
    }
  }
}

std::uint32_t LockFile::room_for(const std::string& pool, const std::string& name) {
  return rooms_[family_][pool][name].size;
}

const LockFile::Entries& LockFile::locked(const std::string& pool) {
  return families_[family_][pool];
}

void LockFile::record(const std::string& pool, const std::string& name, const Entry& entry) {
  recorded_[pool][name] = entry;
}

void LockFile::require_current(source::Diagnostics& diagnostics) {
  constexpr std::string_view kRemedy =
      "run 'panelc lock', with any --display or --language of this build, and commit panel.lock";
  if (!exists_)
    return diagnostics.error("lock-outdated", {}, "--locked was given, but there is no panel.lock",
                             std::string(kRemedy));
  for (const auto& [pool, entries] : recorded_) {
    for (const auto& [name, entry] : entries) {
      const auto found = locked(pool).find(name);
      if (found == locked(pool).end() && entry.optional) continue;
      if (found != locked(pool).end() && found->second.first == entry.first && found->second.size >= entry.size)
        continue;
      diagnostics.error("lock-outdated", entry.place,
                        fmt::format("'{}' {} panel.lock, under '{}: {}'", name,
                                    found == locked(pool).end() ? "is not in" : "differs from", family_, pool),
                        std::string(kRemedy));
    }
  }
}

std::map<std::string, LockFile::Pools> LockFile::updated() const {
  std::map<std::string, Pools> all = families_;
  for (const auto& [pool, entries] : recorded_) {
    for (const auto& [name, entry] : entries) {
      const auto [kept, added] = all[family_][pool].try_emplace(name, entry);
      // Another variant may need the more.
      const std::uint32_t size =
          kept->second.first == entry.first ? std::max(kept->second.size, entry.size) : entry.size;
      (kept->second = entry).size = size;
    }
  }
  return all;
}

std::string LockFile::updated_text() const {
  Yaml root;
  root.set("format", kLockFormat);
  for (const auto& [family, pools] : updated()) {
    Yaml of_family;
    for (const auto& [pool, entries] : pools) {
      Yaml names;
      for (const auto& [name, entry] : entries) names.set(name, lock_yaml(entry));
      of_family.set_unless_empty(pool, std::move(names));
    }
    root.set_unless_empty(family, std::move(of_family));
  }
  return std::string(kLockHeading) + with_lock_comments(root.to_string(), text_);
}

}  // namespace panelc::targets
