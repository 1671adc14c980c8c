#pragma once

#include "formats/image/image.h"

namespace panelc::paint {

/// The least quiet zone around a painted QR code, in modules.
inline constexpr int kQrMargin = 2;

/// Whole pixels for each module, so that the code and its quiet zone fit `box`; 0 if they cannot.
inline int qr_scale(const Mask& modules, Rect box) {
  return std::min(box.width, box.height) / (modules.width() + 2 * kQrMargin);
}

}  // namespace panelc::paint
