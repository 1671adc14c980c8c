#pragma once

#include "compiler/targets/dgus2/lower/lowering.h"

// Widgets whose keys are the fields of one record.

namespace panelc::dgus2 {

/// The fields of a typed widget's record; for any other widget, those that every touch record has.
std::vector<Field> fields_of(const model::Widget& widget);

/// Lowers a model::Native or a model::Raw.
void lower_typed(const WidgetJob& job);

/// Sets the fields that a portable widget's `dgus2` map names in the records that it gave, of which either may be null.
/// A key that neither has is reported.
void apply_family_keys(const WidgetJob& job, TouchDraft* touch, DisplayDraft* display);

}  // namespace panelc::dgus2
