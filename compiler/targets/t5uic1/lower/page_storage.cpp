#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/t5uic1/lower/page_plan.h"
#include "formats/t5uic1/slots.h"

namespace panelc::t5uic1 {
namespace {

/// How a page's fixed art would be put together from icons, where it does not get a picture.
struct Pieces {
  std::shared_ptr<const paint::Scene>
      scene;                            ///< The page, with a plain colour made steady. Its picture shows this too.
  std::optional<paint::View> backdrop;  ///< A background image that other pages have too, by itself.
  std::vector<Rect> tiles;              ///< None overlaps another.
  std::int64_t area = 0;
  bool used = false;
  bool chosen = false;  ///< The description, or the need for a boot picture, has settled `used`.
};

/// A colour inside the same RGB565 step as `color`, away from the step's edges. Where a JPEG painted on it meets the
/// display's own fill, the JPEG's small errors then show no seam.
Color steady_color(Color color) {
  return {static_cast<std::uint8_t>((color.r & ~7) | 3), static_cast<std::uint8_t>((color.g & ~3) | 1),
          static_cast<std::uint8_t>((color.b & ~7) | 3)};
}

void add_tile(std::vector<Rect>& tiles, Rect area) {
  if (area.empty()) return;
  for (;;) {
    const auto met = std::ranges::find_if(tiles, [&](Rect tile) { return !intersection(tile, area).empty(); });
    if (met == tiles.end()) break;
    area = enclosure(area, *met);
    tiles.erase(met);
  }
  tiles.push_back(area);
}

Pieces cut_into_pieces(const PagePlan& page, bool shares_background) {
  const paint::View whole = page.art->whole();
  const bool plain = !page.source->background;
  paint::Scene scene = *whole.scene;
  Pieces pieces;
  std::span<const paint::Op> ops = whole.scene->ops;
  if (plain) {
    scene.color = steady_color(scene.color);
  } else if (shares_background && !ops.empty()) {
    pieces.backdrop = paint::View{std::make_shared<paint::Scene>(paint::Scene{scene.color, {ops.front()}}), whole.area};
    ops = ops.subspan(1);
  } else {
    pieces.tiles.push_back(whole.area);
  }
  for (const paint::Op& op : ops) {
    const Rect area = intersection(paint::bounds(op), whole.area);
    const auto fills_it = [&](const LiveWidget& live) {
      return (live.entry.flags & T5UI_FILLED) != 0 && to_rect(live.entry.box).contains(area);
    };
    if (std::ranges::none_of(page.widgets, fills_it)) add_tile(pieces.tiles, area);
  }
  for (const Rect tile : pieces.tiles) pieces.area += tile.width * tile.height;
  pieces.scene = std::make_shared<paint::Scene>(std::move(scene));
  // A few things on a plain colour take a fraction of a slot as icons, and are drawn sooner than a picture.
  pieces.used = plain && 2 * pieces.area < whole.area.width * whole.area.height;
  return pieces;
}

/// Adds a page's art to the contents, and points the page's tables at it by index.
class PageComposer {
 public:
  PageComposer(const model::Project& project, PagePlan& page, const Pieces& pieces, Contents& contents)
      : project_(project), page_(page), source_(*page.source), pieces_(pieces), contents_(contents) {}

  void compose() {
    contents_.begin_page(source_);
    pieces_.used ? add_tiles() : add_picture();
    for (LiveWidget& live : page_.widgets) {
      const std::string name = source_.name + "." + live.source->name;
      for (paint::View& look : live.looks) {
        look.scene = live.source->painted
                         ? std::make_shared<paint::Scene>(paint::Scene{pieces_.scene->color, look.scene->ops})
                         : pieces_.scene;
      }
      if (!live.looks.empty()) live.entry.icon = contents_.add_strip(name, live.source->place, live.looks);
      if (live.restores) live.entry.behind = backdrop(name + ".behind", to_rect(live.entry.box), false);
    }
    for (FocusItem& item : page_.items) {
      item.entry.behind = backdrop(source_.name + "." + item.source->name + ".focus", to_rect(item.entry.ring), true);
    }
  }

 private:
  void add_picture() {
    Picture picture{{"page." + source_.name,
                     source_.place,
                     {pieces_.scene, Rect::of(project_.screen)},
                     turns_to_glass(project_),
                     source_.background}};
    if (const auto slot = (*source_.family)["slot"].integer()) picture.slot = Slot(*slot);
    picture.shown_at_boot = &source_ == project_.start && !picture.slot && !contents_.boot_slot_taken();
    page_.entry.base = {T5UI_PICTURE, static_cast<std::uint16_t>(contents_.add_picture(std::move(picture)))};
  }

