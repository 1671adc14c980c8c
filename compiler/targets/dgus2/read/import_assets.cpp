#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "compiler/model/lookup.h"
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

Yaml verbatim_key() {
  return Yaml::flow_map().set("verbatim", true);
}

/// Writes a library's JPEGs into `folder`. Returns the IDs of those that a build would not carry over unasked.
std::set<ImageId> write_jpegs(targets::Import& job, Imported& imported, const SetFile& file, const Icl& library,
                              const std::string& folder) {
  std::set<ImageId> unusual;
  std::set<std::size_t> offsets;
  std::uint64_t total = 0;
  for (const auto& [id, image] : library.images) {
    imported.shares_records |= !offsets.insert(image.offset).second;
    try {
      const Bytes jpeg = to_jpeg(image);
      total += jpeg.size();
      if (total > system::kMaxFileBytes) throw FormatError("the images are larger than any flash");
      if (image::analyse_jpeg(jpeg).size != image.size)
        throw FormatError("its record and its JPEG disagree about its size");
      if (!is_usual_jpeg(jpeg) || jpeg.size() > kMaxJpegBytesT5l2) unusual.insert(id);
      imported.largest_jpeg = std::max<std::uint64_t>(imported.largest_jpeg, jpeg.size());
      job.add_file(fmt::format("{}/{}.jpg", folder, id.value), jpeg);
    } catch (const FormatError& error) {
      throw FormatError(fmt::format("image {}: {}", id.value, error.what()));
    }
  }
  if (!is_intact_container(file.bytes)) job.notes.push_back(file.name + " has a wrong checksum; look its images over");
  if (!library.aligned) job.notes.push_back(file.name + " is not aligned; a build aligns it, as newer kernels need");
  return unusual;
}

/// The letters of the file's own name, if they tell it from the others.
std::string library_name(const SetFile& file, std::set<std::string>& taken) {
  std::string name = model::slug(file.name.substr(0, file.name.rfind('.')));
  std::erase_if(name, [](char c) { return c < 'a' || c > 'z'; });
  if (name.empty() || name.size() > kLongestLibraryName || name == "background" || !taken.insert(name).second) {
    name = fmt::format("icons{}", file.slot->value);
  }
  return name;
}

void import_library(targets::Import& job, Imported& imported, const SetFile& file, std::set<std::string>& names,
                    Yaml& images) {
  const Icl library = read_icl(file.bytes);
  if (library.images.empty()) {
    job.notes.push_back(fmt::format("left out {}, which holds no images", file.name));
  } else if (file.slot == imported.screen.backgrounds) {
    const std::set<ImageId> unusual = write_jpegs(job, imported, file, library, "art/backgrounds");
    for (const auto& [id, image] : library.images) {
      const std::string name = fmt::format("background_{}", id.value);
      const Yaml path = fmt::format("art/backgrounds/{}.jpg", id.value);
      images.set(name, unusual.contains(id) ? Yaml::flow_map().set("file", path).set("dgus2", verbatim_key()) : path);
      imported.backgrounds[PageId(id.value)] = {name, image.size};
    }
  } else {
    const std::string name = library_name(file, names);
    const std::string folder = "art/" + name;
    Yaml entry = Yaml::flow_map().set("folder", folder).set("slot", file.slot->value);
    if (!write_jpegs(job, imported, file, library, folder).empty()) entry.set("dgus2", verbatim_key());
    images.set(name, entry);
    for (const auto& [id, image] : library.images) {
      imported.icons[{*file.slot, id}] = {fmt::format("{}_{}", name, id.value), image.size};
    }
  }
}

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

std::map<std::string, Yaml> import_assets(targets::Import& job, Imported& imported) {
  std::map<std::string, Yaml> sections;
  std::set<std::string> library_names;
  for (const SetFile& file : imported.set.files) {
    if (file.kind == FileKind::kImages) {
      read_named(file, [&] { import_library(job, imported, file, library_names, sections["images"]); });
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
