#include "compiler/targets/dgus2/lower/libraries.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/dgus2/system_vps.h"

namespace panelc::dgus2 {
namespace {

/// FFFF stands for no image in some controls.
constexpr std::uint32_t kLastImageId = 0xFFFE;
/// A record and its body each start on a multiple of 4, so another encoding can need this much more filler.
constexpr std::uint64_t kMostFillerBytes = 8;
/// An edit rewrites this much even with gaps: the block with the checksum, and that with the image.
constexpr std::uint64_t kLongestTightLibrary = 2 * sys::kBlockBytes;

}  // namespace

Libraries::Libraries(targets::Build& build, FlashPlan& flash) : build_(build), flash_(flash) {
  const source::Place display = (*build.project.node)["display"].place;
  const source::Node& settings = *build.project.settings.family;
  backgrounds_.file = &flash.add(
      {FileKind::kImages, "_pages.icl", settings["backgrounds_slot"].place_or(display), flash.backgrounds()});
  frames_.file = &flash.add({.tail = "_widgets.icl", .place = display, .locked = false});
}

void Libraries::add_background(PageId page, Picture picture) {
  picture.page = page_;
  backgrounds_.pictures.insert_or_assign(ImageId(page.value), std::move(picture));
}

ImageId Libraries::add_frames(const model::Widget& widget, const paint::Frames& frames) {
  std::vector<Picture> pictures;
  Recipe recipe("dgus2 frames");
  const auto* icon = widget.as<model::Icon>();
  const auto* animation = widget.as<model::Animation>();
  const auto* sources = icon != nullptr ? &icon->frames : animation != nullptr ? &animation->frames : nullptr;
  for (const paint::View& view : frames.views) {
    const model::ImageAsset* source = sources != nullptr ? (*sources)[pictures.size()].image : nullptr;
    pictures.push_back(
        painted_picture(fmt::format("{}, frame {}", widget.name, pictures.size()), widget.place, view, source));
    pictures.back().page = page_;
    recipe.add(pictures.back().digest);
  }
  const std::size_t first = frames_.pictures.size();
  if (first + pictures.size() > kLastImageId) {
    build_.diagnostics.error("no-room", widget.place, "the widgets have more frames than one library holds",
                             "give bars, gauges and sliders fewer 'steps'");
    return {};
  }
  const auto [run, added] = frame_runs_.emplace(recipe.digest(), static_cast<std::uint16_t>(first));
  for (std::size_t i = 0; added && i < pictures.size(); ++i) {
    frames_.pictures.emplace(static_cast<std::uint16_t>(first + i), std::move(pictures[i]));
  }
  return run->second;
}

Late Libraries::frames_slot() const {
  return [file = frames_.file] { return file->slot.value; };
}

Libraries::Library& Libraries::library_of(const model::ImageAsset& image) {
  Library& library = icons_[image.slot];
  if (library.file == nullptr) {
    library.file = &flash_.add({FileKind::kImages, "_icons.icl", image.place_of("slot"), image.slot});
  }
  return library;
}

Late Libraries::image_id(model::ImageFrame frame) {
  return [&first = ids_[frame.image], index = frame.index] { return first.value + index; };
}

Late Libraries::slot_of(const model::ImageAsset& image) {
  if (image.slot) return [slot = *image.slot] { return slot.value; };
  return [file = library_of(image).file] { return file->slot.value; };
}

void Libraries::add_run(const model::ImageAsset& first, const model::ImageAsset& last, source::Place place) {
  // Pinned IDs say what they mean.
  if (&first != &last && !(first.id && last.id)) runs_.push_back({&first, &last, place});
}

void Libraries::expect(Late slot, ImageId id, source::Place place) {
  expected_.push_back({std::move(slot), id, place});
}

std::vector<const model::ImageAsset*> Libraries::stored_images() {
  std::set<std::string_view> groups;
  for (const auto& [image, id] : ids_) groups.insert(image->group);
  groups.erase("");
  std::map<const model::ImageAsset*, int> run_edges;
  for (const Run& run : runs_) {
    ++run_edges[run.first];
    --run_edges[run.last];
  }
  std::vector<const model::ImageAsset*> stored;
  int open_runs = 0;
  for (const model::ImageAsset& image : build_.project.images) {
    const bool asked = image.use == model::ImageUse::kIcon || image.use == model::ImageUse::kAnimation ||
                       (image.slot && image.use != model::ImageUse::kPicture);
    if (asked || open_runs > 0 || ids_.contains(&image) || groups.contains(image.group)) stored.push_back(&image);
    if (const auto edge = run_edges.find(&image); edge != run_edges.end()) open_runs += edge->second;
  }
  return stored;
}

void Libraries::number_images(const References& references) {
  const std::vector<const model::ImageAsset*> stored = stored_images();
  std::map<std::optional<Slot>, std::vector<const model::ImageAsset*>> by_slot;
  for (const model::ImageAsset* image : stored) by_slot[image->slot].push_back(image);
  for (const auto& [slot, images] : by_slot) {
    std::vector<targets::Claim> claims;
    for (const model::ImageAsset* image : images) {
      claims.push_back({image->name, image->place_of("id"), targets::pin_of(image->id),
                        static_cast<std::uint32_t>(std::max(image->info.frames, 1))});
    }
    targets::Pool pool{slot ? fmt::format("icons{}", slot->value) : "icons", "image ID", 0, UINT16_MAX};
    if (slot && references.icons.contains(*slot)) pool.avoided = references.icons.at(*slot);
    const std::vector<std::uint32_t> firsts = targets::allocate(build_, pool, claims);
    for (std::size_t i = 0; i < images.size(); ++i) {
      ids_[images[i]] = ImageId(static_cast<std::uint16_t>(firsts[i]));
      for (int frame = 0; !images[i]->files.empty() && frame < images[i]->info.frames; ++frame) {
        library_of(*images[i])
            .pictures.emplace(static_cast<std::uint16_t>(firsts[i] + frame),
                              stored_picture(build_, {images[i], frame}));
      }
    }
  }
  for (const Run& run : runs_) {
    const auto first = std::ranges::find(stored, run.first);
    const auto last = std::ranges::find(first, stored.end(), run.last);
    const auto breaks = [&](const model::ImageAsset* a, const model::ImageAsset* b) {
      return a->slot != b->slot || ids_[a].value + a->info.frames != ids_[b].value;
    };
    if (last != stored.end() && std::adjacent_find(first, last + 1, breaks) == last + 1) continue;
    build_.diagnostics.error(
        "image-order", run.place,
        fmt::format("the images from '{}' to '{}' do not have IDs in a row", run.first->name, run.last->name),
        "declare them one after another, or pin their IDs");
  }
}

/// Unless told otherwise, only so that languages do not multiply the pages that have no text.
bool Libraries::shares_records(const Library& library) const {
  const model::Project& project = build_.project;
  return (*project.settings.family)["share_records"].boolean_or(&library == &backgrounds_ &&
                                                                project.languages.size() > 1);
}

void Libraries::count_pages(const Library& library) {
  std::set<Digest> seen;
  for (const Jpeg& jpeg : library.jpegs) {
    if (seen.insert(jpeg.result.blob.digest).second || !shares_records(library)) {
      build_.page_bytes[jpeg.picture->page] += jpeg.result.blob.size;
    } else {
      build_.assume("dgus2-shared-records", "several entries of an image library may share one record");
    }
  }
}

output::Blob Libraries::write(const Library& library, IclSpacing spacing) {
  const bool share = shares_records(library);
  Recipe recipe("dgus2 library");
  recipe.add(share, spacing);
  std::map<ImageId, const Jpeg*> jpegs;
  for (const auto& [id, picture] : library.pictures) {
    const Jpeg& jpeg = library.jpegs[jpegs.size()];
    jpegs[id] = &jpeg;
    recipe.add(id, jpeg.result.blob.digest);
  }
  return build_.store.produce(recipe.digest(), [&] {
    std::map<ImageId, Bytes> files;
    for (const auto& [id, jpeg] : jpegs) {
      files[id] = jpeg->carried != nullptr ? jpeg->carried->read() : build_.store.read(jpeg->result.blob);
    }
    return write_icl(files, share, spacing);
  });
}

/// Lowers the quality in each library that is too long for the flash that is left to it. Returns whether any was.
bool Libraries::fit_to_flash(const std::vector<Library*>& libraries) {
  const auto fixed_bytes = [](const Library& library) {
    const std::uint64_t most = library.file->size() + kMostFillerBytes * library.jpegs.size();
    return most - std::min(most, encoded_bytes(library.jpegs));
  };
  FlashPlan::SlotCounts least;
  for (const Library* library : libraries) {
    if (encoded_bytes(library->jpegs) > 0) least[library->file] = slots_for(fixed_bytes(*library) + 1);
  }
  const FlashPlan::SlotCounts shares = flash_.shares(least);
  bool lowered = false;
  for (Library* library : libraries) {
    const std::uint64_t room = shares.at(library->file) * kSlotBytes;
    if (library->file->size() <= room) continue;
    lowered = true;
    if (shrink_jpegs(build_, library->jpegs, room - fixed_bytes(*library))) {
      library->file->blob = write(*library, IclSpacing::kTight);
    } else {
      library->file->blob.reset();  // That it is too long has been reported.
    }
  }
  return lowered;
}

/// Spreads out each library whose edits would otherwise take long to upload, if that costs no file its place.
void Libraries::leave_gaps(const std::vector<Library*>& libraries) {
  const model::Settings& settings = build_.project.settings;
  const source::Node& wish = (*settings.family)["gaps"];
  if (!wish.boolean_or(true)) return;
  std::uint64_t total = 0;
  for (const Library* library : libraries) total += library->file->size();
  for (Library* library : libraries) {
    const output::Blob tight = library->file->blob.value();
    // One that is mostly carried over was imported, and is to be built back as it was.
    const bool imported = 2 * std::ranges::count(library->jpegs, nullptr, &Jpeg::carried) < std::ssize(library->jpegs);
    if (tight.size <= kLongestTightLibrary || (imported && !wish)) continue;
    library->file->blob = write(*library, IclSpacing::kGaps);
    const std::uint64_t added = library->file->size() - tight.size;
    if (total + added > settings.flash_budget.value_or(UINT64_MAX) || !flash_.has_room_for(*library->file)) {
      library->file->blob = tight;
    } else if (added > 0) {
      total += added;
      build_.assume("dgus2-library-gaps", "a display finds an image by its offset, however long the gap before it");
    }
  }
}

void Libraries::pack(const References& references) {
  number_images(references);
  std::vector<Library*> libraries{&backgrounds_, &frames_};
  for (auto& [slot, library] : icons_) libraries.push_back(&library);
  std::erase_if(libraries, [](const Library* library) { return library->pictures.empty(); });
  std::vector<const Picture*> pictures;
  for (const Library* library : libraries) {
    for (const auto& [id, picture] : library->pictures) pictures.push_back(&picture);
  }
  std::optional<std::vector<Jpeg>> jpegs = make_jpegs(build_, pictures);
  if (!jpegs) return;

  jpegs_ = std::move(*jpegs);
  std::span<Jpeg> rest(jpegs_);
  for (Library* library : libraries) {
    library->jpegs = rest.first(library->pictures.size());
    rest = rest.subspan(library->pictures.size());
  }
  const auto write_tight = [&](std::size_t i) { libraries[i]->file->blob = write(*libraries[i], IclSpacing::kTight); };
  if (build_.parallel(libraries.size(), write_tight) && !fit_to_flash(libraries)) leave_gaps(libraries);
  for (const Library* library : libraries) count_pages(*library);
  summarise_jpegs(build_, jpegs_);
}

const Libraries::Library* Libraries::library_at(std::int64_t slot) const {
  for (const auto& [pin, library] : icons_) {
    if (pin.value_or(library.file->slot).value == slot) return &library;
  }
  return slot == 0 || slot == flash_.backgrounds().value ? &backgrounds_ : nullptr;
}

std::vector<const Jpeg*> Libraries::jpegs_in(Slot slot, ImageId first, ImageId last) const {
  std::vector<const Jpeg*> found;
  const Library* library = library_at(slot.value);
  if (library == nullptr || library->jpegs.empty()) return found;
  const Jpeg* jpeg = library->jpegs.data();
  for (const auto& [id, picture] : library->pictures) {
    if (id >= std::min(first, last) && id <= std::max(first, last)) found.push_back(jpeg);
    ++jpeg;
  }
  return found;
}

void Libraries::check_expected() const {
  for (const Expected& expected : expected_) {
    const Library* library = library_at(expected.slot());
    if (library != nullptr && library->pictures.contains(expected.id)) continue;
    build_.diagnostics.doubt(
        "missing-image", expected.place,
        fmt::format("the project has no image {} in library {}", expected.id.value, expected.slot()));
  }
}

}  // namespace panelc::dgus2
