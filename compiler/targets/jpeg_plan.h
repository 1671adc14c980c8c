#pragma once

#include "compiler/targets/build.h"

namespace panelc::targets {

/// One image that a display stores as JPEG.
struct JpegRequest {
  std::string name;  ///< For messages.
  source::Place place;
  paint::View view;  ///< Laid over `matte` if it is not opaque.
  Color matte = kBlack;
  int quarter_turns = 0;  ///< Clockwise, applied before encoding.
  /// The combinations to choose among.
  std::vector<image::JpegStyle> styles;
  /// The quality to aim for, in dB; see image::smallest_jpeg().
  double psnr = 40;
  /// Whether the description asked for `psnr`. If so, going below it to fit is an error, and an aim out of reach
  /// is the warning `jpeg-quality`.
  bool psnr_required = false;
  std::uint64_t max_bytes = UINT64_MAX;
  image::Quantisers quantisers = image::Quantisers::kFitted;
};

struct JpegResult {
  output::Blob blob;
  image::JpegStyle style;
  int quality = 0;  ///< libjpeg's, or 0 if the quantiser tables are fitted.
  double psnr = 0;
};

struct JpegBudget {
  std::uint64_t bytes = UINT64_MAX;  ///< For all the requests together; equal ones each count.
};

/// Encodes in parallel and through the cache. If the aims do not fit the budget, bytes go
/// where they lower the squared error most. What cannot fit is the error `no-room`, which says by how much and what is
/// largest. Nothing is returned after an error.
std::optional<std::vector<JpegResult>> plan_jpegs(Build& build, const std::vector<JpegRequest>& requests,
                                                  JpegBudget budget = {});

/// Such as `42 images, quality at least 40.0 dB`, for the build's summary. With libjpeg's tables it gives their
/// qualities too.
std::string describe(const std::vector<JpegResult>& results);

}  // namespace panelc::targets
