#pragma once

#include "compiler/targets/topway/lower/lowering.h"
#include "formats/topway/pages.h"

namespace panelc::topway {

/// A record that has yet to get its page and element number.
struct Element {
  Record record;
  std::string name;  ///< Unique among its page's elements of the same type.
  source::Place place;
  std::optional<std::uint32_t> pin;
  bool numbered = false;    ///< The record's element number is final, and is not checked.
  bool incidental = false;  ///< As in targets::Claim.
};

/// A string or number whose colours the host can change.
struct NamedElement {
  std::string name;  ///< The page's name and its own.
  source::Place place;
  PageId page;
  RecordType type = RecordType::kString;
  ElementId element;
};

/// Numbers the elements of one page, lists its keys in the manifest, and adds its strings and numbers to `named`.
/// Unnamed elements are numbered in order, and are listed nowhere.
PageRecords number_elements(targets::Build& build, const model::Page& source, PageId page,
                            std::vector<Element> elements, std::vector<NamedElement>& named);

}  // namespace panelc::topway
