#include "compiler/targets/topway/lower/backdrop.h"

#include <algorithm>
#include <array>

#include "formats/image/pixels.h"

namespace panelc::topway {
namespace {

bool is_solid(Color color) {
  return color.a == UINT8_MAX;
}

/// Red, green and blue.
Bytes mean_channels(const Image& picture) {
  std::array<std::uint64_t, 3> sums{};
  for (const Color pixel : picture.pixels()) {
    sums[0] += pixel.r;
    sums[1] += pixel.g;
    sums[2] += pixel.b;
  }
  Bytes means;
  for (const std::uint64_t sum : sums) means.push_back(static_cast<std::uint8_t>(sum / picture.pixels().size()));
  return means;
}

}  // namespace

std::optional<Color> solid_background(const model::LiveStyle& style) {
  return style.background && is_solid(*style.background) ? style.background : std::nullopt;
}

bool is_centred(const model::Project& project, const model::Widget& widget, const model::LiveStyle& style) {
  constexpr std::array kBackgroundKeys{"background", "enable_variable", "background_variable", "transparent_variable"};
  const source::Node& map = *widget.family;
  const auto* text = widget.as<model::Text>();
  if (!(*project.settings.family)["center_text"].boolean_or(true) || map["font"] || (text && text->wrap)) return false;
  return !solid_background(style) ||
         std::ranges::none_of(kBackgroundKeys, [&](const char* key) { return static_cast<bool>(map[key]); });
}

paint::View page_picture(const model::Project& project, const paint::PageArt& art, const model::Page& page) {
  paint::View view = art.whole();
  for (const model::Widget& widget : page.widgets) {
    const auto add = [&](const auto& kind) {
      if constexpr (requires { kind.style.background; }) {
        if (!kind.style.background || (solid_background(kind.style) && !is_centred(project, widget, kind.style)))
          return;
        const auto* input = widget.as<model::Input>();
        view.extra.emplace_back(paint::PlateOp{input ? input->field : widget.box, {*kind.style.background}});
      }
    };
    if (model::is_drawn(widget)) std::visit(add, widget.kind);
  }
  return view;
}

Color solid_text_color(targets::Build& build, const model::Page& page, const model::LiveStyle& style, Rect box) {
  if (is_solid(style.color) || build.diagnostics.failed()) return style.color;
  if (const auto background = solid_background(style)) return image::over(*background, style.color);
  paint::View behind = page_picture(build.project, paint::PageArt(build.project, page), page);
  behind.area = intersection(behind.area, box);
  if (behind.area.empty()) return style.color;
  const Bytes mean = build.store.remember(Recipe("topway mean colour").add(paint::digest(behind)).digest(),
                                          [&] { return mean_channels(build.painter.render(behind)); });
  return image::over({mean.at(0), mean.at(1), mean.at(2)}, style.color);
}

}  // namespace panelc::topway
