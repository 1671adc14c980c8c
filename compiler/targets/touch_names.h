#pragma once

#include "compiler/output/manifest.h"

// Every widget that a finger works has its name among the manifest's keys, for scripts and for the preview.

namespace panelc::targets {

struct PagePreview;

/// The ID in the manifest of a widget that sends no key number.
inline constexpr KeyId kNoKeyId{0xFFFF};

/// Lists a widget unless a key has its name already. Call it after the host header is made, which has no use for it.
void list_touch_area(output::Manifest& manifest, const std::string& name, PageId page, Rect box);

/// Puts before the label of each touch area the name that the manifest has for it.
void name_touches(const output::Manifest& manifest, PagePreview& page);

}  // namespace panelc::targets
