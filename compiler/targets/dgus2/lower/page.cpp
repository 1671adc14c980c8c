#include "compiler/targets/dgus2/lower/page.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/lower/touch.h"
#include "compiler/targets/dgus2/lower/typed.h"
#include "compiler/targets/widget_checks.h"

namespace panelc::dgus2 {
namespace {

/// Turns each kind of widget into its records.
struct WidgetLowerer {
  const WidgetJob& job;

  void shows(DisplayDraft& display) const { apply_family_keys(job, nullptr, &display); }
  /// For a widget that is shown and touched, unless this is only one of its parts.
  void both(const auto& show, const auto& touch) const {
    DisplayDraft* display = model::is_drawn(job.widget) ? show() : nullptr;
    apply_family_keys(job, model::is_touchable(job.widget) ? touch() : nullptr, display);
  }

  void operator()(const model::Label& /*painted*/) const {}
  void operator()(const model::Panel& /*painted*/) const {}
  void operator()(const model::FixedImage& /*painted*/) const {}
  void operator()(const model::Native& /*typed*/) const { lower_typed(job); }
  void operator()(const model::Raw& /*raw*/) const { lower_typed(job); }
  void operator()(const model::Button& button) const { apply_family_keys(job, &touch_button(job, button), nullptr); }
  void operator()(const model::Icon& icon) const { shows(show_icon(job, icon)); }
  void operator()(const model::Looks& looks) const { show_looks(job, looks); }
  void operator()(const model::Animation& animation) const { shows(show_animation(job, animation)); }
  void operator()(const model::Bar& bar) const { shows(show_levels(job, bar.range, bar.steps.has_value())); }
  void operator()(const model::Gauge& gauge) const { shows(show_levels(job, gauge.range, gauge.steps.has_value())); }
  void operator()(const model::Clock& clock) const { shows(show_clock(job, clock)); }
  void operator()(const model::Graph& graph) const { shows(show_graph(job, graph)); }

  void operator()(const model::Qr& /*qr*/) const {
    apply_family_keys(job, nullptr, model::is_painted_only(job.widget) ? nullptr : &show_qr(job));
  }

  void operator()(const model::Number& number) const {
    const Rect box = job.widget.box;
    shows(show_number(job, box, number.style, fit_number(job, box, number.style, number.decimals, number.digits)));
  }

  void operator()(const model::Text& text) const {
    shows(show_text(job, job.widget.box, text.style, text.wrap, text.text));
  }

  /// No control can draw asterisks, so the field of a password stays empty.
  void operator()(const model::Input& input) const {
    if (job.widget.variable && !job.widget.variable->is_number()) {
      return both([&] { return input.password ? nullptr : &show_text(job, input.field, input.style, false); },
                  [&] { return &touch_text_input(job, input); });
    }
    const NumberLook look = fit_number(job, input.field, input.style, input.decimals, input.digits);
    both([&] { return input.password ? nullptr : &show_number(job, input.field, input.style, look); },
         [&] { return &touch_number_input(job, input, look.shape); });
  }

  void operator()(const model::Slider& slider) const {
    both([&] { return &show_levels(job, slider.range, slider.steps.has_value()); },
         [&] { return &touch_slider(job, slider); });
  }

  void operator()(const model::Toggle& toggle) const {
    both([&] { return &show_states(job); }, [&] { return &touch_toggle(job, toggle); });
  }

  void operator()(const model::Menu& menu) const {
    both([&] { return &show_states(job); }, [&] { return &touch_menu(job, menu); });
  }

