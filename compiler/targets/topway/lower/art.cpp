#include "compiler/targets/topway/lower/art.h"

#include <set>

#include <fmt/core.h>

#include "compiler/targets/allocator.h"
#include "compiler/targets/topway/lower/art_files.h"
#include "compiler/targets/topway/lower/art_library.h"
#include "compiler/targets/topway/lower/backdrop.h"
#include "compiler/targets/topway/lower/guesses.h"

namespace panelc::topway {
namespace {

using model::ImageUse;
using ArtHandle = ArtLibrary::Handle;

struct PaintedWidget {
  const model::Widget* widget = nullptr;
  Sprite sprite;
  std::vector<output::Blob> blobs;
  bool see_through = false;
};

struct PaintedPage {
  const model::Page* page = nullptr;
  std::optional<output::Blob> picture;
  bool only_background = false;
  std::vector<PaintedWidget> widgets;
  std::vector<const model::Widget*> stored;  ///< Those for which nothing is painted.
};

std::span<const model::ImageFrame> frames_of(const model::Widget& widget) {
  if (!model::is_drawn(widget)) return {};
  if (const auto* icon = widget.as<model::Icon>()) return icon->frames;
  if (const auto* animation = widget.as<model::Animation>()) return animation->frames;
  return {};
}

FileKind sprite_kind(const model::Widget& widget) {
  return widget.as<model::Animation>() ? FileKind::kAnimation : FileKind::kIcon;
}

FileKind kind_of_use(ImageUse use) {
  if (use == ImageUse::kAnimation) return FileKind::kAnimation;
  return use == ImageUse::kIcon ? FileKind::kIcon : FileKind::kPicture;
}

/// Whether the widget's images are files that are written anyway, or missing, and that lie in the order it needs.
bool has_stored_files(const model::Widget& widget) {
  const auto frames = frames_of(widget);
  if (frames.empty() || widget.painted) return false;
  const model::ImageAsset& first = *frames[0].image;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const model::ImageAsset& image = *frames[i].image;
    const bool stored = image.use != ImageUse::kIfUsed && kind_of_use(image.use) == sprite_kind(widget);
    if (!stored && !image.files.empty()) return false;
    const bool in_place =
        widget.as<model::Animation>()
            ? &image == &first && std::cmp_equal(frames[i].index, i)
            : image.id && first.id && std::cmp_equal(image.id->value + frames[i].index, first.id->value + i);
    if (!in_place) return false;
  }
  return true;
}

std::uint64_t count_of(model::Range values) {
  const std::uint64_t span = static_cast<std::uint64_t>(values.high) - static_cast<std::uint64_t>(values.low);
  return std::max(span, span + 1);
}

image::Dither dither_of(const model::Page* page) {
  return page && page->background ? page->background->dither : image::Dither::kNone;
}

/// The first other widget of the page that the display draws in `area`; null if there is none.
const model::Widget* live_widget_in(Rect area, const model::Page& page, const model::Widget& widget) {
  for (const model::Widget& other : page.widgets) {
    const bool drawn = model::is_drawn(other) && !other.as<model::Native>();
    if (drawn && &other != &widget && !intersection(area, other.box).empty()) return &other;
  }
  return nullptr;
}

bool names_color_key(const model::Widget& widget) {
  return (*widget.family)["color_key"] || !(*widget.family)["transparent"].boolean_or(true);
}

PaintedWidget paint_widget(targets::Build& build, const paint::PageArt& art, const model::Page& page,
                           const model::Widget& widget) {
  const auto images = frames_of(widget);
  image::Dither dither = images.empty() ? dither_of(&page) : images[0].image->dither;
  // Where a dithered page shows through, truncating it would leave a darker box.
  const auto is_translucent = [&](const model::ImageFrame& frame) {
    return !frame.image->files.empty() && has_alpha(build, *frame.image);
  };
  if (dither_of(&page) != image::Dither::kNone && std::ranges::any_of(images, is_translucent))
    dither = dither_of(&page);
  const bool has_levels = widget.as<model::Bar>() || widget.as<model::Gauge>() || widget.as<model::Slider>();
  const int levels = has_levels ? paint::level_count(widget) : 0;
  const paint::Frames frames = has_levels ? art.levels(widget, levels) : art.states(widget);
  PaintedWidget painted{&widget, {frames.area}};
  if (widget.as<model::Animation>()) {
    painted.blobs.push_back(paint_sprite(build, frames.views, dither));
    return painted;
  }
  std::vector<output::Blob> looks;
  looks.reserve(frames.views.size());
  for (const paint::View& view : frames.views) looks.push_back(paint_sprite(build, {&view, 1}, dither));
  painted.sprite.color_key = unused_key_color(build.store, looks);
  const auto* layer = widget.as<model::Looks>();
  painted.see_through = (layer == nullptr || !layer->opaque) && painted.sprite.color_key && !names_color_key(widget) &&
                        live_widget_in(frames.area, page, widget);
  for (std::size_t i = 0; painted.see_through && i < looks.size(); ++i) {
    looks[i] = see_through(build, looks[i], frames.views[i], *painted.sprite.color_key);
  }
  const model::Range values = *icon_values(widget);
  for (std::uint64_t i = 0; i < count_of(values); ++i) {
    const std::int64_t value = values.low + static_cast<std::int64_t>(i);
    painted.blobs.push_back(looks.at(has_levels ? paint::level_of(value, values, levels) : i));
  }
  return painted;
}

/// Collects what the jobs have painted, and settles which of it takes each pinned number.
class ArtLowering {
 public:
  ArtLowering(Lowering& lowering, const std::optional<Keyboard>& keyboard)
      : lowering_(lowering), build_(lowering.build), keyboard_(keyboard), library_(lowering) {}

