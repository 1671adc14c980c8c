#include "compiler/targets/dgus2/lower/jpegs.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/dgus2/display_controls.h"
#include "formats/dgus2/icl.h"

namespace panelc::dgus2 {
namespace {

using image::Chroma;
using image::Huffman;
using image::JpegStyle;

// Vendor files also have 4:4:4 with standard tables, which is never smaller than with fitted ones.
constexpr JpegStyle kFullChromaStyle{Chroma::k444, Huffman::kFitted};
constexpr JpegStyle kHalfChromaStyle{Chroma::k420, Huffman::kStandard};
/// A little above what RGB565 glass can show.
constexpr double kDefaultDgusPsnr = 42;

Digest digest_of(const Picture& picture) {
  Recipe recipe("dgus2 picture");
  recipe.add(paint::digest(picture.view), picture.matte, picture.file != nullptr ? picture.file->digest : Digest());
  if (const model::ImageAsset* options = picture.options) {
    recipe.add(options->psnr.value_or(0), options->chroma.value_or(Chroma::kOther), options->quantisers,
               options->reencode, (*options->family)["verbatim"].text);
  }
  return recipe.digest();
}

/// Whether the picture's file can go into a library unchanged.
bool can_carry(targets::Build& build, const Picture& picture) {
  if (picture.file == nullptr || picture.options->reencode) return false;
  const model::ImageAsset& image = *picture.options;
  if (image.files.size() == 1 && image.info.format != image::Format::kJpeg) return false;
  const bool verbatim = (*image.family)["verbatim"].boolean_or(false);
  if (!verbatim && picture.file->size > max_jpeg_bytes(build.project.display)) return false;
  const Chroma chroma = image.chroma.value_or(Chroma::kOther);
  const Digest recipe = Recipe("dgus2 carry").add(picture.file->digest, verbatim, chroma, image.size).digest();
  const Bytes verdict = build.store.remember(recipe, [&] {
    const Bytes file = picture.file->read();
    try {
      if (image::probe(file).format != image::Format::kJpeg) return Bytes();
      const image::JpegStructure jpeg = image::analyse_jpeg(file);
      const bool as_asked = jpeg.size == image.size && (!image.chroma || chroma == jpeg.style.chroma);
      return Bytes(verbatim || (as_asked && is_usual_jpeg(file)) ? 1 : 0);
    } catch (const Error& error) {
      throw source::PlacedError(picture.file->place, error);
    }
  });
  return !verdict.empty();
}

targets::JpegRequest request_for(const model::Project& project, const Picture& picture) {
  const model::Settings& settings = project.settings;
  const model::ImageAsset* options = picture.options;
  const std::optional<double> psnr = options != nullptr && options->psnr ? options->psnr : settings.psnr;
  const std::optional<Chroma> chroma = options != nullptr ? options->chroma : settings.chroma;
  std::vector<JpegStyle> styles{chroma == Chroma::k420 ? kHalfChromaStyle : kFullChromaStyle};
  if (!chroma && psnr) styles.push_back(kHalfChromaStyle);
  return {.name = picture.name,
          .place = picture.place,
          .view = picture.view,
          .matte = picture.matte,
          .styles = std::move(styles),
          .psnr = psnr.value_or(kDefaultDgusPsnr),
          .psnr_required = psnr.has_value(),
          .max_bytes = max_jpeg_bytes(project.display),
          .quantisers = options != nullptr ? options->quantisers : settings.quantisers};
}

/// Encodes those that are not carried. False after an error.
bool encode_jpegs(targets::Build& build, std::span<Jpeg> jpegs, std::uint64_t room) {
  std::vector<targets::JpegRequest> requests;
  for (const Jpeg& jpeg : jpegs) {
    if (jpeg.carried == nullptr) requests.push_back(request_for(build.project, *jpeg.picture));
  }
  const auto results = targets::plan_jpegs(build, requests, {room});
  if (!results) return false;
  auto next = results->begin();
  for (Jpeg& jpeg : jpegs) {
    if (jpeg.carried == nullptr) jpeg.result = *next++;
  }
  return true;
}

/// False after an error.
bool encode_within_budget(targets::Build& build, std::span<Jpeg> jpegs) {
  const model::Settings& settings = build.project.settings;
  std::uint64_t carried_bytes = 0;
  for (const Jpeg& jpeg : jpegs) carried_bytes += jpeg.carried != nullptr ? jpeg.carried->size : 0;
  const std::uint64_t budget = settings.flash_budget.value_or(UINT64_MAX);
  if (carried_bytes <= budget) return encode_jpegs(build, jpegs, budget - carried_bytes);
  build.diagnostics.error(
      "no-room", (*settings.node)["flash_budget"].place,
      fmt::format("the JPEGs that are carried over unchanged take {} bytes, {} more than the budget", carried_bytes,
                  carried_bytes - budget),
      "set 'reencode: true' to let them shrink");
  return false;
}

}  // namespace

Picture painted_picture(std::string name, source::Place place, paint::View view, const model::ImageAsset* options) {
  Picture picture{.name = std::move(name), .place = place, .view = std::move(view), .options = options};
  if (const model::ImageAsset* sole = paint::sole_image(picture.view); sole != nullptr && !sole->files.empty()) {
    picture.options = sole;
    picture.file = &sole->files.front();
  }
  picture.digest = digest_of(picture);
  return picture;
}

Picture stored_picture(targets::Build& build, model::ImageFrame frame) {
  const model::ImageAsset& image = *frame.image;
  Picture picture{.name = image.name, .place = image.place, .view = paint::image_view(frame), .options = &image};
  picture.matte = build.lookup.color((*image.family)["matte"]).value_or(kBlack);
  if (std::ssize(image.files) == image.info.frames) picture.file = &image.files[frame.index];
  picture.digest = digest_of(picture);
  return picture;
}

std::uint64_t max_jpeg_bytes(const model::Display& display) {
  return display.protocol == "T5L2" ? kMaxJpegBytesT5l2 : kMaxJpegBytesT5l1;
}

bool is_usual_jpeg(ByteView jpeg) {
  const image::JpegStructure structure = image::analyse_jpeg(jpeg);
  // One without its closing marker is cut short.
  if (as_text(jpeg).find("\xFF\xD9", structure.segments.back().offset) == std::string_view::npos) return false;
  const JpegStyle style = structure.style;
  return (style.chroma == Chroma::k444 || style == kHalfChromaStyle) && jpeg_objection(jpeg).empty();
}

std::optional<std::vector<Jpeg>> make_jpegs(targets::Build& build, const std::vector<const Picture*>& pictures) {
  std::vector<Jpeg> jpegs(pictures.size());
  const bool readable = build.parallel(pictures.size(), [&](std::size_t i) {
    const source::InputFile* file = pictures[i]->file;
    jpegs[i].picture = pictures[i];
    if (can_carry(build, *pictures[i])) jpegs[i] = {pictures[i], {{file->digest, file->size}}, file};
  });
  if (!readable || !encode_within_budget(build, jpegs)) return std::nullopt;
  return jpegs;
}

bool shrink_jpegs(targets::Build& build, std::span<Jpeg> jpegs, std::uint64_t bytes) {
  return encode_jpegs(build, jpegs, bytes);
}

std::uint64_t encoded_bytes(std::span<const Jpeg> jpegs) {
  std::uint64_t bytes = 0;
  for (const Jpeg& jpeg : jpegs) bytes += jpeg.carried == nullptr ? jpeg.result.blob.size : 0;
  return bytes;
}

void summarise_jpegs(targets::Build& build, std::span<const Jpeg> jpegs) {
  std::vector<targets::JpegResult> results;
  std::set<Digest> counted;
  std::size_t carried = 0;
  for (const Jpeg& jpeg : jpegs) {
    carried += jpeg.carried != nullptr ? 1 : 0;
    if (jpeg.carried == nullptr && counted.insert(jpeg.picture->digest).second) results.push_back(jpeg.result);
  }
  if (carried > 0) build.summary.rows.emplace_back("carried", fmt::format("{} JPEG files, unchanged", carried));
  if (results.empty()) return;
  build.summary.rows.emplace_back("jpeg", targets::describe(results));
  build.assume("dgus2-jpeg-quality", "a display decodes JPEGs of any quality, not only those in vendor files");
  if (std::ranges::any_of(results, [](const targets::JpegResult& result) { return result.quality == 0; })) {
    build.assume("dgus2-jpeg-quantisers", "a display decodes JPEGs with any quantiser tables, not only libjpeg's");
  }
}

int tolerance_needed(targets::Build& build, const Jpeg& jpeg) {
  if (jpeg.carried != nullptr) return 0;
  const Digest recipe = Recipe("dgus2 tolerance").add(jpeg.picture->digest, jpeg.result.blob.digest).digest();
  const Bytes needed = build.store.remember(recipe, [&] {
    const Image source = build.painter.render(jpeg.picture->view);
    const Image shown = image::decode_jpeg_as_stored(build.store.read(jpeg.result.blob));
    int most = 0;
    for (std::size_t i = 0; i < source.pixels().size(); ++i) {
      if (source.pixels()[i].a == 0) most = std::max(most, tolerance_between(shown.pixels()[i], shown.at(0, 0)));
    }
    return Bytes{static_cast<std::uint8_t>(most)};
  });
  return needed.at(0);
}

}  // namespace panelc::dgus2
