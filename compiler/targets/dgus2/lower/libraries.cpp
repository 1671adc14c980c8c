#include "compiler/targets/dgus2/lower/libraries.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/dgus2/icl.h"

namespace panelc::dgus2 {
namespace {

/// FFFF stands for no image in some controls.
constexpr std::uint32_t kLastImageId = 0xFFFE;

output::Blob pack_library(targets::Build& build, const std::map<ImageId, const Jpeg*>& jpegs, bool share) {
  Recipe recipe("dgus2 library");
  recipe.add(share);
  for (const auto& [id, jpeg] : jpegs) recipe.add(id, jpeg->blob.digest);
  return build.store.produce(recipe.digest(), [&] {
    std::map<ImageId, Bytes> files;
    for (const auto& [id, jpeg] : jpegs) {
      files[id] = jpeg->carried != nullptr ? jpeg->carried->read() : build.store.read(jpeg->blob);
    }
    return write_icl(files, share);
  });
}

}  // namespace

Libraries::Libraries(targets::Build& build, FlashPlan& flash) : build_(build), flash_(flash) {
  const source::Place display = (*build.project.node)["display"].place;
  const source::Node& settings = *build.project.settings.family;
  backgrounds_.file = &flash.add(
      {FileKind::kImages, "_pages.icl", settings["backgrounds_slot"].place_or(display), flash.backgrounds()});
  frames_.file = &flash.add({.tail = "_widgets.icl", .place = display, .locked = false});
}

void Libraries::add_background(PageId page, Picture picture) {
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

void Libraries::number_images() {
  const std::vector<const model::ImageAsset*> stored = stored_images();
  std::map<std::optional<Slot>, std::vector<const model::ImageAsset*>> by_slot;
  for (const model::ImageAsset* image : stored) by_slot[image->slot].push_back(image);
  for (const auto& [slot, images] : by_slot) {
    std::vector<targets::Claim> claims;
    for (const model::ImageAsset* image : images) {
      claims.push_back({image->name, image->place_of("id"), targets::pin_of(image->id),
                        static_cast<std::uint32_t>(std::max(image->info.frames, 1))});
    }
    const std::string pool = slot ? fmt::format("icons{}", slot->value) : "icons";
    const std::vector<std::uint32_t> firsts = targets::allocate(build_, {pool, "image ID", 0, UINT16_MAX}, claims);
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

void Libraries::pack() {
  number_images();
  std::vector<Library*> libraries{&backgrounds_, &frames_};
  for (auto& [slot, library] : icons_) libraries.push_back(&library);
  std::erase_if(libraries, [](const Library* library) { return library->pictures.empty(); });
  std::vector<const Picture*> pictures;
  for (const Library* library : libraries) {
    for (const auto& [id, picture] : library->pictures) pictures.push_back(&picture);
  }
  const std::optional<std::vector<Jpeg>> jpegs = make_jpegs(build_, pictures);
  if (!jpegs) return;

  std::vector<std::map<ImageId, const Jpeg*>> contents(libraries.size());
  const Jpeg* next = jpegs->data();
  for (std::size_t i = 0; i < libraries.size(); ++i) {
    for (const auto& [id, picture] : libraries[i]->pictures) contents[i][id] = next++;
  }
  const bool share = (*build_.project.settings.family)["share_records"].boolean_or(false);
  if (share) build_.assume("dgus2-shared-records", "several entries of an image library may share one record");
  build_.parallel(libraries.size(),
                  [&](std::size_t i) { libraries[i]->file->blob = pack_library(build_, contents[i], share); });
}

void Libraries::check_expected() const {
  std::map<std::int64_t, const Library*> by_slot{{0, &backgrounds_}, {flash_.backgrounds().value, &backgrounds_}};
  for (const auto& [pin, library] : icons_) by_slot[pin.value_or(library.file->slot).value] = &library;
  for (const Expected& expected : expected_) {
    const auto library = by_slot.find(expected.slot());
    if (library != by_slot.end() && library->second->pictures.contains(expected.id)) continue;
    build_.diagnostics.doubt(
        "missing-image", expected.place,
        fmt::format("the project has no image {} in library {}", expected.id.value, expected.slot()));
  }
}

}  // namespace panelc::dgus2
