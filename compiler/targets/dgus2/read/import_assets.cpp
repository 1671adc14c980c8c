#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "compiler/system/files.h"
#include "compiler/targets/dgus2/lower/jpegs.h"
#include "compiler/targets/dgus2/read/imported.h"
#include "formats/dgus2/container.h"
#include "formats/dgus2/grey_font.h"
#include "formats/dgus2/icl.h"
#include "formats/dgus2/wae.h"
#include "formats/text.h"

namespace panelc::dgus2 {
namespace {

using source::Yaml;

constexpr std::size_t kLongestLibraryName = 24;

/// One image of a library.
struct Member {
  Size size;
  Bytes jpeg;
  bool unusual = false;  ///< Whether a build would not carry the JPEG over unasked.
  targets::PictureSource source;
};

/// The keys with which a build carries the JPEG over, or encodes the original as asked.
Yaml with_encoding_keys(Yaml entry, const Member& member) {
  if (member.unusual && member.source.original.empty()) entry.set("dgus2", Yaml::flow_map().set("verbatim", true));
  return entry;
}

/// Turns the libraries into the `images` section.
class LibraryImporter {
 public:
  LibraryImporter(targets::Import& job, targets::SourceArt& art, Imported& imported, Yaml& images)
      : job_(job), art_(art), imported_(imported), images_(images) {}

  void add(const SetFile& file) {
    const std::map<int, Member> members = read_members(file);
    if (members.empty()) {
      job_.notes.push_back(fmt::format("left out {}, which holds no images", file.name));
    } else if (file.slot == imported_.screen.backgrounds) {
      add_backgrounds(members);
    } else {
      add_icons(file, members);
    }
  }

 private:
  std::map<int, Member> read_members(const SetFile& file) {
    const Icl library = read_icl(file.bytes);
    const std::string home = file.slot == imported_.screen.backgrounds ? set_folder(job_.drive) : "";
    std::map<int, Member> members;
    std::set<std::size_t> offsets;
    std::uint64_t total = 0;
    for (const auto& [id, image] : library.images) {
      imported_.shares_records |= !offsets.insert(image.offset).second;
      Member& member = members[id.value];
      try {
        member = {image.size, to_jpeg(image)};
        total += member.jpeg.size();
        if (total > system::kMaxFileBytes) throw FormatError("the images are larger than any flash");
        if (image::analyse_jpeg(member.jpeg).size != image.size)
          throw FormatError("its record and its JPEG disagree about its size");
        member.unusual = !is_usual_jpeg(member.jpeg) || member.jpeg.size() > kMaxJpegBytesT5l2;
      } catch (const FormatError& error) {
        throw FormatError(fmt::format("image {}: {}", id.value, error.what()));
      }
      imported_.largest_jpeg = std::max<std::uint64_t>(imported_.largest_jpeg, member.jpeg.size());
      member.source = art_.find(
          {id.value, member.size, [&] { return image::decode_jpeg_as_stored(member.jpeg); }, file.slot->value, home});
    }
    if (members.empty()) return members;
    if (!is_intact_container(file.bytes))
      job_.notes.push_back(file.name + " has a wrong checksum; look its images over");
    if (!library.aligned) job_.notes.push_back(file.name + " is not aligned; a build aligns it, as newer kernels need");
    return members;
  }

  std::map<int, std::string> names_for(const std::map<int, Member>& members, std::string_view stem) {
    std::map<int, std::string> labels;
    for (const auto& [id, member] : members) labels[id] = member.source.label.name;
    return names_.give(labels, stem);
  }

  std::string write(const std::string& folder, int id, const Member& member) {
    return art_.add_file(fmt::format("{}/{}", folder, id), member.source, member.jpeg, "jpg");
  }

  void add_backgrounds(const std::map<int, Member>& members) {
    for (const auto& [id, name] : names_for(members, "background")) {
      const Member& member = members.at(id);
      const Yaml path = write("art/backgrounds", id, member);
      const bool plain = with_encoding_keys({}, member).empty();
      images_.set(name, plain ? path : with_encoding_keys(Yaml::flow_map().set("file", path), member));
      imported_.backgrounds[PageId(static_cast<std::uint16_t>(id))] = {name, member.size, member.source.label.name};
    }
  }

