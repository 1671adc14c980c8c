#include "compiler/targets/dgus2/lower/switches.h"

#include <fmt/core.h>

#include "compiler/targets/behaviour/plan.h"

namespace panelc::dgus2 {
namespace {

void list_display_switch(targets::Build& build, DisplayDraft& draft) {
  const DisplayControl control = resolved(draft);
  const Bytes record = write_display_control(control);
  build.manifest.behaviour.word_switches.push_back({targets::element_of(draft.gate), control.sp,
                                                    ByteReader(record, Endian::kBig).seek(kDescriptionAt).u16(),
                                                    kFirstHiddenVp.value});
  if (!draft.late.contains("variable")) {
    build.assume("dgus2-hide-without-vp", "FF00 in the first word of its description hides a clock or a curve too");
  }
  if (targets::initial_of(draft.gate) != 0) return;
  draft.control.patch[kDescriptionAt] = kFirstHiddenVp.value >> 8;
  draft.control.patch[kDescriptionAt + 1] = 0;
}

}  // namespace

void list_switches(Lowering& lowering) {
  targets::Build& build = lowering.build;
  for (auto& [page, drafts] : lowering.displays) {
    for (DisplayDraft& draft : drafts) {
      if (draft.gate) list_display_switch(build, draft);
    }
  }
  for (const auto& [page, drafts] : lowering.touches) {
    int number = 0;
    for (const TouchDraft& draft : drafts) {
      number += std::holds_alternative<Key>(draft.control.kind) ? 0 : 1;
      if (!draft.gate) continue;
      if (number > UINT8_MAX) {
        build.diagnostics.error(
            "no-room", draft.place,
            fmt::format("only the first {} touch controls of a page can be switched off", UINT8_MAX));
      }
      build.assume("dgus2-touch-switch",
                   "VP 00B0 counts a page's touch controls from 1, without the basic keys, and its effect lasts until "
                   "a restart");
      build.manifest.behaviour.touch_switches.push_back(
          {targets::element_of(draft.gate), page, number, type_of(draft.control.kind).code});
    }
  }
}

}  // namespace panelc::dgus2
