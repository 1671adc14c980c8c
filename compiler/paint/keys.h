#pragma once

#include "compiler/model/project.h"
#include "compiler/paint/scene.h"

// The parts of generated keyboards and menus, so that they look the same on every family. They follow the theme.

namespace panelc::paint {

enum class KeyTone { kCharacter, kFunction, kConfirm };

/// Equal cells on a sheet.
struct KeyGrid {
  Rect sheet;
  Size cell;
  int margin = 0;  ///< Between the cells and the sheet's edge.

  Rect cells(int column, int row, int columns = 1, int rows = 1) const {
    return {sheet.x + margin + column * cell.width, sheet.y + margin + row * cell.height, columns * cell.width,
            rows * cell.height};
  }
};

/// How far apart keys should be. TOPWAY's are 47 pixels on a screen 480 high; larger screens get larger ones.
int key_pitch(Size screen);
/// `cells` columns and rows in the middle of the screen.
KeyGrid centred_grid(Size screen, Size cells, Size cell, int margin);
/// The same, with cells as near to `wanted` as fit.
KeyGrid fitted_grid(Size screen, Size cells, Size wanted);

/// What the keys lie on.
model::Plate sheet_plate(const model::Project& project);
/// The white strip that shows what is being typed, in dark text.
model::Plate entry_plate(const model::Project& project);
/// A key that fills `box` but for a small margin. The caption shrinks to fit. A null `typeface` is the default.
model::Button key_button(const model::Project& project, Rect box, std::string caption, KeyTone tone,
                         const model::Typeface* typeface = nullptr);
/// Paints one.
void add_key(Scene& scene, const model::Project& project, Rect box, std::string caption, KeyTone tone,
             bool pressed = false, const model::Typeface* typeface = nullptr);

}  // namespace panelc::paint
