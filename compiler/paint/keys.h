#pragma once

#include "compiler/model/project.h"
#include "compiler/paint/scene.h"

// The parts of generated keyboards and menus, so that they look the same on every family.

namespace panelc::paint {

enum class KeyTone { kCharacter, kFunction, kConfirm };

/// The sheet that the keys lie on.
void add_sheet(Scene& scene, Rect box);
/// The white strip that shows what is being typed, in dark text.
void add_entry_field(Scene& scene, Rect box);
/// A key that fills `box` but for a small margin. The caption shrinks to fit.
void add_key(Scene& scene, const model::Project& project, Rect box, std::string caption, KeyTone tone,
             bool pressed = false);

}  // namespace panelc::paint
