#pragma once

#include <string>
#include <string_view>

namespace panelc::source {

/// A JSON string, quotes included. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

}  // namespace panelc::source
