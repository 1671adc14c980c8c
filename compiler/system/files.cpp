#include "compiler/system/files.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/system/file_identity.h"
#include "compiler/system/native.h"
#include "formats/text.h"

namespace panelc::system {
namespace {

bool ends_with_separator(std::string_view path) {
  return !path.empty() && native::separators().find(path.back()) != std::string_view::npos;
}

/// What follows the root, without separators at its end.
std::string_view below_root(std::string_view path) {
  path.remove_prefix(root_of(path).size());
  while (ends_with_separator(path)) path.remove_suffix(1);
  return path;
}

}  // namespace

Bytes read_file(const std::string& path, std::uint64_t limit) {
  if (const std::uint64_t size = stamp_of(path).value_or(Stamp{}).size;
      size > limit && kind_of(path) == EntryKind::kFile) {
    throw Error("limit", fmt::format("'{}' has {} bytes; the limit is {} MiB", path, size, limit >> 20));
  }
  return read_start(path, limit);
}

void write_file(const std::string& path, ByteView bytes) {
  make_folders(parent_of(path));
  const std::string temporary = draft_path(path);
  remove_entry(temporary);
  create_file(temporary, bytes);
  try {
    rename_file(temporary, path);
  } catch (const Error&) {
    remove_entry(temporary);
    throw;
  }
}

void rewrite_file(const std::string& path, ByteView bytes) {
  const std::string file = follow_links(path);
  const std::uint64_t names = native::name_count(file);
  if (names == 0) return write_file(file, bytes);
  if (names == 1) return native::replace_keeping_permissions(file, bytes);
  // A rename would leave the other names with the old content. The draft is the way back if the write is cut short.
  const std::string draft = draft_path(file);
  write_file(draft, bytes);
  try {
    native::overwrite_start(file, bytes);
  } catch (const Error& error) {
    throw Error(error.check, error.what(), fmt::format("its new content is in '{}'", draft));
  }
  resize_file(file, bytes.size());
  remove_entry(draft);
}

std::string draft_path(const std::string& path) {
  return join(parent_of(path), fmt::format(".{}.{}.tmp", name_of(path), native::process_id()));
}

bool is_litter(std::string_view name) {
  const std::string lower = lower_case(name);
  return lower.starts_with('.') || lower.ends_with(".bak") || lower.ends_with('~') || lower == "thumbs.db" ||
         lower == "desktop.ini" || lower == "__macosx" || lower == "system volume information";
}

std::vector<std::string> list_folder(const std::string& path) {
  std::vector<std::string> names = native::entry_names(path);
  std::erase_if(names, is_litter);
  std::ranges::sort(names);
  return names;
}

std::optional<std::string> find_any_case(const std::string& folder, std::string_view name) {
  if (has_exact_name(join(folder, name))) return join(folder, name);
  try {
    std::vector<std::string> names = native::entry_names(folder);
    std::erase_if(names, [&](const std::string& entry) { return lower_case(entry) != lower_case(name); });
    return names.empty() ? std::nullopt : std::optional(join(folder, std::ranges::min(names)));
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::string with_slashes(std::string_view path) {
  std::string text(path);
  for (const char separator : native::separators()) std::ranges::replace(text, separator, '/');
  return text;
}

std::string join(std::string_view folder, std::string_view name) {
  if (folder.empty() || !root_of(name).empty()) return std::string(name);
  return fmt::format("{}{}{}", folder, ends_with_separator(folder) ? "" : "/", name);
}

std::string parent_of(std::string_view path) {
  const std::size_t last = below_root(path).find_last_of(native::separators());
  return std::string(path.substr(0, root_of(path).size() + (last == std::string_view::npos ? 0 : last)));
}

std::string name_of(std::string_view path) {
  path = below_root(path);
  return std::string(path.substr(path.find_last_of(native::separators()) + 1));
}

bool stays_inside(std::string_view path) {
  if (std::any_of(path.begin(), path.end(), [](unsigned char c) { return c < ' ' || c == '\\'; })) return false;
  for (std::size_t start = 0; start <= path.size();) {
    const std::size_t end = std::min(path.find('/', start), path.size());
    const std::string_view part = path.substr(start, end - start);
    if (part.empty() || part == "." || part == ".." || !native::is_plain_name(part)) return false;
    start = end + 1;
  }
  return true;
}

TempFolder::~TempFolder() {
  try {
    remove_tree(path_);
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the system clears its temporary folder in time.
  }
}

}  // namespace panelc::system
