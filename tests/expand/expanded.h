#pragma once

#include "tests/support/project.h"

namespace panelc::test {

/// What `panelc expand` prints, without its comments.
inline std::string expanded(const Workspace& work, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"expand", "panel.yaml"});
  const Result result = work.run(options);
  INFO(result.err);
  REQUIRE(result.status == 0);
  std::string text = result.out;
  for (std::size_t at = text.find("  # "); at != std::string::npos; at = text.find("  # ", at)) {
    text.erase(at, text.find('\n', at) - at);
  }
  return text;
}

/// The widgets of a description for a 400x200 screen, one to a line.
inline std::string widgets_of(const std::string& description, std::vector<std::string> options = {}) {
  const Workspace work;
  work.write_picture("dot.png", Image({10, 20}, kWhite));
  work.write("panel.yaml", "display: dgus2:400x200\n" + description);
  const std::string text = expanded(work, std::move(options));
  std::string lines;
  for (std::size_t at = text.find("      - {"); at != std::string::npos; at = text.find("      - {", at + 1)) {
    lines += text.substr(at + 9, text.find("}\n", at) - at - 9) + "\n";
  }
  return lines;
}

/// A page that holds one container.
inline std::string page_with(const std::string& widgets) {
  return "pages: {home: {widgets: [" + widgets + "]}}\n";
}

}  // namespace panelc::test
