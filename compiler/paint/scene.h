#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "compiler/model/widget.h"

namespace panelc::paint {

// What can be painted. All of it is anti-aliased and blends by alpha.

struct PlateOp {
  Rect box;
  model::Plate plate;
  std::optional<Rect> clip;
};

struct TextOp {
  Rect box;
  model::Caption caption;
};

struct ImageOp {
  Rect box;
  model::ImageFrame frame;
  model::Fit fit = model::Fit::kContain;
  std::optional<Color> color;  ///< For an SVG, instead of the image's own.
  std::uint8_t opacity = UINT8_MAX;
};

/// Adds all that decides the pixels of the step's file, whichever frame of it is shown and wherever.
void add_picture(Recipe& recipe, const ImageOp& op);

/// A stroke with round ends along a circle. Angles are degrees clockwise from twelve o'clock.
struct ArcOp {
  double x = 0, y = 0, radius = 0, thickness = 0, start = 0, sweep = 0;
  Color color;
};

/// A stroke with round ends. If both ends are the same it is a disc.
struct LineOp {
  double x0 = 0, y0 = 0, x1 = 0, y1 = 0, thickness = 0;
  Color color;
};

/// Black on white, as large as whole pixels for each module allow.
struct QrOp {
  Rect box;
  std::string text;
};

using Op = std::variant<PlateOp, TextOp, ImageOp, ArcOp, LineOp, QrOp>;

/// Outside this, `op` changes nothing.
Rect bounds(const Op& op);

/// A picture as a list of steps. It is cheap to hold and to hash; only a Painter makes pixels.
struct Scene {
  Color color = kClear;  ///< Under everything.
  std::vector<Op> ops;
};

/// Part of a scene, perhaps with more steps put in: a page, one frame of a bar, an image alone.
struct View {
  std::shared_ptr<const Scene> scene;
  Rect area;
  std::vector<Op> extra;
  std::size_t extra_at = SIZE_MAX;  ///< The extra steps come before this step of the scene, or last.
};

/// Equal digests mean equal pixels. Steps that miss the view's area do not count.
Digest digest(const View& view);

/// An image by itself, with its alpha, at its size after scaling.
View image_view(model::ImageFrame frame);

/// The image, if the view shows exactly one image's first frame, unscaled, with nothing over it. Else null.
const model::ImageAsset* sole_image(const View& view);
/// Whether nothing but the scene's colour shows.
bool is_blank(const View& view);

}  // namespace panelc::paint
