#pragma once

#include "compiler/serve/session.h"

// What the page is told. docs/live-view.md lists the requests.

namespace panelc::serve {

/// The members of an object, without its braces.
std::string state_members(Session& session);
/// A list of the lines whose number is higher than `after`.
std::string traffic_json(const std::deque<TrafficLine>& lines, int after);
/// `null` if no widget is there.
std::string widget_json(LiveDisplay& display, Point at);

}  // namespace panelc::serve
