#pragma once

#include "compiler/targets/jpeg_plan.h"

// The JPEG of each picture in a library: its source file where a display takes that, and otherwise a new one.

namespace panelc::dgus2 {

struct Picture {
  std::string name;  ///< For messages.
  source::Place place;
  paint::View view;
  Color matte = kBlack;
  const model::ImageAsset* options = nullptr;  ///< The image whose `psnr` and `chroma` apply, if any.
  const source::InputFile* file = nullptr;     ///< The file that has exactly these pixels, if any.
  Digest digest;                               ///< Equal digests mean equal JPEGs.
  const model::Page* page = nullptr;           ///< The first that needs it, if any does.
};

/// A page or a frame.
Picture painted_picture(std::string name, source::Place place, paint::View view, const model::ImageAsset* options);
/// An image by itself. Where it is not opaque, its `matte` shows.
Picture stored_picture(targets::Build& build, model::ImageFrame frame);

struct Jpeg {
  const Picture* picture = nullptr;
  targets::JpegResult result;                  ///< Its blob is in the store, unless it is carried.
  const source::InputFile* carried = nullptr;  ///< The source file, if that goes in as it is.
};

/// The largest JPEG that the display's chip takes.
std::uint64_t max_jpeg_bytes(const model::Display& display);
/// Whether a JPEG's headers are of a kind that vendor files have. Throws FormatError if they are damaged.
bool is_usual_jpeg(ByteView jpeg);

/// One for each picture. Nothing after an error.
std::optional<std::vector<Jpeg>> make_jpegs(targets::Build& build, const std::vector<const Picture*>& pictures);
/// Encodes those that are not carried again, so that they take at most `bytes` together. False after an error.
bool shrink_jpegs(targets::Build& build, std::span<Jpeg> jpegs, std::uint64_t bytes);
/// What those that are not carried take now.
std::uint64_t encoded_bytes(std::span<const Jpeg> jpegs);
void summarise_jpegs(targets::Build& build, std::span<const Jpeg> jpegs);

/// The least `tolerance` at which a control drops every pixel that is clear in the picture's source.
int tolerance_needed(targets::Build& build, const Jpeg& jpeg);

}  // namespace panelc::dgus2
