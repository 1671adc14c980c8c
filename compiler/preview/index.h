#pragma once

#include "compiler/targets/target.h"

namespace panelc::preview {

/// All that index.html shows.
struct Index {
  struct Page {
    PageId id;
    std::string name;
    std::string picture;  ///< A file beside the index.
    Size size;
    std::vector<targets::PagePreview::Touch> touches;
    std::vector<targets::PagePreview::Field> fields;
    std::string language;  ///< Empty if it serves all.
    PageId original;       ///< The same page in the first language.
  };

  std::string title;
  std::string display;
  std::optional<PageId> start;
  std::vector<Page> pages;
  output::MemoryMap memory;
  std::vector<output::Manifest::Assumption> assumptions;
  std::vector<targets::Report::Problem> problems;  ///< What `inspect` finds in a vendor's folder.
};

/// One document that needs nothing but the pictures. No text in `index` can become markup or script.
std::string index_html(const Index& index);

}  // namespace panelc::preview
