#pragma once

#include "compiler/targets/dgus2/lower/defaults.h"
#include "compiler/targets/dgus2/lower/lowering.h"

// The display controls of portable widgets. Each function returns the record that the widget's `dgus2` map applies to.

namespace panelc::dgus2 {

/// What a number needs to know to be drawn, or to be typed.
struct NumberLook {
  NumberShape shape;
  DeviceFont font;
};
/// Chooses what the description leaves open so that the number fits `box`.
NumberLook fit_number(const WidgetJob& job, Rect box, const model::LiveStyle& style, int decimals,
                      std::optional<int> digits);

DisplayDraft& show_number(const WidgetJob& job, Rect box, const model::LiveStyle& style, const NumberLook& look);
/// Shows the widget's variable, or else `fixed`.
DisplayDraft& show_text(const WidgetJob& job, Rect box, const model::LiveStyle& style, bool wrap,
                        const std::optional<std::string>& fixed = {});
DisplayDraft& show_clock(const WidgetJob& job, const model::Clock& clock);
DisplayDraft& show_qr(const WidgetJob& job);
DisplayDraft& show_graph(const WidgetJob& job, const model::Graph& graph);

DisplayDraft& show_icon(const WidgetJob& job, const model::Icon& icon);
DisplayDraft& show_animation(const WidgetJob& job, const model::Animation& animation);
void show_looks(const WidgetJob& job, const model::Looks& looks);
/// A toggle or menu, whose values count from 0.
DisplayDraft& show_states(const WidgetJob& job);
/// A bar, gauge or slider.
DisplayDraft& show_levels(const WidgetJob& job, model::Range range, bool has_steps);

}  // namespace panelc::dgus2
