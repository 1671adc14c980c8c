#pragma once

#include "compiler/model/widget.h"

// Where text goes inside a widget. The checks and the painter must agree on it.

namespace panelc::model {

/// The margin between a plate's side and its text.
constexpr int padding_in(Rect box) {
  return std::clamp(std::min(box.width, box.height) / 4, 0, 12);
}

constexpr Rect padded(Rect box) {
  return {box.x + padding_in(box), box.y, box.width - 2 * padding_in(box), box.height};
}

/// The width that a button's image and the gap after it take from its text.
inline int image_span(const Button& button) {
  return button.image == nullptr ? 0 : button.image->size.width + (button.caption.text.empty() ? 0 : 10);
}

/// A button's text may come closer to its sides than a field's.
constexpr Rect button_content(Rect box, Align align) {
  return align == Align::kCenter ? Rect{box.x + 2, box.y, box.width - 4, box.height} : padded(box);
}

/// Leaves room for the arrow.
constexpr Rect menu_text_box(Rect box) {
  Rect text = padded(box);
  text.width -= box.height / 2;
  return text;
}

}  // namespace panelc::model