  Art run() {
    for (const model::ImageAsset& image : lowering_.project.images) {
      if (image.use != ImageUse::kIfUsed) images_.push_back({&image, matte_of(image)});
    }
    Art art;
    if (!build_.parallel(images_.size(), [this](std::size_t job) { paint_stored(images_[job]); })) return art;
    for (const model::Page& page : lowering_.project.pages) pages_.push_back(plan_page(page));
    if (build_.parallel(pages_.size(), [this](std::size_t job) { paint_page(pages_[job]); })) number(art);
    return art;
  }

 private:
  struct PaintedImage {
    const model::ImageAsset* image = nullptr;
    Color matte;
    std::vector<output::Blob> blobs;
    bool has_alpha = false;
  };
  /// What has taken the number of a pinned image.
  struct Holder {
    ArtHandle handle = 0;
    std::vector<output::Blob> blobs;
  };
  using PinKey = std::pair<FileKind, const model::ImageAsset*>;

  Color matte_of(const model::ImageAsset& image) const {
    return build_.lookup.color((*image.family)["matte"]).value_or(kBlack);
  }

  /// Null for an image without `as`.
  const PaintedImage* stored_image(const model::ImageFrame& frame) const {
    const auto found = std::ranges::find(images_, frame.image, &PaintedImage::image);
    return found == images_.end() ? nullptr : &*found;
  }

  /// A stored file has lost its alpha, so a widget shows it only if it had none, or if there is nothing else to show.
  bool uses_stored_files(const model::Widget& widget) const {
    const auto frames = frames_of(widget);
    const auto is_missing = [](const model::ImageFrame& frame) { return frame.image->files.empty(); };
    const auto is_opaque = [&](const model::ImageFrame& frame) { return !stored_image(frame)->has_alpha; };
    return has_stored_files(widget) &&
           (std::ranges::any_of(frames, is_missing) || std::ranges::all_of(frames, is_opaque));
  }

  Sprite stored_sprite(const model::Widget& widget) const {
    if (!widget.as<model::Icon>() || names_color_key(widget)) return {widget.box};
    std::vector<output::Blob> icons;
    for (const model::ImageFrame& frame : frames_of(widget)) {
      if (!frame.image->files.empty()) icons.push_back(stored_image(frame)->blobs.at(frame.index));
    }
    return {widget.box, kNoImage, unused_key_color(build_.store, icons)};
  }

  PaintedPage plan_page(const model::Page& page) {
    PaintedPage planned{&page};
    for (const model::Widget& widget : page.widgets) {
      const std::optional<model::Range> values = icon_values(widget);
      if (!values && frames_of(widget).empty()) continue;
      if (uses_stored_files(widget)) {
        planned.stored.push_back(&widget);
      } else if (values && std::cmp_greater(count_of(*values), icon_room(lowering_.project))) {
        build_.diagnostics.error(
            "no-room", widget.place_of("range"),
            fmt::format("a TOPWAY {} takes one icon for each value from {} to {}, but there is room for {}",
                        widget.type, values->low, values->high, icon_room(lowering_.project)),
            "give it fewer values, or raise 'settings: {topway: {last_icon: 9999}}'");
      } else {
        planned.widgets.push_back({&widget});
      }
    }
    return planned;
  }

  void paint_stored(PaintedImage& painted) {
    if (painted.image->files.empty()) return;
    painted.blobs = paint_image(build_, *painted.image, painted.matte);
    painted.has_alpha = painted.image->use != ImageUse::kPicture && has_alpha(build_, *painted.image);
  }

