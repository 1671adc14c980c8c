#pragma once

#include "compiler/paint/scene.h"

// How each widget looks, as steps to paint.

namespace panelc::paint {

/// Adds the part of a widget that never changes. Throws PlacedError if a fixed QR code does not fit its box.
void add_fixed_look(std::vector<Op>& ops, const model::Widget& widget, bool pressed);
bool has_pressed_look(const model::Widget& widget);

/// The changing part of a bar, gauge or slider that is `filled` of the way, from 0 to 1.
std::vector<Op> level_look(const model::Widget& widget, double filled);
/// The pixels that the edge of that part travels.
int travel_of(const model::Widget& widget);

/// The changing part of an icon, animation, toggle or menu in each of its states.
std::vector<std::vector<Op>> state_looks(const model::Widget& widget);

}  // namespace panelc::paint
