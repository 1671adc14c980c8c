#pragma once

#include "compiler/targets/target.h"
#include "compiler/targets/topway/read/import_pages.h"

namespace panelc::topway {

/// The files that a build of the description so far would write; each as the module has it.
using Rebuilt = std::set<FileName>;

// Each returns a section of the description, and adds to `declared` and `rebuilt`.

source::Yaml import_variables(Declared& declared);
source::Yaml import_images(targets::Import& job, Declared& declared, Rebuilt& rebuilt);
/// Also gives the fntcfg.tml that a build would write.
source::Yaml import_fonts(targets::Import& job, Declared& declared, Rebuilt& rebuilt, Bytes& font_list);

}  // namespace panelc::topway
