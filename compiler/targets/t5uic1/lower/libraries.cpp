#include "compiler/targets/t5uic1/lower/libraries.h"

#include "compiler/targets/allocator.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"
#include "formats/t5uic1/slots.h"

#include <fmt/core.h>

namespace panelc::t5uic1 {
namespace {

/// A picture has its slot to itself, so a better one costs nothing.
constexpr double kPictureAimDb = 46;
/// Below this, the edge of an icon that is drawn over its page begins to show.
constexpr double kIconAimDb = 44;

/// Numbers from 256 belong to further libraries. No strip crosses from one to the next, as each one's last ID is
/// reserved; a description may still pin that ID in a library that it places itself.
targets::Pool icon_pool(std::optional<Slot> slot) {
  if (slot) return {fmt::format("icons_{}", slot->value), "icon ID", 0, kIconsPerLibrary - 1};
  targets::Pool pool{"icons", "icon ID", 0, kSlotCount * kIconsPerLibrary - 1};
  for (std::uint32_t id = kLongestStrip; id <= pool.last; id += kIconsPerLibrary) {
    pool.reserved.push_back({id, id, "nothing, but is not known to work"});
  }
  return pool;
}

Bytes carried_icon(const Library& library, const Art& art) {
  return library.lean && !is_kept(*art.asset) ? without_metadata(*art.carried) : *art.carried;
}

void write_icons(targets::Build& build, Library& library, const Encodings& encodings) {
  std::vector<PackedIcon> icons;
  for (const auto& [id, art] : library.icons) {
    Bytes data = art->carried ? carried_icon(library, *art) : build.store.read(encodings.at(art).blob);
    icons.push_back({id, stored_size(data), std::move(data)});
  }
  const bool serial = (*build.project.settings.family)["packing"].text_or("") == "serial";
  // A library that was laid out by other rules than ours is copied, for as long as its icons are the same.
  if (const auto original = build.lookup.file((*library.options)["original"]); original && !serial) {
    library.file = original->read();
    if (library.file.size() >= kDirectoryBytes && readable_icons(library.file) == icons) return;
  }
  library.file = write_library(icons, serial ? Packing::kSerial : Packing::kTight);
}

}  // namespace

targets::JpegRequest jpeg_request(const model::Project& project, const Art& art, bool full_screen) {
  const model::Settings& settings = project.settings;
  const auto chroma = art.asset && art.asset->chroma ? art.asset->chroma : settings.chroma;
  const auto psnr = art.asset && art.asset->psnr ? art.asset->psnr : settings.psnr;
  targets::JpegRequest request{art.name, art.place, art.view};
  request.quarter_turns = art.quarter_turns;
  request.styles = {{chroma.value_or(image::Chroma::k420), image::Huffman::kFitted}};
  if (art.was_444 && !chroma) request.styles.push_back({image::Chroma::k444, image::Huffman::kFitted});
  request.psnr = psnr.value_or(full_screen ? kPictureAimDb : kIconAimDb);
  request.quantisers = art.asset ? art.asset->quantisers : settings.quantisers;
  request.psnr_required = psnr.has_value();
  // For a picture too, which then does not need the last byte of SRAM.
  request.max_bytes = kMaxIconBytes;
  return request;
}

std::vector<Library> group_libraries(targets::Build& build, const Contents& contents) {
  std::map<std::optional<Slot>, std::vector<std::size_t>> by_slot;
  for (std::size_t i = 0; i < contents.strips().size(); ++i) by_slot[contents.strips()[i].slot].push_back(i);
  std::vector<Library> libraries;
  for (const auto& [slot, indices] : by_slot) {
    std::vector<targets::Claim> claims;
    for (const std::size_t index : indices) {
      const Strip& strip = contents.strips()[index];
      claims.push_back(
          {strip.name, strip.place, targets::pin_of(strip.id), static_cast<std::uint32_t>(strip.frames.size())});
    }
    const std::vector<std::uint32_t> numbers = targets::allocate(build, icon_pool(slot), claims);
    std::map<std::uint32_t, Library> made;
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const Strip& strip = contents.strips()[indices[i]];
      const std::uint32_t number = numbers[i] / kIconsPerLibrary;
      const std::string name = number == 0 ? "icons" : fmt::format("icons{}", number + 1);
      Library& library = made.try_emplace(number, Library{name, strip.place, slot}).first->second;
      if (!*library.options) library.options = strip.options;
      const ImageId first(numbers[i] % kIconsPerLibrary);
      library.strips.emplace_back(indices[i], first);
      for (std::size_t frame = 0; frame < strip.frames.size() && first.value + frame < kIconsPerLibrary; ++frame) {
        library.icons.emplace(ImageId(first.value + frame), &strip.frames[frame]);
      }
    }
    for (auto& [number, library] : made) libraries.push_back(std::move(library));
  }
  return libraries;
}

bool pack_library(targets::Build& build, Library& library, Encodings& encodings, std::uint64_t room) {
  write_icons(build, library, encodings);
  if (library.file.size() <= room) return true;
  library.lean = true;
  write_icons(build, library, encodings);
  std::vector<const Art*> encoded;
  std::vector<targets::JpegRequest> requests;
  std::uint64_t fixed = kDirectoryBytes;
  for (const auto& [id, art] : library.icons) {
    fixed += art->carried ? carried_icon(library, *art).size() : 0;
    if (art->carried) continue;
    encoded.push_back(art);
    requests.push_back(jpeg_request(build.project, *art, false));
  }
  // The gaps of serial packing depend on the sizes, so it can take more than one round.
  while (library.file.size() > room && fixed < room && !requests.empty()) {
    const auto results = targets::plan_jpegs(build, requests, {room - fixed});
    if (!results) return false;
    for (std::size_t i = 0; i < encoded.size(); ++i) encodings.at(encoded[i]) = (*results)[i];
    write_icons(build, library, encodings);
    if (library.file.size() > room) fixed += std::max<std::uint64_t>(library.file.size() - room, kDirectoryBytes / 4);
  }
  return true;
}

}  // namespace panelc::t5uic1
