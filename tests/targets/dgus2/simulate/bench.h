#pragma once

#include "compiler/output/compiled.h"
#include "formats/dgus2/config.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/touch_file.h"
#include "tests/support/link_support.h"

namespace panelc::dgus2 {

inline constexpr Color kBenchRed{255, 0, 0};
inline constexpr Color kBenchGreen{0, 255, 0};
inline constexpr Color kBenchBlue{0, 0, 255};
inline constexpr Slot kBenchIcons{40};

/// A vendor-style set put together from records, and a simulated display that has loaded it.
///
/// The screen is 320x240. Pages 0 to 3 are black, red, green and blue. Icons 0 to 2 are 16x16, in red, green and blue;
/// icon 3 is 16x48, with red below a white top; icons 10 to 21 are white, and as wide as their IDs.
class Bench {
 public:
  Config config;
  DisplayFile displays;
  TouchFile touches;
  std::map<std::string, Bytes> more_files;
  std::string notes;  ///< What the display has said of the host's mistakes.

  void show(const DisplayKind& kind, Address sp = kNoSp, PageId page = {});
  TouchControl& add(Rect box, TouchKind kind, PageId page = {});
  /// Writes the set.
  output::Compiled compiled();
  /// Starts it on first use.
  simulate::Device& display();

  /// Sends bytes, and returns the reply; both in hexadecimal.
  std::string send(std::string_view digits);
  void write(int vp, std::string_view digits);
  std::string read(int vp, int words = 1);
  /// These return what the display reports.
  std::string tap(Point at);
  std::string drag(Point from, Point to);
  std::string wait(int milliseconds);

  /// The smallest rectangle around the pixels that are near this colour.
  Rect area_of(Color color);

 private:
  test::TempFolder folder_;
  std::unique_ptr<simulate::Device> display_;
};

}  // namespace panelc::dgus2
