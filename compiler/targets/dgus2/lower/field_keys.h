#pragma once

#include "compiler/model/lookup.h"
#include "compiler/source/yaml_writer.h"
#include "formats/dgus2/fields.h"

// How a description spells the fields of a record. Names of variables, pages, images and fonts are the caller's affair.

namespace panelc::dgus2 {

/// The longest text that a keypad takes, by the vendor's guide.
inline constexpr int kMostTypedWords = 0x7B;

/// The values that the vendor's guide gives for a field, where the field can store others too.
struct FieldRange {
  std::string_view field;
  int low = 0;
  int high = 0;
};

/// Raises the doubt `field-range` if `ranges` has the field, and `number` lies outside.
void check_field_range(source::Diagnostics& diagnostics, source::Place place, std::span<const FieldRange> ranges,
                       const Field& field, std::int64_t number);

/// Reads a key's value. One that the field cannot hold is reported, and leaves `value` as it was.
void read_field_key(const model::Lookup& lookup, const source::Node& node, const Field& field, FieldValue& value);
/// Nothing if a description cannot say it, as with a choice that has no name.
std::optional<source::Yaml> write_field_key(const Field& field, const FieldValue& value);

/// A map from offsets to bytes. Offsets outside [first, end) are reported.
Patch read_patch_key(source::Diagnostics& diagnostics, const source::Node& node, int first, int end);
source::Yaml write_patch_key(const Patch& patch);

}  // namespace panelc::dgus2
