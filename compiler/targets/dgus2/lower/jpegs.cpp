#include "compiler/targets/dgus2/lower/jpegs.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/jpeg_plan.h"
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
    recipe.add(options->psnr.value_or(0), options->chroma.value_or(Chroma::kOther), options->reencode,
               (*options->family)["verbatim"].text);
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
  if (!chroma && (psnr || settings.flash_budget)) styles.push_back(kHalfChromaStyle);
  return {.name = picture.name,
          .place = picture.place,
          .view = picture.view,
          .matte = picture.matte,
          .styles = std::move(styles),
          .psnr = psnr.value_or(kDefaultDgusPsnr),
          .psnr_required = psnr.has_value(),
          .max_bytes = max_jpeg_bytes(project.display)};
}

/// What `flash_budget` leaves for new JPEGs. Nothing after an error.
std::optional<targets::JpegBudget> budget_after(targets::Build& build, std::uint64_t carried_bytes) {
  const model::Settings& settings = build.project.settings;
  if (!settings.flash_budget) return targets::JpegBudget{};
  if (carried_bytes <= *settings.flash_budget) return targets::JpegBudget{*settings.flash_budget - carried_bytes, true};
  build.diagnostics.error(
      "no-room", (*settings.node)["flash_budget"].place,
      fmt::format("the JPEGs that are carried over unchanged take {} bytes, {} more than the budget", carried_bytes,
                  carried_bytes - *settings.flash_budget),
      "set 'reencode: true' to let them shrink");
  return std::nullopt;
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
    if (can_carry(build, *pictures[i])) jpegs[i] = {{file->digest, file->size}, file};
  });
  if (!readable) return std::nullopt;

  // Each copy of a picture is stored, so a budget must count each. Without one, a copy need not be planned again.
  const bool plan_copies = build.project.settings.flash_budget.has_value();
  std::vector<targets::JpegRequest> requests;
  std::vector<std::size_t> request_of(pictures.size());
  std::map<Digest, std::size_t> planned;
  std::uint64_t carried_bytes = 0;
  std::size_t carried = 0;
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    if (jpegs[i].carried != nullptr) {
      carried_bytes += jpegs[i].blob.size;
      ++carried;
      continue;
    }
    request_of[i] = plan_copies ? requests.size() : planned.emplace(pictures[i]->digest, requests.size()).first->second;
    if (request_of[i] == requests.size()) requests.push_back(request_for(build.project, *pictures[i]));
  }
  const std::optional<targets::JpegBudget> budget = budget_after(build, carried_bytes);
  if (!budget) return std::nullopt;
  if (carried > 0) build.summary.rows.emplace_back("carried", fmt::format("{} JPEG files, unchanged", carried));
  if (requests.empty()) return jpegs;

  const auto results = targets::plan_jpegs(build, requests, *budget);
  if (!results) return std::nullopt;
  build.summary.rows.emplace_back("jpeg", targets::describe(*results));
  build.assume("dgus2-jpeg-quality", "a display decodes JPEGs of any quality, not only those in vendor files");
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    if (jpegs[i].carried == nullptr) jpegs[i].blob = (*results)[request_of[i]].blob;
  }
  return jpegs;
}

}  // namespace panelc::dgus2
