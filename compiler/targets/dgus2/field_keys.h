#pragma once

#include "compiler/model/lookup.h"
#include "compiler/source/yaml_writer.h"
#include "formats/dgus2/fields.h"

// How a description spells the fields of a record. Names of variables, pages, images and fonts are the caller's affair.

namespace panelc::dgus2 {

/// Reads a key's value. One that the field cannot hold is reported, and leaves `value` as it was.
void read_field_key(const model::Lookup& lookup, const source::Node& node, const Field& field, FieldValue& value);
/// Nothing if a description cannot say it, as with a choice that has no name.
std::optional<source::Yaml> write_field_key(const Field& field, const FieldValue& value);

/// A map from offsets to bytes. Offsets outside [first, end) are reported.
Patch read_patch_key(source::Diagnostics& diagnostics, const source::Node& node, int first, int end);
source::Yaml write_patch_key(const Patch& patch);

}  // namespace panelc::dgus2
