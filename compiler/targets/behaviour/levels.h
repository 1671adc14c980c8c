#pragma once

#include "compiler/paint/page_art.h"
#include "compiler/targets/behaviour/plan.h"

namespace panelc::targets {

/// How the value of an icon, toggle, menu, bar, gauge or slider picks one of its frames; a bar, gauge or slider gets at
/// most `most`. Nothing for any other widget, or for one without a variable or whose range passes 32 bits.
std::optional<output::Behaviour::Rule::Level> level_rule(const model::Widget& widget, int most);
/// Those frames.
paint::Frames level_frames(const paint::PageArt& art, const model::Widget& widget, int count);

/// A widget that shows `frames` in the place of `source`, for `values` of `variable`.
model::Widget looks_widget(const model::Widget& source, paint::Frames frames, model::VariableRef variable,
                           model::Range values);
/// The same widget, with only one of its parts.
model::Widget part_of(model::Widget widget, model::Widget::Part part);

/// A graph as columns of icons. `art` is of a page that has `graph`, with an opaque plate.
std::vector<model::Widget> curve_columns(Plan& plan, const paint::PageArt& art, const model::Widget& graph);
/// Lists the graph variables that widgets show, with their ranges.
void list_curves(Plan& plan);

}  // namespace panelc::targets
