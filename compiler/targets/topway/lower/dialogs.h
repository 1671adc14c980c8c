#pragma once

#include "compiler/paint/scene.h"
#include "compiler/targets/topway/lower/elements.h"

namespace panelc::topway {

/// A page that the compiler adds: the pop-up keyboard, the list of a menu, or the keys that change a number.
struct Dialog {
  std::string name;
  const model::Page* owner = nullptr;     ///< The page that shows behind it; null for the keyboard.
  const model::Widget* widget = nullptr;  ///< What opens it; for the keyboard, the first such widget.
  PageId id;
  paint::Scene scene;  ///< Painted over the owner.
  std::vector<Element> elements;
};

/// The dialogs that a project needs, with only their names, owners and widgets. All text inputs share one keyboard.
std::vector<Dialog> list_dialogs(const model::Project& project);
/// Fills in the scene and the elements.
void furnish_dialog(const Lowering& lowering, Dialog& dialog);

/// The two records that show the keyboard on a page.
std::pair<PopupLineRecord, PopupWindowRecord> keyboard_popup(Size screen, PageId keyboard);

KeyReport report_of(model::Report report);

}  // namespace panelc::topway
