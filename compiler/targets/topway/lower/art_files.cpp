#include "compiler/targets/topway/lower/art_files.h"

#include <bit>

#include "formats/image/pixels.h"
#include "formats/topway/pictures.h"

namespace panelc::topway {
namespace {

// Candidates for the key colour are numbered: black, white, then magenta with green rising from 0.
constexpr int kKeyColorCount = 64;
constexpr std::uint16_t kRedAndBlue = 0xF81F;
constexpr int kGreenShift = 5;

Rgb565 key_color_candidate(int index) {
  if (index < 2) return Rgb565(index == 0 ? 0x0000 : 0xFFFF);
  return Rgb565(static_cast<std::uint16_t>(kRedAndBlue | (index - 2) << kGreenShift));
}

/// One bit for each candidate that the icon holds.
std::uint64_t key_colors_in(ByteView icon) {
  std::uint64_t held = 0;
  const Image frame = read_sprite_frame(icon, 0);
  for (const Color color : frame.pixels()) {
    const std::uint16_t pixel = to_rgb565(color).value;
    int index = (pixel & ~kRedAndBlue) >> kGreenShift;
    index = pixel == 0x0000 ? 0 : (index + 2) % kKeyColorCount;
    if (key_color_candidate(index).value == pixel) held |= std::uint64_t{1} << index;
  }
  return held;
}

}  // namespace

output::Blob paint_picture(targets::Build& build, const paint::View& view, image::Dither dither) {
  return build.store.produce(Recipe("topway picture").add(paint::digest(view), dither).digest(),
                             [&] { return write_picture(build.painter.render(view), dither); });
}

output::Blob paint_sprite(targets::Build& build, std::span<const paint::View> frames, image::Dither dither) {
  Recipe recipe("topway sprite");
  for (const paint::View& frame : frames) recipe.add(paint::digest(frame));
  return build.store.produce(recipe.add(dither).digest(), [&] {
    Bytes file = write_sprite_header({frames[0].area.size(), static_cast<int>(frames.size())});
    for (const paint::View& frame : frames) append(file, write_picture(build.painter.render(frame), dither));
    return file;
  });
}

std::vector<output::Blob> paint_image(targets::Build& build, const model::ImageAsset& image, Color matte) {
  const bool is_picture = image.use == model::ImageUse::kPicture;
  const Rect area = Rect::of(is_picture ? build.project.screen : image.size);
  std::vector<paint::View> views;
  for (int frame = 0; frame < (is_picture ? 1 : image.info.frames); ++frame) {
    const paint::Scene scene{matte, {paint::ImageOp{area, {&image, frame}, image.fit}}};
    views.push_back({std::make_shared<const paint::Scene>(scene), area});
  }
  if (is_picture) return {paint_picture(build, views[0], image.dither)};
  if (image.use == model::ImageUse::kAnimation) return {paint_sprite(build, views, image.dither)};
  std::vector<output::Blob> icons;
  icons.reserve(views.size());
  for (const paint::View& view : views) icons.push_back(paint_sprite(build, {&view, 1}, image.dither));
  return icons;
}

bool has_alpha(targets::Build& build, const model::ImageAsset& image) {
  for (int frame = 0; frame < image.info.frames; ++frame) {
    const paint::View view = paint::image_view({&image, frame});
    const Bytes opaque = build.store.remember(Recipe("topway opaque").add(paint::digest(view)).digest(), [&] {
      return Bytes{static_cast<std::uint8_t>(image::is_opaque(build.painter.render(view)))};
    });
    if (opaque.at(0) == 0) return true;
  }
  return false;
}

output::Blob see_through(targets::Build& build, const output::Blob& icon, const paint::View& view, Rgb565 key) {
  const paint::View page{view.scene, view.area};
  const Digest recipe =
      Recipe("topway see-through").add(icon.digest, paint::digest(view), paint::digest(page), key).digest();
  return build.store.produce(recipe, [&] {
    const Image with = build.painter.render(view);
    const Image without = build.painter.render(page);
    Image keyed = read_sprite_frame(build.store.read(icon), 0);
    for (std::size_t i = 0; i < keyed.pixels().size(); ++i) {
      if (with.pixels()[i] == without.pixels()[i]) keyed.pixels()[i] = to_color(key);
    }
    Bytes file = write_sprite_header({keyed.size(), 1});
    append(file, write_picture(keyed, image::Dither::kNone));
    return file;
  });
}

std::optional<Rgb565> unused_key_color(output::Store& store, std::span<const output::Blob> icons) {
  std::uint64_t held = 0;
  for (const output::Blob& icon : icons) {
    const Bytes bits = store.remember(Recipe("topway key colours").add(icon.digest).digest(), [&] {
      return ByteWriter(Endian::kLittle).u64(key_colors_in(store.read(icon))).finish();
    });
    held |= ByteReader(bits, Endian::kLittle).u64();
  }
  const int first_free = std::countr_one(held);
  return first_free < kKeyColorCount ? std::optional(key_color_candidate(first_free)) : std::nullopt;
}

}  // namespace panelc::topway