  void operator()(const model::Swipe& swipe) const {
    for (TouchDraft* touch : touch_swipe(job, swipe)) apply_family_keys(job, touch, nullptr);
  }
};

/// The display draws text without a background, so one that a widget asks for goes into the page.
paint::View with_text_backgrounds(paint::View view, const model::Page& page) {
  for (const model::Widget& widget : page.widgets) {
    if (!model::is_drawn(widget)) continue;
    std::visit(
        [&](const auto& kind) {
          if constexpr (requires { kind.style.background; }) {
            if (kind.style.background)
              view.extra.emplace_back(paint::PlateOp{widget.box, {.color = *kind.style.background}});
          }
        },
        widget.kind);
  }
  return view;
}

void add_page_picture(Lowering& lowering, const model::Page& page, const paint::PageArt& art) {
  targets::Build& build = lowering.build;
  const PageId id = lowering.id_of(&page);
  const source::Node& picture = (*page.family)["picture"];
  const paint::View whole = with_text_backgrounds(art.whole(), page);
  if (page.background != nullptr && page.background->files.empty()) {
    return targets::unsupported(build, page.place_of("background"), "a background without a file",
                                "'dgus2: {picture: false}' leaves a page without a picture");
  }
  if (!picture) {
    lowering.libraries.add_background(id, painted_picture("page " + page.name, page.place, whole, page.background));
    return;
  }
  if ((*page.node)["background"] || !paint::is_blank(whole)) {
    const std::string hint =
        build.project.images.find(picture.text) == nullptr
            ? "remove it, or the page's background, labels, panels and button faces"
            : fmt::format(
                  "to keep its art, write 'background: {0}' in its place, and give the image '{0}' a 'fit' such "
                  "as 'cover'",
                  picture.text);
    build.diagnostics.error("conflict", picture.place, "nothing can be painted on a page that has a 'picture' key",
                            hint);
  }
  if (picture.boolean() == false && build.project.images.find(picture.text) == nullptr) return;
  if (const model::ImageAsset* image = build.lookup.image(picture); image != nullptr && !image->files.empty()) {
    lowering.libraries.add_background(id, stored_picture(build, {image}));
  }
}

/// The front end has checked the portable widgets among themselves.
void check_typed_touch_areas(Lowering& lowering, const std::vector<std::pair<const model::Widget*, Rect>>& areas) {
  for (auto later = areas.begin(); later != areas.end(); ++later) {
    const model::Widget& widget = *later->first;
    for (auto earlier = areas.begin(); earlier != later; ++earlier) {
      const model::Widget& other = *earlier->first;
      if (intersection(earlier->second, later->second).empty()) continue;
      if (model::is_touchable(other) && model::is_touchable(widget)) continue;
      const bool blamed = !lowering.build.diagnostics.allows("touch-overlap", widget.place_of("box"));
      targets::doubt_of_pair(lowering.build, "touch-overlap", widget.place_of("box"), other.place_of("box"),
                             fmt::format("'{}' overlaps '{}', which takes the touch", widget.name, other.name));
      if (blamed) break;
    }
  }
}

}  // namespace

void lower_page(Lowering& lowering, const model::Page& page) {
  const paint::PageArt art(lowering.build.project, page);
  const PageId id = lowering.id_of(&page);
  lowering.libraries.begin_page(page);
  add_page_picture(lowering, page, art);
  if (page.timeout) {
    targets::unsupported(lowering.build, page.place_of("after"), "a timed page change",
                         "have the host change the page");
  }
  PageId pressed = kNoPage;
  if (const std::optional<paint::View> view = art.pressed()) {
    const std::string name = "the pressed look of page " + page.name;
    pressed =
        lowering.generate_page(painted_picture(name, page.place, with_text_backgrounds(*view, page), page.background))
            .first;
  }

  std::vector<std::pair<const model::Widget*, Rect>> areas;
  // The earlier record takes a touch, so swipes come last.
  for (const bool swipes : {false, true}) {
    for (const model::Widget& widget : page.widgets) {
      if ((widget.as<model::Swipe>() != nullptr) != swipes || widget.part == model::Widget::Part::kPaint) continue;
      const std::deque<TouchDraft>& touches = lowering.touches[id];
      const std::size_t before = touches.size();
      const WidgetJob job{lowering, widget, page, art, id, pressed};
      std::visit(WidgetLowerer{job}, widget.kind);
      if (touches.size() == before) continue;
      const TouchControl& control = touches.back().control;
      lowering.touch_areas.push_back({.name = widget.name, .page = id, .box = control.box});
      if (!std::holds_alternative<PageSwipe>(control.kind)) areas.emplace_back(&widget, control.box);
    }
  }
  check_typed_touch_areas(lowering, areas);
}

}  // namespace panelc::dgus2
