#include "compiler/source/inputs.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/source/diagnostics.h"
#include "compiler/system/file_times.h"
#include "formats/image/pixels.h"
#include "formats/text.h"

namespace panelc::source {
namespace {

using system::EntryKind;

/// In double quotes YAML takes the `\n` of `art\new.png` for a line feed, so such a path is read as it was typed.
std::string typed_path(const Node& value) {
  std::string path = value.text;
  const bool has_control = std::any_of(path.begin(), path.end(), [](unsigned char c) { return c < ' '; });
  if (has_control && value.place.file != nullptr && value.place.length > 2) {
    const std::string_view typed =
        std::string_view(value.place.file->text).substr(value.place.offset, value.place.length);
    if (typed.starts_with('"') && typed.ends_with('"')) path = typed.substr(1, typed.size() - 2);
  }
  std::replace(path.begin(), path.end(), '\\', '/');
  return path;
}

}  // namespace

Bytes InputFile::read() const {
  return about_file(path, place, [&] {
    Bytes bytes = system::read_file(path);
    if (Digest::of(bytes) != digest) throw Error("io", "the file changed during the build", "run the build again");
    return bytes;
  });
}

InputRecord& Inputs::record(const std::string& path, std::uint64_t limit) {
  if (const auto done = records_.find(path); done != records_.end()) return done->second;
  const auto known = known_.find(path);
  InputRecord fresh;
  fresh.kind = system::kind_of(path);
  if (fresh.kind == EntryKind::kFolder) {
    Recipe names("folder");
    for (const std::string& name : system::list_folder(path)) names.add(name);
    fresh.digest = names.digest();
  } else if (fresh.kind != EntryKind::kMissing) {
    const std::optional<system::Stamp> stamp = system::stamp_of(path);
    if (known != known_.end() && stamp && known->second.stamp == stamp) return records_[path] = known->second;
    if (stamp && system::is_settled(stamp->changed_ns)) fresh.stamp = stamp;
    last_bytes_ = system::read_file(path, limit);
    last_digest_ = fresh.digest = Digest::of(last_bytes_);
    fresh.size = last_bytes_.size();
    if (known != known_.end() && known->second.digest == fresh.digest) {
      fresh.picture = known->second.picture;
      fresh.ink = known->second.ink;
    }
  }
  return records_[path] = fresh;
}

ByteView Inputs::content(const InputFile& file) {
  if (last_digest_ != file.digest) {
    last_bytes_ = file.read();
    last_digest_ = file.digest;
  }
  return last_bytes_;
}

bool Inputs::exists(const std::string& path) {
  return system::kind_of(path) != EntryKind::kMissing || record(path).kind != EntryKind::kMissing;
}

std::string Inputs::match_case(const std::string& folder, const std::string& name, Place place) {
  if (system::has_exact_name(system::join(folder, name))) return name;
  const std::vector<std::string> names =
      system::kind_of(folder) == EntryKind::kFolder ? list(folder, place) : std::vector<std::string>();
  std::vector<std::string> matches;
  std::copy_if(names.begin(), names.end(), std::back_inserter(matches),
               [&](const std::string& other) { return lower_case(other) == lower_case(name); });
  if (matches.size() == 1) return matches.front();
  if (matches.empty()) {
    throw PlacedError(place, Error("missing-file", fmt::format("there is no '{}'", system::join(folder, name)),
                                   suggest(name, names)));
  }
  throw PlacedError(place,
                    Error("missing-file", fmt::format("'{}' could be '{}' or '{}'", name, matches[0], matches[1]),
                          "write the name in its exact letter case"));
}

std::string Inputs::resolve(const Node& path, EntryKind kind) {
  const auto refuse = [&](const std::string& message, std::string hint = {}) {
    return PlacedError(path.place, Error("missing-file", message, std::move(hint)));
  };
  const std::string typed = typed_path(path);
  if (typed.empty() || typed.find('\0') != std::string::npos) throw refuse("this is not a path");
  const std::string root(system::root_of(typed));
  if (root.empty() && typed.size() > 2 && typed.substr(1, 2) == ":/") {
    throw refuse(fmt::format("'{}' is a path on a Windows drive", typed), "give it relative to this description");
  }
  std::string found = root.empty() ? system::parent_of(path.place.file->path) : root;
  for (std::size_t start = root.size(); start < typed.size();) {
    const std::size_t end = std::min(typed.find('/', start), typed.size());
    const std::string part = typed.substr(start, end - start);
    if (!part.empty() && part != ".") found = system::join(found, match_case(found, part, path.place));
    start = end + 1;
  }
  if (found.empty()) found = ".";
  if (system::kind_of(found) != kind) {
    throw refuse(fmt::format("'{}' is not a {}", found, kind == EntryKind::kFolder ? "folder" : "regular file"));
  }
  return found;
}

InputFile Inputs::open(const std::string& path, Place place) {
  return about_file(path, place, [&] {
    const InputRecord& found = record(path);
    // Reading it gives the system's own reason.
    if (found.kind != EntryKind::kFile) system::read_file(path);
    return InputFile{path, found.digest, found.size, place};
  });
}

Bytes Inputs::read(const std::string& path, Place place, std::uint64_t limit) {
  about_file(path, place, [&] { record(path, limit); });
  return to_bytes(content(open(path, place)));
}

std::vector<std::string> Inputs::list(const std::string& folder, Place place) {
  return about_file(folder, place, [&] {
    record(folder.empty() ? "." : folder);
    return system::list_folder(folder);
  });
}

image::Info Inputs::probe(const InputFile& picture) {
  std::optional<image::Info>& info = record(picture.path).picture;
  if (!info) info = about_file(picture.path, picture.place, [&] { return image::probe(content(picture)); });
  return *info;
}

LinkedFiles Inputs::links(const InputFile& picture, const Node& project) {
  LinkedFiles files;
  for (const std::string& link : probe(picture).links) {
    about_file(picture.path, picture.place, [&] {
      const std::string path = system::join(system::parent_of(picture.path), link);
      const std::string home = system::real_path(system::parent_of(project.place.file->path));
      if (!system::real_path(path).starts_with(system::join(home, ""))) {
        throw Error("missing-file", fmt::format("it links '{}', which is outside the project's folder", link),
                    "embed the picture, or put it beside the SVG and link it by its name");
      }
      if (!exists(path)) throw Error("missing-file", fmt::format("it links '{}', which is not there", link));
      files.emplace(link, open(path, picture.place));
    });
  }
  return files;
}

Rect Inputs::ink(const InputFile& picture) {
  const image::Info info = probe(picture);
  if (info.format == image::Format::kJpeg || info.format == image::Format::kSvg) return Rect::of(info.size);
  std::optional<Rect>& ink = record(picture.path).ink;
  if (!ink) {
    ink = about_file(picture.path, picture.place, [&] {
      Rect all;
      for (const Image& frame : image::decode_frames(content(picture))) all = enclosure(all, image::ink_bounds(frame));
      return all;
    });
  }
  return *ink;
}

void Inputs::start_again() {
  for (const auto& [path, found] : records_) known_[path] = found;
  records_.clear();
}

bool Inputs::all_known_unchanged() {
  try {
    return std::all_of(known_.begin(), known_.end(), [&](const auto& entry) {
      const InputRecord& now = record(entry.first);
      return now.kind == entry.second.kind && now.digest == entry.second.digest;
    });
  } catch (const Error&) {
    return false;  // The build meets the same failure again, and can say where the file is named.
  }
}

}  // namespace panelc::source
