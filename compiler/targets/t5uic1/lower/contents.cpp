#include "compiler/targets/t5uic1/lower/contents.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/image/profile.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"
#include "formats/t5uic1/slots.h"

namespace panelc::t5uic1 {
namespace {

/// The clockwise turns that take back a JPEG's Exif rotation, which the painter follows and the display does not.
int turns_undoing_exif(const model::ImageAsset& image) {
  if (image.info.format != image::Format::kJpeg) return 0;
  switch (image::analyse_jpeg(image.files.front().read()).exif_orientation) {
    case 3: return 2;
    case 6: return 3;
    case 8: return 1;
    default: return 0;
  }
}

bool is_kept_in_444(const model::ImageAsset& image) {
  return is_kept(image) && image.info.format == image::Format::kJpeg &&
         image::analyse_jpeg(image.files.front().read()).style.chroma == image::Chroma::k444;
}

/// The image's file, if it can go to the display as it is, or fits without its metadata. A kept one always goes whole,
/// with a doubt for each fault.
/// `glass` is given for a full-screen picture.
std::shared_ptr<const Bytes> carry(targets::Build& build, const model::ImageAsset& image, std::optional<Size> glass) {
  const bool kept = is_kept(image);
  if (image.reencode || image.files.size() != 1 || image.size != image.info.size) return nullptr;
  if (!kept && (image.info.format != image::Format::kJpeg || image.psnr)) return nullptr;
  const std::size_t most = glass ? kSlotBytes : kMaxIconBytes;
  const Bytes original = image.files.front().read();
  auto file = std::make_shared<const Bytes>(kept || original.size() <= most ? original : without_metadata(original));
  std::vector<std::pair<std::string_view, std::string>> faults;
  if (const auto fault = jpeg_fault(*file))
    faults.emplace_back("jpeg-kind", "is " + *fault + ", which the display is not known to show");
  if (file->size() > most) {
    faults.emplace_back("too-large",
                        fmt::format("has {} bytes, and the display decodes at most {}", file->size(), most));
  }
  if (const Size size = stored_size(*file); glass && size != *glass) {
    faults.emplace_back("picture-size", fmt::format("is stored as {}x{}, and the glass is {}x{}", size.width,
                                                    size.height, glass->width, glass->height));
  }
  if (kept) {
    for (const auto& [check, text] : faults) {
      build.diagnostics.doubt(check, image.place, fmt::format("'{}' {}", image.name, text), std::string(kReencodeHint));
    }
    return file;
  }
  if (!faults.empty() || image::needs_color_conversion(original)) return nullptr;
  const image::JpegStructure jpeg = image::analyse_jpeg(original);
  return jpeg.exif_orientation == 1 && image.chroma.value_or(jpeg.style.chroma) == jpeg.style.chroma ? file : nullptr;
}

bool is_stored_as_picture(const model::ImageAsset& image, const model::Project& project) {
  if (image.use != model::ImageUse::kIfUsed) return image.use == model::ImageUse::kPicture;
  return image.pinned() && !(image.id && image.slot) &&
         (image.size == project.screen || image.size == project.display.size);
}

}  // namespace

Contents::Contents(targets::Build& build) : build_(&build) {
  for (const model::ImageAsset& image : build.project.images) {
    if (image.files.empty()) continue;
    if (image.slot && image.slot->value >= kSlotCount) {
      build.diagnostics.error("out-of-range", image.place_of("slot"),
                              fmt::format("the last slot is {}", kSlotCount - 1));
    } else if (is_stored_as_picture(image, build.project)) {
      add_own_picture(image);
    } else if (image.use != model::ImageUse::kIfUsed || image.pinned()) {
      add_own_strip(image);
    }
  }
}

void Contents::add_own_picture(const model::ImageAsset& image) {
  const model::Project& project = build_->project;
  const Size glass = project.display.size;
  Picture picture{{image.name, image.place, {}, 0, &image}, image.slot, false, image.family};
  if (image.id) {
    if (image.id->value >= kSlotCount || (image.slot && image.slot->value != image.id->value)) {
      build_->diagnostics.error("out-of-range", image.place_of("id"), "a picture's ID is its slot, from 0 to 15");
      return;
    }
    picture.slot = Slot(image.id->value);
  }
  // Without pages, the first picture that is not pinned is the one to show at power-on.
  picture.shown_at_boot = project.pages.empty() && !picture.slot && !boot_slot_taken();
  Art& art = picture.art;
  const bool turned = (*image.family)["turned"].boolean_or(image.size == glass && glass != project.screen);
  if (turned || turns_to_glass(project) == 0 || is_kept(image)) art.carried = carry(*build_, image, glass);
  art.was_444 = !art.carried && is_kept_in_444(image);
  Rect area = Rect::of(turned ? glass : project.screen);
  art.quarter_turns = turned ? 0 : turns_to_glass(project);
  if (!art.carried && is_kept(image) && stored_size(image.files.front().read()) == glass &&
      turns_undoing_exif(image) != 0) {
    area = Rect::of(image.info.size);
    art.quarter_turns = turns_undoing_exif(image);
  }
  art.view = {std::make_shared<paint::Scene>(paint::Scene{kBlack, {paint::ImageOp{area, {&image}, image.fit}}}), area};
  own_pictures_.emplace(&image, pictures_.size());
  pictures_.push_back(std::move(picture));
}

void Contents::add_own_strip(const model::ImageAsset& image) {
  const Size glass = build_->project.display.size;
  const int count = image.info.frames;
  if (count > kLongestStrip || (image.id && image.id->value + count > kIconsPerLibrary)) {
    build_->diagnostics.error("out-of-range", image.place_of("id"),
                              fmt::format("'{}' needs icon IDs up to {}, and a library's last is {}", image.name,
                                          image.id.value_or(ImageId(1)).value + count - 1, kIconsPerLibrary - 1));
    return;
  }
  if (!is_kept(image) && std::max(image.size.width, image.size.height) > std::max(glass.width, glass.height)) {
    build_->diagnostics.error(
        "too-large", image.place,
        fmt::format("the icon '{}' is {}x{}, larger than the screen", image.name, image.size.width, image.size.height),
        "give it a 'size'");
    return;
  }
  Strip strip{image.name, image.place, {}, image.slot, image.id, image.family};
  for (int index = 0; index < count; ++index) {
    Art art{image.name, image.place, paint::image_view({&image, index}), 0, &image};
    if (count == 1) art.carried = carry(*build_, image, std::nullopt);
    if (!art.carried && is_kept(image)) art.quarter_turns = turns_undoing_exif(image);
    art.was_444 = !art.carried && is_kept_in_444(image);
    strip.frames.push_back(std::move(art));
  }
  own_strips_.emplace(&image, strips_.size());
  strips_.push_back(std::move(strip));
}

bool Contents::boot_slot_taken() const {
  return std::ranges::any_of(pictures_,
                             [](const Picture& each) { return each.slot == kBootSlot || each.shown_at_boot; }) ||
         std::ranges::any_of(strips_, [](const Strip& each) { return each.slot == kBootSlot; });
}

std::size_t Contents::add_picture(Picture picture) {
  const model::ImageAsset* sole = paint::sole_image(picture.art.view);
  const auto own = own_pictures_.find(sole);
  if (own != own_pictures_.end() && !picture.slot) {
    Picture& stored = pictures_[own->second];
    stored.shown_at_boot = stored.shown_at_boot || (picture.shown_at_boot && !stored.slot);
    return own->second;
  }
  const Digest key =
      Recipe("picture").add(paint::digest(picture.art.view), picture.slot ? picture.slot->value : -1).digest();
  const auto [entry, added] = painted_pictures_.emplace(key, pictures_.size());
  if (added) {
    if (sole && picture.art.quarter_turns == 0)
      picture.art.carried = carry(*build_, *sole, build_->project.display.size);
    picture.art.page = page_;
    pictures_.push_back(picture);
  }
  pictures_[entry->second].shown_at_boot |= picture.shown_at_boot;
  return entry->second;
}

std::size_t Contents::add_strip(const std::string& name, source::Place place, const std::vector<paint::View>& views,
                                const model::ImageAsset* asset) {
  Recipe recipe("strip");
  for (const paint::View& view : views) recipe.add(paint::digest(view));
  const auto [entry, added] = painted_strips_.emplace(recipe.digest(), strips_.size());
  if (added) {
    Strip& strip = strips_.emplace_back(Strip{name, place});
    for (const paint::View& view : views) {
      for (const paint::Op& op : view.extra) {
        if (const auto* shown = std::get_if<paint::ImageOp>(&op)) asset = shown->frame.image;
      }
      strip.frames.push_back({name, place, view, 0, asset});
      strip.frames.back().page = page_;
    }
  }
  return entry->second;
}

std::optional<std::size_t> Contents::find_stored(const std::vector<model::ImageFrame>& frames, Size size) const {
  if (frames.empty()) return std::nullopt;
  const model::ImageAsset& first = *frames.front().image;
  if (!first.id || !first.slot) return std::nullopt;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const model::ImageAsset& image = *frames[i].image;
    if (!own_strips_.contains(&image) || image.info.format != image::Format::kJpeg || image.size != size ||
        image.slot != first.slot || !image.id ||
        image.id->value + frames[i].index != first.id->value + static_cast<int>(i)) {
      return std::nullopt;
    }
  }
  return own_strips_.at(&first);
}

}  // namespace panelc::t5uic1