  /// The letters of the file's own name, or else of its sources' folder, if they tell it from the others.
  std::string library_name(const SetFile& file, const std::map<int, Member>& members) {
    const auto with_source =
        std::ranges::find_if(members, [](const auto& entry) { return !entry.second.source.folder.empty(); });
    for (std::string name : {targets::label_of(file.name.substr(0, file.name.rfind('.'))).name,
                             with_source != members.end() ? with_source->second.source.folder : ""}) {
      std::erase_if(name, [](char c) { return c < 'a' || c > 'z'; });
      const bool fit = !name.empty() && name.size() <= kLongestLibraryName;
      if (fit && library_names_.insert(name).second) return names_.take(name);
    }
    return names_.take(fmt::format("icons{}", file.slot->value));
  }

  /// As one `folder` entry, unless an icon needs a name or keys of its own.
  void add_icons(const SetFile& file, const std::map<int, Member>& members) {
    const std::string library = library_name(file, members);
    const std::string folder = "art/" + library;
    const std::map<int, std::string> names = names_for(members, library);
    const bool apart = !std::ranges::all_of(
        names, [&](const auto& one) { return members.at(one.first).source.suits_folder(library, one); });
    Yaml whole = Yaml::flow_map().set("folder", folder).set("slot", file.slot->value);
    for (const auto& [id, name] : names) {
      const Member& member = members.at(id);
      Yaml entry = Yaml::flow_map().set("file", write(folder, id, member));
      if (apart) {
        images_.set(name,
                    with_encoding_keys(entry.set("as", "icon").set("slot", file.slot->value).set("id", id), member));
      } else {
        whole = with_encoding_keys(std::move(whole), member);
      }
      imported_.icons[{*file.slot, ImageId(static_cast<std::uint16_t>(id))}] = {name, member.size};
    }
    if (!apart) images_.set(library, whole);
  }

  targets::Import& job_;
  targets::SourceArt& art_;
  Imported& imported_;
  Yaml& images_;
  targets::ImportNames names_;
  std::set<std::string> library_names_{"background", "backgrounds"};
};

/// The clips as WAV files, if a build makes the same library of them.
bool import_sounds(targets::Import& job, Imported& imported, const SetFile& file, Yaml& sounds) {
  std::map<int, audio::Samples> clips;
  try {
    const Wae wae = read_wae(file.bytes);
    Wae again;
    for (const auto& [id, clip] : wae.clips) {
      const audio::Samples& samples = clips[id] = decode_clip(clip, wae.coding);
      if (samples.empty() || id > kLastClipId) return false;
      again.clips[id] = encode_clip(samples);
    }
    if (clips.empty() || write_wae(again) != file.bytes) return false;
  } catch (const FormatError&) {
    return false;
  }
  for (const auto& [id, samples] : clips) {
    const std::string path = fmt::format("sounds/{}.wav", id);
    job.add_file(path, audio::encode_wav(samples, kWaeRate));
    sounds.set(imported.sounds[id] = fmt::format("sound_{}", id), Yaml::flow_map().set("file", path).set("id", id));
  }
  imported.sounds_slot = file.slot;
  return true;
}

void import_font(targets::Import& job, Imported& imported, const SetFile& file, Yaml& fonts) {
  const std::string name = fmt::format("font_{}", file.slot->value);
  const std::string path = fmt::format("fonts/{}{}", name, lower_case(file.name.substr(file.name.rfind('.'))));
  job.add_file(path, file.bytes);
  Yaml entry = Yaml::flow_map().set("file", path).set("slot", file.slot->value);
  if (is_grey_font(file.bytes)) entry.set("grey", true);
  fonts.set(name, entry);
  imported.fonts[*file.slot] = name;
}

void carry_file(targets::Import& job, Imported& imported, const SetFile& file) {
  const std::string path =
      fmt::format("files/{}{}", file.slot->value, lower_case(file.name.substr(file.name.rfind('.'))));
  job.add_file(path, file.bytes);
  imported.carried.push(Yaml::flow_map().set("file", path).set("slot", file.slot->value));
}

}  // namespace

std::map<std::string, Yaml> import_assets(targets::Import& job, targets::SourceArt& art, Imported& imported) {
  std::map<std::string, Yaml> sections;
  LibraryImporter libraries(job, art, imported, sections["images"]);
  for (const SetFile& file : imported.set.files) {
    if (file.kind == FileKind::kImages) {
      read_named(file, [&] { libraries.add(file); });
    } else if (file.kind == FileKind::kFont) {
      import_font(job, imported, file, sections["fonts"]);
    } else if (file.kind == FileKind::kSounds || file.kind == FileKind::kDictionary) {
      const bool first_sounds = file.kind == FileKind::kSounds && !imported.sounds_slot;
      if (!first_sounds || !import_sounds(job, imported, file, sections["sounds"])) carry_file(job, imported, file);
    }
  }
  return sections;
}

}  // namespace panelc::dgus2
