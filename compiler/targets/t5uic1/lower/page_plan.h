#pragma once

#include "compiler/paint/page_art.h"
#include "compiler/targets/t5uic1/lower/picture_memory.h"
#include "compiler/targets/t5uic1/lower/values.h"

namespace panelc::t5uic1 {

/// A widget that the host draws.
struct LiveWidget {
  const model::Widget* source = nullptr;
  t5ui_widget entry{};              ///< Without its text. Until the contents are placed, icons are strips' indices.
  std::optional<std::string> text;  ///< In the code page.
  std::vector<paint::View> looks;   ///< Its icons, unless `entry` names a strip that is stored anyway.
  bool uses_icons = false;
  bool restores = false;  ///< Whether the page behind it must come back before it is redrawn.
};

/// A widget that can have the focus.
struct FocusItem {
  const model::Widget* source = nullptr;
  t5ui_item entry{};
  std::optional<std::string> text;
  std::string label;  ///< What it does, for the preview.
};

/// One page, as the rows of the host's tables.
struct PagePlan {
  const model::Page* source = nullptr;
  std::shared_ptr<const paint::PageArt> art;
  t5ui_page entry{};  ///< Without its pointers and counts.
  std::vector<t5ui_tile> tiles;
  std::vector<LiveWidget> widgets;
  std::vector<FocusItem> items;
};

/// What lowering a page needs.
struct PageContext {
  targets::Build& build;
  Values& values;
  const Contents& contents;
  const std::map<const model::Page*, PageId>& page_ids;
};

/// Nothing if the host has nothing to draw for it. `animations` counts those of the page.
std::optional<LiveWidget> lower_widget(const PageContext& context, const model::Page& page, const paint::PageArt& art,
                                       const model::Widget& widget, int& animations);
/// The page's live widgets, those that overlap side by side. Reports what the display cannot do.
std::vector<LiveWidget> lower_widgets(const PageContext& context, const model::Page& page, const paint::PageArt& art);

/// The page's focusable items, whose keys it allocates and lists in the manifest.
std::vector<FocusItem> lower_items(const PageContext& context, const PagePlan& page);

/// Decides for each page whether it has a picture or is put together from icons, fills picture memory, and gives the
/// pages their final slots and icon IDs. `contents` gains the pages' art. Nothing after an error.
std::optional<Placement> store_pages(targets::Build& build, std::vector<PagePlan>& pages, Contents& contents);

}  // namespace panelc::t5uic1