  void paint_page(PaintedPage& painted) {
    const model::Page& page = *painted.page;
    const paint::PageArt art(lowering_.project, page);
    const paint::View whole = page_picture(lowering_.project, art, page);
    const bool missing = page.background && page.background->files.empty();
    painted.only_background = page.background && whole.scene->ops.size() == 1 && whole.extra.empty();
    if (!paint::is_blank(whole) && !(missing && painted.only_background)) {
      painted.picture = paint_picture(build_, whole, dither_of(&page));
    }
    for (PaintedWidget& widget : painted.widgets) widget = paint_widget(build_, art, page, *widget.widget);
  }

  static bool same_files(std::span<const output::Blob> a, std::span<const output::Blob> b) {
    return std::ranges::equal(a, b, {}, &output::Blob::digest, &output::Blob::digest);
  }

  /// Whether these files can go under the image's pinned number: it is free, or holds the same.
  bool can_take_pin(FileKind kind, const model::ImageAsset* image, std::span<const output::Blob> blobs) const {
    if (!image || !image->id || (image->use != ImageUse::kIfUsed && kind_of_use(image->use) != kind)) return false;
    const auto holder = holders_.find({kind, image});
    return holder == holders_.end() || same_files(holder->second.blobs, blobs);
  }

  ArtHandle hold(FileKind kind, const model::ImageAsset& image, std::vector<output::Blob> blobs) {
    const auto [holder, is_new] = holders_.emplace(PinKey{kind, &image}, Holder{0, blobs});
    if (is_new) {
      holder->second.handle = library_.add({kind, image.name, image.place_of("id"), std::move(blobs),
                                            targets::pin_of(image.id), image.use != ImageUse::kIfUsed});
    }
    return holder->second.handle;
  }

  /// An icon widget's files take the numbers of its images if each is pinned, and they follow each other.
  std::optional<ArtHandle> pin_widget(const PaintedWidget& painted) {
    const auto frames = frames_of(*painted.widget);
    const FileKind kind = sprite_kind(*painted.widget);
    if (frames.empty() || !frames[0].image->id) return std::nullopt;
    const model::ImageAsset& first = *frames[0].image;
    if (kind == FileKind::kAnimation || frames.back().image == &first) {
      return can_take_pin(kind, &first, painted.blobs) ? std::optional(hold(kind, first, painted.blobs)) : std::nullopt;
    }
    for (std::size_t i = 0; i < frames.size(); ++i) {
      if (!can_take_pin(kind, frames[i].image, {&painted.blobs[i], 1})) return std::nullopt;
      if (frames[i].image->id->value != first.id->value + i) return std::nullopt;
    }
    for (std::size_t i = 0; i < frames.size(); ++i) hold(kind, *frames[i].image, {painted.blobs[i]});
    return hold(kind, first, {});
  }

  void add_pinned() {
    for (const PaintedImage& painted : images_) {
      if (painted.image->id) hold(kind_of_use(painted.image->use), *painted.image, painted.blobs);
    }
    // A page that shows a pinned image alone has the first call on its number.
    for (const bool alone : {true, false}) {
      for (const PaintedPage& painted : pages_) {
        const model::ImageAsset* background = painted.page->background;
        std::vector<output::Blob> blobs;
        if (painted.picture) blobs.push_back(*painted.picture);
        if (painted.only_background == alone && can_take_pin(FileKind::kPicture, background, blobs)) {
          page_handles_.emplace(painted.page, hold(FileKind::kPicture, *background, blobs));
        }
      }
    }
    for (const PaintedPage& painted : pages_) {
      for (const PaintedWidget& widget : painted.widgets) {
        if (const auto handle = pin_widget(widget)) widget_handles_.emplace(widget.widget, *handle);
      }
    }
  }

  void add_unpinned(Art& art) {
    for (const PaintedImage& painted : images_) hold(kind_of_use(painted.image->use), *painted.image, painted.blobs);
    std::set<Digest> counted;
    for (PaintedPage& painted : pages_) {
      const model::Page& page = *painted.page;
      const auto count = [&](const output::Blob& blob) {
        if (counted.insert(blob.digest).second) build_.page_bytes[&page] += blob.size;
      };
      if (painted.picture) count(*painted.picture);
      for (const PaintedWidget& made : painted.widgets) std::ranges::for_each(made.blobs, count);
      if (painted.picture && !page_handles_.contains(&page)) {
        page_handles_.emplace(&page,
                              library_.add({FileKind::kPicture, "page " + page.name, page.place, {*painted.picture}}));
      }
      for (PaintedWidget& made : painted.widgets) {
        const model::Widget& widget = *made.widget;
        art.sprites.emplace(&widget, made.sprite);
        if (widget_handles_.contains(&widget)) continue;
        widget_handles_.emplace(&widget, library_.add({sprite_kind(widget), page.name + "." + widget.name, widget.place,
                                                       std::move(made.blobs)}));
      }
      for (const model::Widget* widget : painted.stored) {
        art.sprites.emplace(widget, stored_sprite(*widget));
        widget_handles_.emplace(widget, hold(sprite_kind(*widget), *frames_of(*widget)[0].image, {}));
      }
    }
  }

