#pragma once

#include <set>

#include "compiler/targets/allocator.h"

namespace panelc::dgus2 {

/// The pages, icons, slots and sounds that controls and settings give by number. The display may hold them although the
/// project does not, so nothing else is allocated there. A number that is not allowed to be missing is left out: it has
/// to mean something of the project's own.
struct References {
  std::vector<targets::Pool::Reserved> pages;
  std::map<Slot, std::vector<targets::Pool::Reserved>> icons;  ///< By library.
  std::set<Slot> slots;
  std::vector<targets::Pool::Reserved> sounds;
};

References find_references(const targets::Build& build, Slot backgrounds);

}  // namespace panelc::dgus2
