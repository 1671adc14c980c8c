#pragma once

#include "compiler/targets/topway/lower/art.h"
#include "compiler/targets/topway/lower/font_plan.h"

namespace panelc::topway {

/// What the lowering of widgets draws on.
struct WidgetTools {
  Lowering& lowering;
  FontPlan& fonts;
  const Art& art;
  PageId keyboard = kNoPage;
};

/// The page's own records, and those of its widgets, in the order of the file.
std::vector<Element> lower_page(const WidgetTools& tools, const model::Page& page);

}  // namespace panelc::topway
