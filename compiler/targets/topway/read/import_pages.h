#pragma once

#include <set>

#include "compiler/targets/topway/lower/options.h"
#include "compiler/targets/topway/read/module.h"

namespace panelc::topway {

/// What an import has declared, for widgets to name.
struct Declared {
  const Module& module;
  VariableNames variables;
  std::map<Address, model::VariableType> types;
  std::map<FontId, std::string> fonts;
  std::map<PageId, std::string> pages;
  std::map<FileName, std::string> images;         ///< Those with files, and the missing ones that records name.
  std::map<ImageId, std::string> picture_labels;  ///< From the source pictures.
  std::optional<fonts::CodePage> code_page;       ///< If the description names one.
};

/// After the source of each one's background, or else such as `page_3`. The images must be declared.
void name_pages(Declared& declared);

/// The text in UTF-8, if a description can give it so that it comes back as the same bytes.
std::optional<std::string> portable_text(const std::string& bytes, fonts::CodePage page);

/// One page's entry in the description. Adds to `rebuilt` the page as a build of that entry would order it.
source::Yaml import_page(const Declared& declared, const PageRecords& page, std::vector<PageRecords>& rebuilt);

}  // namespace panelc::topway
