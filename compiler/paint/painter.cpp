#include "compiler/paint/painter.h"

#include <fmt/core.h>
#include <qrencode.h>

#include "compiler/paint/pictures.h"
#include "compiler/paint/qr_scale.h"
#include "compiler/paint/shapes.h"
#include "compiler/paint/visible_ops.h"

namespace panelc::paint {
namespace {

void draw(Image& canvas, const TextOp& op) {
  const model::Caption& caption = op.caption;
  if (caption.text.empty()) return;
  const fonts::Ink ink = fonts::render({caption.text, caption.typeface->faces, caption.size, caption.align,
                                        caption.wrap ? op.box.width : 0, caption.color});
  const Point at{op.box.x + (op.box.width - ink.size.width) * static_cast<int>(caption.align) / 2 + ink.offset.x,
                 op.box.y + (op.box.height - ink.size.height) * static_cast<int>(caption.valign) / 2 + ink.offset.y};
  const Rect whole = Rect::at(at, ink.mask.size());
  const Rect shown = intersection(whole, bounds(op));
  if (!ink.colors.pixels().empty()) {
    image::draw(canvas, shown.origin(), image::crop(ink.colors, shown.moved(-at.x, -at.y)));
  }
  if (shown == whole) return image::draw(canvas, at, ink.mask, caption.color);
  Mask part(shown.size());
  for (int y = 0; y < shown.height; ++y) {
    std::copy_n(&ink.mask.at(shown.x - at.x, shown.y - at.y + y), shown.width, part.row(y).begin());
  }
  image::draw(canvas, shown.origin(), part, caption.color);
}

void draw(Image& canvas, const ImageOp& op, const Image& picture) {
  if (op.opacity == UINT8_MAX) return image::draw(canvas, op.box.origin(), picture);
  Image faint = picture;
  for (Color& pixel : faint.pixels()) pixel.a = pixel.a * op.opacity / UINT8_MAX;
  image::draw(canvas, op.box.origin(), faint);
}

void draw(Image& canvas, const QrOp& op) {
  const Mask modules = qr_modules(as_bytes(op.text));
  const int scale = qr_scale(modules, op.box);
  const int left = op.box.x + (op.box.width - modules.width() * scale) / 2;
  const int top = op.box.y + (op.box.height - modules.height() * scale) / 2;
  image::fill(canvas, op.box, kWhite);
  for (int y = 0; y < modules.height(); ++y) {
    for (int x = 0; x < modules.width(); ++x) {
      if (modules.at(x, y) != 0) image::fill(canvas, {left + x * scale, top + y * scale, scale, scale}, kBlack);
    }
  }
}

}  // namespace

Painter::Painter() : pictures_(std::make_unique<Pictures>()) {}
Painter::~Painter() = default;

void Painter::forget_failures() {
  pictures_->forget_failures();
}

Image Painter::render(const View& view) const {
  std::vector<Op> ops = visible_ops(view);
  // An image without a file is on the display already; here it is left blank.
  std::erase_if(ops, [](const Op& op) {
    const auto* picture = std::get_if<ImageOp>(&op);
    return picture != nullptr && picture->frame.image->files.empty();
  });
  const Color color = view.scene->color;
  const auto* only = ops.size() == 1 ? std::get_if<ImageOp>(&ops.front()) : nullptr;
  if (only != nullptr && only->opacity == UINT8_MAX && only->box == Rect::of(view.area.size())) {
    Image picture = pictures_->take(*only);
    if (color == kClear || image::is_opaque(picture)) return picture;
    for (Color& pixel : picture.pixels()) pixel = image::over(color, pixel);
    return picture;
  }
  pictures_->draw_ahead(ops);
  Image canvas(view.area.size(), color);
  for (const Op& op : ops) {
    std::visit(
        [&]<class Step>(const Step& step) {
          if constexpr (std::is_same_v<Step, ImageOp>) {
            draw(canvas, step, *pictures_->get(step));
          } else {
            draw(canvas, step);
          }
        },
        op);
  }
  return canvas;
}

Mask qr_modules(ByteView data, int least_version) {
  // The library refuses empty data, so that is drawn as a space.
  if (data.empty()) data = as_bytes(" ");
  const std::unique_ptr<QRcode, decltype(&QRcode_free)> code(
      QRcode_encodeData(static_cast<int>(data.size()), data.data(), std::clamp(least_version, 1, QRSPEC_VERSION_MAX),
                        QR_ECLEVEL_L),
      QRcode_free);
  if (!code) throw Error("text-fit", fmt::format("no QR code holds {} bytes", data.size()));
  Mask modules({code->width, code->width});
  for (std::size_t i = 0; i < modules.pixels().size(); ++i) modules.pixels()[i] = (code->data[i] & 1) != 0 ? 255 : 0;
  return modules;
}

}  // namespace panelc::paint