  std::uint16_t add_icon(const std::string& name, const paint::View& view) {
    return contents_.add_strip(name, source_.place, {view}, source_.background);
  }

  void add_tiles() {
    if (!source_.background) page_.entry.base = {T5UI_COLOR, to_rgb565(source_.color).value};
    if (pieces_.backdrop)
      page_.tiles.push_back({0, 0, add_icon(source_.background->name + ".backdrop", *pieces_.backdrop)});
    for (const Rect tile : pieces_.tiles) {
      const t5ui_box box = to_box(tile);
      page_.tiles.push_back(
          {box.x, box.y, add_icon(fmt::format("{}.{}.{}", source_.name, tile.x, tile.y), {pieces_.scene, tile})});
    }
  }

  /// After it takes a focus ring away, the host redraws the tiles that lie wholly inside.
  t5ui_backdrop backdrop(const std::string& name, Rect area, bool is_ring) {
    if (!pieces_.used) return {T5UI_PICTURE, 0};
    const bool plain = !source_.background && std::ranges::all_of(pieces_.tiles, [&](Rect tile) {
      return intersection(tile, area).empty() || (is_ring && area.contains(tile));
    });
    return plain ? page_.entry.base : t5ui_backdrop{T5UI_PATCH, add_icon(name, {pieces_.scene, area})};
  }

  const model::Project& project_;
  PagePlan& page_;
  const model::Page& source_;
  const Pieces& pieces_;
  Contents& contents_;
};

std::vector<Pieces> first_choices(const model::Project& project, const std::vector<PagePlan>& pages,
                                  const Contents& contents) {
  std::map<const model::ImageAsset*, int> uses;
  for (const PagePlan& page : pages) ++uses[page.source->background];
  std::vector<Pieces> all;
  for (const PagePlan& page : pages) {
    Pieces& pieces = all.emplace_back(cut_into_pieces(page, uses[page.source->background] > 1));
    const source::Node& options = *page.source->family;
    const bool boots =
        page.source == project.start && !contents.boot_slot_taken() && pieces.area + pieces.backdrop.has_value() > 0;
    pieces.chosen = boots || options["slot"] || options["picture"];
    if (pieces.chosen) pieces.used = !options["slot"] && !options["picture"].boolean_or(true);
  }
  return all;
}

/// Takes the picture from up to `count` more pages, those with the least art first. Returns whether there were any.
bool give_up_pictures(std::vector<Pieces>& all, int count) {
  std::vector<Pieces*> open;
  for (Pieces& pieces : all) {
    if (!pieces.used && !pieces.chosen) open.push_back(&pieces);
  }
  std::ranges::stable_sort(open, {}, &Pieces::area);
  open.resize(std::min<std::size_t>(open.size(), count));
  for (Pieces* pieces : open) pieces->used = true;
  return !open.empty();
}

void resolve(PagePlan& page, const Placement& placement) {
  const auto resolve_patch = [&](t5ui_backdrop& behind) {
    if (behind.kind == T5UI_PATCH) behind.source = placement.strips.at(behind.source);
  };
  t5ui_backdrop& base = page.entry.base;
  if (base.kind == T5UI_PICTURE) base.source = placement.pictures.at(base.source).value;
  for (t5ui_tile& tile : page.tiles) tile.icon = placement.strips.at(tile.icon);
  for (LiveWidget& live : page.widgets) {
    if (live.uses_icons) live.entry.icon = placement.strips.at(live.entry.icon);
    resolve_patch(live.entry.behind);
  }
  for (FocusItem& item : page.items) resolve_patch(item.entry.behind);
}

}  // namespace

std::optional<Placement> store_pages(targets::Build& build, std::vector<PagePlan>& pages, Contents& contents) {
  const Contents own = contents;
  const std::vector<PagePlan> bare = pages;
  std::vector<Pieces> pieces = first_choices(build.project, pages, own);
  for (;; contents = own, pages = bare) {
    for (std::size_t i = 0; i < pages.size(); ++i) PageComposer(build.project, pages[i], pieces[i], contents).compose();
    const int surplus = static_cast<int>(contents.pictures().size()) - kSlotCount;
    if (surplus > 0 && give_up_pictures(pieces, surplus)) continue;
    auto encodings = encode_contents(build, contents);
    if (!encodings) return std::nullopt;
    const int lacking = slots_wanted(contents, *encodings) - kSlotCount;
    if (lacking > 0 && give_up_pictures(pieces, lacking)) continue;
    auto placement = fill_picture_memory(build, contents, *std::move(encodings));
    if (!placement) return std::nullopt;
    for (PagePlan& page : pages) resolve(page, *placement);
    return placement;
  }
}

}  // namespace panelc::t5uic1
