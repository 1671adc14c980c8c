#pragma once

#include "compiler/targets/t5uic1/read/card.h"
#include "compiler/targets/target.h"

namespace panelc::t5uic1 {

/// Shows each picture upright, as the page with its slot's number. Then, from page 16, shows sheets of each library's
/// icons with their IDs. What the display could not show is crossed out.
void show_gallery(const Card& card, int direction, const std::function<void(targets::PagePreview)>& show);

}  // namespace panelc::t5uic1
