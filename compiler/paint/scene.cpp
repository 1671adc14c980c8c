#include "compiler/paint/scene.h"

#include <cmath>

#include "compiler/paint/shapes.h"
#include "compiler/paint/visible_ops.h"

namespace panelc::paint {
namespace {

Rect around(double left, double top, double right, double bottom, double thickness) {
  const int x = static_cast<int>(std::floor(left - thickness / 2));
  const int y = static_cast<int>(std::floor(top - thickness / 2));
  return {x, y, static_cast<int>(std::ceil(right + thickness / 2)) - x,
          static_cast<int>(std::ceil(bottom + thickness / 2)) - y};
}

struct Bounds {
  Rect operator()(const PlateOp& op) const { return op.clip ? intersection(op.box, *op.clip) : op.box; }
  /// Accents and italics may overhang the box.
  Rect operator()(const TextOp& op) const { return op.box.inset(-op.caption.size / 4); }
  Rect operator()(const ImageOp& op) const { return op.box; }
  Rect operator()(const QrOp& op) const { return op.box; }
  Rect operator()(const ArcOp& op) const {
    const Extent e = extent_of_arc(op.start, op.sweep);
    return around(op.x + e.least.x * op.radius, op.y + e.least.y * op.radius, op.x + e.most.x * op.radius,
                  op.y + e.most.y * op.radius, op.thickness);
  }
  Rect operator()(const LineOp& op) const {
    return around(std::min(op.x0, op.x1), std::min(op.y0, op.y1), std::max(op.x0, op.x1), std::max(op.y0, op.y1),
                  op.thickness);
  }
};

struct Mover {
  int dx;
  int dy;

  template <class Boxed>
  void operator()(Boxed& op) const {
    op.box = op.box.moved(dx, dy);
  }
  void operator()(PlateOp& op) const {
    op.box = op.box.moved(dx, dy);
    if (op.clip) op.clip = op.clip->moved(dx, dy);
  }
  void operator()(ArcOp& op) const {
    op.x += dx;
    op.y += dy;
  }
  void operator()(LineOp& op) const { op = {op.x0 + dx, op.y0 + dy, op.x1 + dx, op.y1 + dy, op.thickness, op.color}; }
};

struct Hasher {
  Recipe& recipe;

  void operator()(const PlateOp& op) const {
    const model::Plate& p = op.plate;
    recipe.add(op.box, op.clip.value_or(op.box), p.color, p.gradient.value_or(p.color), p.radius, p.border,
               p.border_color);
  }
  void operator()(const TextOp& op) const {
    const model::Caption& c = op.caption;
    recipe.add(op.box, c.text, c.typeface->digest, c.size, c.color, c.align, c.valign, c.wrap);
  }
  void operator()(const ImageOp& op) const {
    add_picture(recipe.add(op.box.origin(), op.opacity, op.frame.image->files.size() == 1 ? op.frame.index : 0), op);
  }
  void operator()(const ArcOp& op) const {
    recipe.add(op.x, op.y, op.radius, op.thickness, op.start, op.sweep, op.color);
  }
  void operator()(const LineOp& op) const { recipe.add(op.x0, op.y0, op.x1, op.y1, op.thickness, op.color); }
  void operator()(const QrOp& op) const { recipe.add(op.box, op.text); }
};

}  // namespace

void add_picture(Recipe& recipe, const ImageOp& op) {
  const model::ImageAsset& image = *op.frame.image;
  recipe.add(op.box.size(), op.fit, image.size, image.fit);
  if (image.files.empty()) return;
  const std::size_t file = image.files.size() > 1 ? op.frame.index : 0;
  recipe.add(image.files.at(file).digest);
  if (!image.is_svg()) return;
  recipe.add(op.color.value_or(image.color), image.fills_its_place, image.info.shape);
  for (const auto& [link, linked] : image.links.at(file)) recipe.add(linked.digest);
}

Rect bounds(const Op& op) {
  return std::visit(Bounds{}, op);
}

std::vector<Op> visible_ops(const View& view) {
  std::vector<Op> shown;
  const auto add = [&](std::span<const Op> ops) {
    for (const Op& op : ops) {
      if (intersection(bounds(op), view.area).empty()) continue;
      std::visit(Mover{-view.area.x, -view.area.y}, shown.emplace_back(op));
    }
  };
  const std::span<const Op> all = view.scene->ops;
  const std::size_t split = std::min(view.extra_at, all.size());
  add(all.first(split));
  add(view.extra);
  add(all.subspan(split));
  return shown;
}

Digest digest(const View& view) {
  Recipe recipe("view");
  recipe.add(view.area.size(), view.scene->color);
  for (const Op& op : visible_ops(view)) std::visit(Hasher{recipe.add(op.index())}, op);
  return recipe.digest();
}

View image_view(model::ImageFrame frame) {
  const Rect whole = Rect::of(frame.image->size);
  return {std::make_shared<Scene>(Scene{kClear, {ImageOp{whole, frame}}}), whole};
}

const model::ImageAsset* sole_image(const View& view) {
  const std::vector<Op> ops = visible_ops(view);
  const auto* top = ops.empty() ? nullptr : std::get_if<ImageOp>(&ops.back());
  if (top == nullptr || top->frame.index != 0 || top->color || top->opacity != UINT8_MAX ||
      top->box != Rect::of(view.area.size()))
    return nullptr;
  const model::ImageAsset& image = *top->frame.image;
  if (image.size != top->box.size() || (!image.files.empty() && image.size != image.info.size)) return nullptr;
  // A JPEG is opaque, so it hides whatever is under it.
  return ops.size() == 1 || image.info.format == image::Format::kJpeg ? &image : nullptr;
}

bool is_blank(const View& view) {
  return visible_ops(view).empty();
}

}  // namespace panelc::paint
