#pragma once

#include "compiler/model/project.h"
#include "compiler/paint/scene.h"

namespace panelc::paint {

/// The looks of a widget that changes, each painted over the page behind it. All cover the same area.
struct Frames {
  Rect area;  ///< Cropped to what differs from the page, and to the screen. Never empty.
  std::vector<View> views;
};

/// Everything that the compiler draws for one page.
class PageArt {
 public:
  PageArt(const model::Project& project, const model::Page& page);

  /// The background with all that never changes: labels, panels, images, button faces, fixed QR codes, the tracks of
  /// bars, gauges and sliders, and the plates of inputs, graphs and menus.
  View whole() const;
  /// Part of whole(), such as the patch behind a number.
  View part(Rect area) const;
  /// The page with every widget that gives feedback in its pressed look; nothing if it has none.
  std::optional<View> pressed() const;

  /// A bar, gauge or slider at `count` (2 or more) evenly spaced values, from the low end to the high end.
  Frames levels(const model::Widget& widget, int count) const;
  /// The frames of Looks, an icon or an animation, a toggle off and on, or a menu showing each item.
  Frames states(const model::Widget& widget) const;

 private:
  Frames frames(const model::Widget& widget, std::vector<std::vector<Op>> looks) const;

  const model::Project& project_;
  const model::Page& page_;
  std::shared_ptr<const Scene> scene_;
  std::vector<std::size_t> ends_;  ///< For each widget, the number of steps up to and including its own.
};

/// How many looks a bar, gauge or slider is worth: no more than its values, its `steps` or the pixels that it travels.
int level_count(const model::Widget& widget);
/// Which of `count` looks shows `value`. Values outside the range take the nearest end.
int level_of(std::int64_t value, model::Range range, int count);

}  // namespace panelc::paint
