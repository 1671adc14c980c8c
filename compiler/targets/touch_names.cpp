#include "compiler/targets/touch_names.h"

#include <algorithm>

#include "compiler/targets/target.h"

namespace panelc::targets {

void list_touch_area(output::Manifest& manifest, const std::string& name, PageId page, Rect box) {
  const auto is_it = [&](const output::Manifest::Key& key) { return key.page == page && key.name == name; };
  if (std::ranges::none_of(manifest.keys, is_it)) manifest.keys.push_back({name, page, kNoKeyId, box});
}

void name_touches(const output::Manifest& manifest, PagePreview& page) {
  for (PagePreview::Touch& touch : page.touches) {
    const auto key = std::ranges::find_if(
        manifest.keys, [&](const output::Manifest::Key& one) { return one.page == page.id && one.box == touch.box; });
    if (key == manifest.keys.end() || key->name == touch.label) continue;
    touch.label = touch.label.empty() ? key->name : key->name + ": " + touch.label;
  }
}

}  // namespace panelc::targets
