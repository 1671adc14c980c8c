#pragma once

#include "compiler/targets/t5uic1/lower/page_plan.h"

namespace panelc::t5uic1 {

/// A whole project, lowered and placed.
struct Program {
  const std::vector<PagePlan>& pages;
  const Values& values;
  const Contents& contents;
  const Placement& placement;
  t5ui_design design{};  ///< Without its pages.
};

/// Writes host/NAME.h.
void write_host_header(targets::Build& build, const Program& program);

}  // namespace panelc::t5uic1
