#pragma once

#include "formats/dgus2/display_file.h"
#include "formats/dgus2/touch_file.h"
#include "tests/support/support.h"

namespace panelc::test {

inline constexpr std::string_view kDgusCorpusSets[] = {
    "clock", "cr6", "cr6-old", "factory-demo", "klipper", "tutorial-01", "tutorial-03", "tutorial-04", "tutorial-05"};

/// A JPEG of one colour, like those in vendor files.
Bytes plain_jpeg(Size size, Color color);

/// A description for a screen of 160 x 128, built with the real binary.
class DgusProject {
 public:
  /// `body` follows the keys `format`, `name` and, unless it has its own, `display`.
  Result build(const std::string& body);

  std::string operator/(std::string_view name) const { return folder_ / name; }
  /// The names in the built DWIN_SET.
  std::vector<std::string> files() const;
  Bytes file(std::string_view name) const;
  std::vector<dgus2::TouchControl> touches() const;
  std::vector<dgus2::DisplayControl> displays(int page) const;

 private:
  TempFolder folder_;
};

}  // namespace panelc::test
