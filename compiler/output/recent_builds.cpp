#include "compiler/output/recent_builds.h"

#include <algorithm>
#include <cstdlib>

#include "compiler/output/cache_bytes.h"
#include "compiler/source/digest.h"
#include "compiler/system/files.h"

namespace panelc::output {
namespace {

constexpr std::size_t kFoldersInNote = 8;
constexpr std::size_t kMostNotes = 1000;

/// Empty if the user has no cache folder.
std::string notes_folder() {
  constexpr std::pair<const char*, const char*> kPlaces[] = {
      {"XDG_CACHE_HOME", "panelc/builds"}, {"LOCALAPPDATA", "panelc/builds"}, {"HOME", ".cache/panelc/builds"}};
  for (const auto& [variable, below] : kPlaces) {
    const char* base = std::getenv(variable);
    if (base != nullptr && *base != '\0') return system::join(base, below);
  }
  return {};
}

std::string note_path(const std::string& project) {
  return system::join(notes_folder(), Digest::of(as_bytes(system::real_path(project))).hex());
}

/// Past the limit, removes the older half.
void thin_out_notes() {
  const std::string folder = notes_folder();
  const std::vector<std::string> names = system::list_folder(folder);
  if (names.size() <= kMostNotes) return;
  std::vector<std::pair<std::int64_t, std::string>> notes;
  for (const std::string& name : names) {
    const std::string path = system::join(folder, name);
    if (const auto stamp = system::stamp_of(path); stamp && Digest::parse(name))
      notes.emplace_back(stamp->modified_ns, path);
  }
  std::ranges::sort(notes);
  for (std::size_t i = 0; i < notes.size() / 2; ++i) system::remove_entry(notes[i].second);
}

}  // namespace

void note_build(const std::string& project, const std::string& folder) {
  if (notes_folder().empty()) return;
  try {
    std::vector<std::string> folders = recent_builds(project);
    const std::string latest = system::real_path(folder);
    if (!folders.empty() && folders.front() == latest) return;
    const bool is_first = folders.empty();
    std::erase(folders, latest);
    folders.insert(folders.begin(), latest);
    folders.resize(std::min(folders.size(), kFoldersInNote));
    Saver saver;
    saver(folders);
    system::write_file(note_path(project), saver.finish());
    if (is_first) thin_out_notes();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): a check is only slower.
  }
}

std::vector<std::string> recent_builds(const std::string& project) {
  if (notes_folder().empty()) return {};
  try {
    const Bytes note = system::read_file(note_path(project));
    std::vector<std::string> folders;
    Loader{note}(folders);
    return folders;
  } catch (const Error&) {
    return {};
  }
}

}  // namespace panelc::output
