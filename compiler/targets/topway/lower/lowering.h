#pragma once

#include "compiler/targets/build.h"
#include "compiler/targets/topway/lower/references.h"
#include "formats/topway/records.h"

namespace panelc::topway {

/// What the steps of lowering share. Each step fills in its part for the later ones.
struct Lowering {
  targets::Build& build;
  const model::Project& project;
  Generation generation = Generation::kG2;
  fonts::CodePage code_page = fonts::CodePage::kAscii;  ///< Of all live text.
  References references = find_references(project);
  std::map<const model::Variable*, Address> addresses;
  std::map<const model::Page*, PageId> page_ids;
  std::map<std::string, output::Blob> drive;  ///< By path from the root of the drive.

  /// kNoAddress for no variable.
  Address address_of(model::VariableRef reference) const;
  /// kNoPage for null.
  PageId id_of(const model::Page* page) const;
};

/// Bytes from one element of an array to the next.
int element_stride(const model::Variable& variable);
/// An input file as it is, read only if it has changed.
output::Blob copy_input(output::Store& store, const source::InputFile& file);

}  // namespace panelc::topway
