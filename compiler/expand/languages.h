#pragma once

#include "compiler/expand/expand.h"
#include "compiler/expand/workshop.h"
#include "compiler/source/catalogue.h"

namespace panelc::expand {

struct Language {
  source::Translation translation;  ///< Without its pages.
  /// Nothing for the source language, and for a file that could not be read.
  std::optional<source::Catalogue> catalogue;
};

/// The chosen entries of `languages`, with their files read. Throws Error if the chosen name is not among them.
std::vector<Language> read_languages(Workshop& shop, const Node& languages, const Choices& choices);

/// By a name such as `ar`, `fa_IR` or `pa-Arab`.
bool is_right_to_left(std::string_view language);

}  // namespace panelc::expand
