#pragma once

#include "compiler/paint/scene.h"
#include "compiler/targets/topway/lower/elements.h"

namespace panelc::topway {

/// The page that holds the pop-up keyboard, which all text inputs share.
struct Keyboard {
  std::string name;
  source::Place place;  ///< Of the first input.
  PageId id;
  paint::View picture;
  std::vector<Element> keys;
};

/// Without its ID. Nothing if the project has no text input.
std::optional<Keyboard> make_keyboard(const model::Project& project);

/// The two records that show the keyboard on a page.
std::pair<PopupLineRecord, PopupWindowRecord> keyboard_popup(Size screen, PageId keyboard);

}  // namespace panelc::topway