  void check_pins(const model::Widget& widget) {
    for (const model::ImageFrame& frame : frames_of(widget)) {
      const model::ImageAsset& image = *frame.image;
      if (!image.id || image.use != ImageUse::kIfUsed || holders_.contains({sprite_kind(widget), &image})) continue;
      build_.diagnostics.warning(
          "unused-id", widget.place,
          fmt::format("the 'id' of '{}' has no effect, since this {}'s images are not numbered in a row", image.name,
                      widget.type),
          fmt::format("give them numbers that follow each other, or none; 'as: {}' keeps a copy under each number",
                      name(sprite_kind(widget))));
      return;
    }
  }

  /// An animation has no key colour, so its clear parts hide what was drawn before it.
  void check_cover(const model::Page& page, const PaintedWidget& painted) {
    const model::Widget& widget = *painted.widget;
    if (painted.see_through) assume(build_, Guess::kSeeThrough);
    for (const model::Widget* under = page.widgets.data(); widget.as<model::Animation>() && under < &widget; ++under) {
      if (!model::is_drawn(*under) || under->as<model::Native>() || model::shows_through(*under, widget) ||
          intersection(painted.sprite.area, under->box).empty())
        continue;
      return build_.diagnostics.warning(
          "hidden-widget", widget.place,
          fmt::format("this animation is an opaque rectangle, and covers '{}'", under->name),
          "list the animation first");
    }
  }

  void number(Art& art) {
    add_pinned();
    for (const PaintedPage& painted : pages_) {
      for (const PaintedWidget& widget : painted.widgets) {
        check_pins(*widget.widget);
        check_cover(*painted.page, widget);
      }
    }
    add_unpinned(art);
    std::optional<ArtHandle> keyboard;
    if (keyboard_) {
      keyboard = library_.add({FileKind::kPicture,
                               "page " + keyboard_->name,
                               keyboard_->place,
                               {paint_picture(build_, keyboard_->picture, image::Dither::kNone)}});
    }
    library_.write();
    for (const auto& [page, handle] : page_handles_) art.pages.emplace(page, library_.first_id(handle));
    for (const auto& [widget, handle] : widget_handles_) art.sprites.at(widget).first = library_.first_id(handle);
    if (keyboard) art.keyboard = library_.first_id(*keyboard);
    for (const PaintedImage& painted : images_) {
      const FileKind kind = kind_of_use(painted.image->use);
      art.host_images.push_back({painted.image, kind, library_.first_id(holders_.at({kind, painted.image}).handle)});
    }
  }

  Lowering& lowering_;
  targets::Build& build_;
  const std::optional<Keyboard>& keyboard_;
  ArtLibrary library_;
  std::vector<PaintedPage> pages_;
  std::vector<PaintedImage> images_;
  std::map<PinKey, Holder> holders_;
  std::map<const model::Page*, ArtHandle> page_handles_;
  std::map<const model::Widget*, ArtHandle> widget_handles_;
};

}  // namespace

std::optional<model::Range> icon_values(const model::Widget& widget) {
  if (!model::is_drawn(widget)) return std::nullopt;
  if (const auto* looks = widget.as<model::Looks>()) return looks->values;
  if (const auto* bar = widget.as<model::Bar>()) return bar->range;
  if (const auto* gauge = widget.as<model::Gauge>()) return gauge->range;
  if (const auto* slider = widget.as<model::Slider>()) return slider->range;
  if (const auto* menu = widget.as<model::Menu>()) return model::Range{0, std::ssize(menu->items) - 1};
  if (widget.as<model::Toggle>()) return model::Range{0, 1};
  const auto* icon = widget.as<model::Icon>();
  if (!icon || icon->frames.empty()) return std::nullopt;
  const std::int64_t further = std::ssize(icon->frames) - 1;
  const std::int64_t first = std::min(icon->first, INT64_MAX - further);
  return model::Range{first, first + further};
}

Art lower_art(Lowering& lowering, const std::optional<Keyboard>& keyboard) {
  return ArtLowering(lowering, keyboard).run();
}

}  // namespace panelc::topway
