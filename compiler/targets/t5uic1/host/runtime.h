#pragma once

#include "formats/image/geometry.h"

// The C that every host header carries is also compiled into panelc. Its tables are what pages are lowered to, and
// running it gives the command streams of the preview, so that the two cannot draw differently.
#include "compiler/targets/t5uic1/host/resources/runtime.inc"

namespace panelc::t5uic1 {

constexpr Rect to_rect(t5ui_box box) {
  return {box.x, box.y, box.width, box.height};
}

constexpr t5ui_box to_box(Rect area) {
  return {static_cast<std::int16_t>(area.x), static_cast<std::int16_t>(area.y), static_cast<std::int16_t>(area.width),
          static_cast<std::int16_t>(area.height)};
}

}  // namespace panelc::t5uic1
