#pragma once

#include <string>

// Where a build keeps the commands that draw a page, and the list of its items and fields.

namespace panelc::t5uic1 {

inline std::string stream_path(const std::string& page) {
  return "serial/pages/" + page + ".bin";
}

inline std::string areas_path(const std::string& page) {
  return "serial/pages/" + page + ".json";
}

}  // namespace panelc::t5uic1
